import type { DialectName } from "../../options/types";
import { textIfThere } from "../files";
import { BEHATCH, IMBO, WEBAPI } from "./extensions";
import type { Project } from "./project";

const ONLY_IN_IMBO_1 =
  /the response body contains:|using HTTP \S+ with (JSON )?body:|the response body is an (empty )?array/i;

function imboVersion({ packages, todo }: Project, featureFiles: string[]): DialectName {
  // Of a range such as "^1.0 || ^2.0", Composer installs the highest.
  const highest = packages.get("imbo/behat-api-extension")?.split("|").at(-1);
  const major = /\d+/.exec(highest ?? "")?.[0];
  if (major) return Number(major) <= 1 ? "imbo1" : "imbo";
  const isVersion1 = featureFiles.some((file) => ONLY_IN_IMBO_1.test(textIfThere(file) ?? ""));
  todo.add(
    `Check the "dialect" option: composer.json does not tell imbo's version, and the sentences in use suggest ${isVersion1 ? "1" : "2 or later"}.`,
  );
  return isVersion1 ? "imbo1" : "imbo";
}

/** The owner of `I send a … request to`, among these names. */
function senderIn(names: string): DialectName | undefined {
  if (/behatch\S*rest/i.test(names)) return "behatch";
  if (WEBAPI.test(names)) return "webapi";
  return BEHATCH.test(names) ? "behatch" : undefined;
}

/** What the suite's contexts extend tells the dialects, or else the installed extensions do. */
export function dialectsOf(
  contextNames: string[],
  extensionNames: string[],
  featureFiles: string[],
  project: Project,
): DialectName[] {
  const hasBehatch = [...project.packages.keys()].some((name) => name.endsWith("/contexts"));
  const contexts = contextNames.join(" ");
  const installed = [...extensionNames, hasBehatch ? "behatch" : ""].join(" ");
  const names = IMBO.test(contexts) || senderIn(contexts) ? contexts : installed;
  const dialects = [IMBO.test(names) && imboVersion(project, featureFiles), senderIn(names)];
  const found = dialects.filter((dialect): dialect is DialectName => Boolean(dialect));
  if (found.length > 0) return found;
  project.todo.add(
    'Check the "dialect" option: the suite uses none of the known Behat extensions, so it has the default.',
  );
  return ["imbo1", "webapi"];
}
