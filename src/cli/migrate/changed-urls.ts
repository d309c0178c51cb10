import { imbo } from "../../dialects/imbo";
import { webapi } from "../../dialects/webapi";
import type { Definition } from "../../dsl/definitions";
import { resolveUrl } from "../../http/url";
import type { CoreOptions } from "../../options/types";
import { firstLines, indent } from "../../text/words";
import { placeOfFinding, type Survey } from "../survey";

const SHOWN = 5;

function urlArgument({ kinds = {}, pattern }: Definition, args: unknown[]): string | undefined {
  const url = args.find(
    (_, index) => (kinds as Record<string, string>)[pattern.names[index] ?? ""] === "url",
  );
  return typeof url === "string" && !/^(https?:\/\/|\{\{)/i.test(url) ? url : undefined;
}

/**
 * The URL that the Behat extension sent, and ours. imbo 1 drops the whole base path; the others,
 * what follows its last slash.
 */
function bothUrls(
  origin: string | undefined,
  written: string,
  baseUri: string,
  dialects: unknown[],
): [string, string] | undefined {
  if (origin === "imbo") {
    const keepsBasePath = dialects.includes("imbo") || written.startsWith("/");
    const original = resolveUrl(baseUri, keepsBasePath ? written : `/${written}`);
    return [original, imbo.requestStyle.joinUrl(baseUri, written)];
  }
  if (dialects.includes("behatch")) return undefined;
  return [
    resolveUrl(baseUri, `./${written.replace(/^\/+/, "")}`),
    webapi.sendStyle.joinUrl(baseUri, written),
  ];
}

function changeAt(use: Survey["matched"][number], baseUri: string, dialects: unknown[]): string[] {
  const { definition, args } = use.match;
  const written = definition.origin && urlArgument(definition, args);
  if (!written) return [];
  try {
    const [before, after] = bothUrls(definition.origin, written, baseUri, dialects) ?? [];
    return before === after ? [] : [`${placeOfFinding(use)}  ${before} becomes ${after}`];
  } catch {
    // It is no URL, which the step itself will say.
    return [];
  }
}

/** A warning if keeping the base path changes where a step of the suite goes. */
export function warnOfChangedUrls(
  matched: Survey["matched"],
  { baseUri, dialect }: CoreOptions,
): string | undefined {
  if (!baseUri) return undefined;
  const changes = new Set(matched.flatMap((use) => changeAt(use, baseUri, [dialect].flat())));
  if (changes.size === 0) return undefined;
  const lines = firstLines([...changes], SHOWN);
  const cause = baseUri.endsWith("/")
    ? `Behat dropped the path of ${baseUri}`
    : `the base path of ${baseUri} has no trailing slash, so Behat dropped part of it`;
  return `Warning: ${cause}. Here it is kept, which changes these URLs. If the old ones are right, shorten "baseUri".\n${indent(lines.join("\n"))}`;
}
