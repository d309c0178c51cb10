import { tryJsonOf } from "../../assertions/body";
import { noDifferences, type Difference, type Verdict } from "../../assertions/verdict";
import { mediaTypeOf } from "../../http/headers";
import type { HttpResponse } from "../../http/messages";
import { splitUrl } from "../../http/url";
import { byLikeness, byteSize } from "../../text/words";
import type { Draft } from "../schema/drafts";
import { breach, checkContent, checkHeaders } from "./content";
import type { Contract, DocumentedResponse } from "./model";
import { checkRequest } from "./request";
import { findRoute } from "./routing";

interface ContractCheck {
  verdict: Verdict;
  /** The documented operation and status that were exercised, as in `GET /users/{id} 200`. */
  exercised?: string;
}

interface CheckOptions {
  baseUri: string;
  /** False for a response from another client, whose request is only partly known. */
  knowsRequest?: boolean;
}

const isSuccess = ({ status }: HttpResponse): boolean => status >= 200 && status < 300;

function checkBody(
  response: HttpResponse,
  { content, place }: DocumentedResponse,
  draft: Draft,
): Difference[] {
  const { status, bytes, headers, request } = response;
  if (request.method === "HEAD" || status === 204 || status === 304) return [];
  // Documents rarely describe the text that a framework sends with an error or a redirect.
  if (content.length === 0)
    return bytes.length > 0 && isSuccess(response)
      ? [breach("body", `none is documented, received ${byteSize(bytes.length)}`, place)]
      : [];
  const payload = {
    type: mediaTypeOf(headers),
    labels: { body: "", type: "Content-Type" },
    json: () => tryJsonOf(response),
    text: () => response.text,
  };
  return checkContent(payload, content, draft, place);
}

function undocumentedOperation(
  { operations, document }: Contract,
  { request, status }: HttpResponse,
): Difference[] {
  if (status === 404 || status === 405) return [];
  const name = `${request.method} ${splitUrl(request.url).path}`;
  const [nearest] = byLikeness(
    name,
    operations.map(({ method, basePaths, template }) => `${method} ${basePaths[0]}${template}`),
  );
  const message = `${name} is not documented, so only 404 or 405 may answer it, and not ${status}${nearest ? ` (the nearest is ${nearest})` : ""}`;
  return [breach("operation", message, document.at("paths") ?? document)];
}

export function checkContract(
  contract: Contract,
  response: HttpResponse,
  { baseUri, knowsRequest = true }: CheckOptions,
): ContractCheck {
  const { status, request, headers } = response;
  const { document, drafts } = contract;
  const route = findRoute(contract, request, baseUri);
  const judge = (differences: Difference[], subject = "The response"): Verdict =>
    noDifferences(
      differences,
      `${subject} breaks the OpenAPI contract${route ? ` of ${route.operation.name}` : ""}`,
      () => `Expected the response to break ${document.document.name}, but it keeps to it.`,
    );
  if (!route) return { verdict: judge(undocumentedOperation(contract, response)) };

  const { responses, place, name } = route.operation;
  const key = [String(status), `${Math.floor(status / 100)}XX`, "default"].find((candidate) =>
    responses.has(candidate),
  );
  const documented = responses.get(key ?? "");
  if (!documented) {
    return {
      verdict: judge([
        breach(
          "status",
          `${status} is not documented (has: ${[...responses.keys()].join(", ")})`,
          place.at("responses") ?? place,
        ),
      ]),
    };
  }
  // A bad request that is refused is an ordinary negative test.
  const inRequest =
    knowsRequest && isSuccess(response) ? checkRequest(request, route, drafts.request) : [];
  const inHeaders = checkHeaders(
    documented.headers.filter((header) => !/^content-type$/i.test(header.name)),
    headers,
    drafts.response,
    "header",
  );
  const differences = [
    ...inRequest,
    ...inHeaders,
    ...checkBody(response, documented, drafts.response),
  ];
  const subject = inRequest.length > 0 ? `The API answered ${status} to a request that` : undefined;
  return { verdict: judge(differences, subject), exercised: `${name} ${key}` };
}
