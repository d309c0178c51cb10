import { Failure } from "../../errors/failure";
import { HeaderList, mediaTypeOf } from "../../http/headers";
import { buildRequest, RequestFailure, type HttpResponse } from "../../http/messages";
import { belowBase, originOf } from "../../http/url";
import { withoutUserInfo } from "../../http/user-info";
import type { Settings } from "../../options/settings";
import { lazy } from "../../util/memoize";
import { parseDocument, type Place } from "../place";
import { hasOrigin } from "./routing";

const ACCEPT = "application/json, application/yaml;q=0.9, */*;q=0.8";

const client = lazy(() => require("../../http/send") as typeof import("../../http/send"));

/** A query or a user's name may be a secret. */
const shown = (url: string): string => withoutUserInfo(url).replace(/\?.*/s, "");

function problemWith({ status, headers }: HttpResponse): string | undefined {
  const location = headers.get("location");
  if (location && status >= 300 && status < 400)
    return `it redirects to ${shown(location)}, and only the URL itself is fetched.`;
  if (status === 404)
    return 'the answer is 404. A path lies below the API\'s base path, and "../" leads out of that.';
  if (status !== 200) return `the answer is ${status}.`;
  if (mediaTypeOf(headers) !== "text/html") return undefined;
  return "it is an HTML page. Name the JSON or YAML that the page shows.";
}

/** The text of the document at a URL, which may be relative to `baseUri`. */
export async function fetchDocument(
  written: string,
  baseUri: string,
  settings: Settings,
): Promise<string> {
  const url = belowBase(baseUri, written);
  const refuse = (problem: string): Failure =>
    new Failure(`The OpenAPI document cannot be read from ${shown(url)}: ${problem}`);
  // The configured headers hold the API's credentials, which are for no other host.
  const own = hasOrigin(url, [originOf(baseUri)]) ? settings.headers : {};
  const headers = HeaderList.from(own).replacing("Accept", ACCEPT);
  try {
    const response = await client().send(
      buildRequest({ method: "GET", url, headers }),
      settings,
      {},
    );
    const problem = problemWith(response);
    if (problem) throw refuse(problem);
    return response.text.replace(/^\uFEFF/, "");
  } catch (error) {
    throw error instanceof RequestFailure ? refuse(error.reason) : error;
  }
}

export function parseFetched(text: string, url: string): Place {
  const document = { file: "fetched", name: shown(url), isFetched: true };
  return parseDocument(text, document, !/^\s*\{/.test(text));
}
