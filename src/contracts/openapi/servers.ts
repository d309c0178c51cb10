import { splitUrl } from "../../http/url";
import type { Place } from "../place";
import type { Servers } from "./model";
import { itemsOf, membersOf } from "./shapes";

/** Stands for any value while a URL is parsed. It is valid in a host name and in a path. */
const ANY = "any-value-of-the-variable";

function valuesOf(variable: Place): string[] {
  const listed = itemsOf(variable.at("enum")).map(({ value }) => String(value));
  const usual = String(variable.get("default") ?? "");
  if (listed.length > 0) return variable.at("default") ? [usual, ...listed] : listed;
  // A variable that holds several segments or a whole URL cannot be told from what follows it.
  return usual.includes("/") ? [usual] : [usual, ANY];
}

/** Every URL that a server entry can stand for. */
function urlsOf(server: Place): string[] {
  let urls = [server.text("url") ?? server.fail("a server needs a url")];
  for (const variable of membersOf(server.at("variables"))) {
    const values = valuesOf(variable);
    const filled = urls.flatMap((url) =>
      values.map((value) => url.replaceAll(`{${variable.key}}`, () => value)),
    );
    urls = [...new Set(filled)];
  }
  return urls;
}

export const asBasePath = (path: string): string =>
  path.replace(/^\.?\/?/, "/").replace(/\/+$/, "");

function serversAt(urls: string[]): Servers {
  const templates = (texts: string[]): string[] => [
    ...new Set(texts.map((text) => text.replaceAll(ANY, "{}"))),
  ];
  // A URL with any scheme says no more than the one with the usual scheme.
  const plausible = urls.filter((url) => !url.startsWith(ANY));
  const absolute = plausible.filter((url) => splitUrl(url).authority && URL.canParse(url));
  const basePaths = templates(plausible.map((url) => asBasePath(splitUrl(url).path)));
  return {
    basePaths: basePaths.length > 0 ? basePaths : [""],
    origins: templates(absolute.map((url) => new URL(url).origin)),
  };
}

export const readServers = (list: Place | undefined): Servers =>
  serversAt(itemsOf(list).flatMap(urlsOf));

export function readSwaggerServers(document: Place): Servers {
  const address = (document.text("host") ?? "") + asBasePath(document.text("basePath") ?? "");
  return serversAt([`http://${address}`, `https://${address}`]);
}
