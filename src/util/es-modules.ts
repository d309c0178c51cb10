import { pathToFileURL } from "node:url";

/** The dependencies that are ES modules only, and that this package loads with `require`. */
export const ES_MODULES = [
  "@cucumber/cucumber-expressions",
  "@cucumber/gherkin",
  "@cucumber/html-formatter",
  "@cucumber/junit-xml-formatter",
  "@cucumber/messages",
  "@cucumber/tag-expressions",
  "@remix-run/node-fetch-server",
  "htmlparser2",
  "https-proxy-agent",
  "jose",
];

/**
 * Under Yarn PnP, `require` of an ES module bypasses Yarn's loader, and finds none of the module's
 * own imports. It does find a module that was imported before.
 */
export async function importEsModulesUnderPnp(): Promise<void> {
  if (!process.versions.pnp) return;
  for (const name of ES_MODULES) await import(pathToFileURL(require.resolve(name)).href);
}
