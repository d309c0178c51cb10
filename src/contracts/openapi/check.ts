import { noDifferences, type Verdict } from "../../assertions/verdict";
import { DocumentFlaw } from "../../errors/document-flaw";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { splitUrl } from "../../http/url";
import { byLikeness } from "../../text/words";
import { withoutFormats, type Draft } from "../schema/drafts";
import { violation, ofKind, type Finding } from "./findings";
import type { Contract } from "./model";
import { checkRequest } from "./request";
import { checkResponse, isSuccess } from "./response";
import { basePathsOf, findRoute, type Mount, type Route } from "./routing";

export interface Inspection {
  route?: Route;
  findings: Finding[];
}

/** Runs a check, and marks what it would not find if `format` were ignored. */
function markingFormats(draft: Draft, check: (draft: Draft) => Finding[]): Finding[] {
  const findings = check(draft);
  if (findings.every(({ isUnchecked }) => isUnchecked)) return findings;
  const identity = ({ path, message }: Finding): string => `${path}\n${message}`;
  const regardless = new Set(check(withoutFormats(draft)).map(identity));
  return findings.map((each) => (regardless.has(identity(each)) ? each : ofKind("format", each)));
}

function namingFlaws(check: () => Finding[]): Finding[] {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof DocumentFlaw)) throw error;
    throw new DocumentFlaw(
      `The OpenAPI document has a flaw where it describes this:\n  ${error.message}`,
    );
  }
}

export function inspectRequest(contract: Contract, request: HttpRequest, route: Route): Finding[] {
  const { document, drafts } = contract;
  return namingFlaws(() =>
    markingFormats(drafts.request, (draft) => checkRequest(request, route, document, draft)),
  );
}

export function inspectResponse(
  contract: Contract,
  response: HttpResponse,
  route: Route,
): Finding[] {
  return namingFlaws(() =>
    markingFormats(contract.drafts.response, (draft) =>
      checkResponse(response, route.operation, draft),
    ),
  );
}

export const requestLine = ({ method, url }: HttpRequest): string =>
  `${method} ${splitUrl(url).path}`;

/** `consequence` follows "is not documented". */
export function undocumentedOperation(
  { operations, document }: Contract,
  request: HttpRequest,
  mount: Mount,
  consequence = "",
): Finding {
  const name = requestLine(request);
  const documented = operations.map(
    ({ method, servers, template }) => `${method} ${basePathsOf(servers, mount)[0]}${template}`,
  );
  const [nearest] = byLikeness(name, documented);
  const hint = nearest ? ` (the nearest is ${nearest})` : "";
  const message = `${name} is not documented${consequence}${hint}`;
  return ofKind(
    "undocumented-operation",
    violation("operation", message, document.at("paths") ?? document),
  );
}

/**
 * `knowsRequest` is false for a response from another client, whose request is only partly known.
 */
export function inspectExchange(
  contract: Contract,
  response: HttpResponse,
  mount: Mount,
  knowsRequest = true,
): Inspection {
  const { request, status } = response;
  const route = findRoute(contract, request, mount);
  if (!route) {
    if (status === 404 || status === 405) return { findings: [] };
    const consequence = `, so only 404 or 405 may answer it, and not ${status}`;
    return { findings: [undocumentedOperation(contract, request, mount, consequence)] };
  }
  // A bad request that is refused is an ordinary negative test.
  const isAccepted = knowsRequest && isSuccess(response);
  const inRequest = isAccepted ? inspectRequest(contract, request, route) : [];
  return { route, findings: [...inRequest, ...inspectResponse(contract, response, route)] };
}

/** `subject` is what keeps or breaks the contract, as in "The response". */
export function verdictOn(
  { route, findings }: Inspection,
  subject: string,
  { document }: Contract,
): Verdict {
  return noDifferences(
    findings.filter(({ isUnchecked }) => !isUnchecked),
    `${subject} breaks the OpenAPI contract${route ? ` of ${route.operation.name}` : ""}`,
    () =>
      `Expected ${subject.toLowerCase()} to break ${document.document.name}, but it keeps to it.`,
  );
}

export function verdictOnExchange(
  inspection: Inspection,
  { status }: HttpResponse,
  contract: Contract,
): Verdict {
  const isRequestAtFault = inspection.findings.some(
    ({ kinds, isUnchecked }) => kinds?.includes("request") && !isUnchecked,
  );
  const subject = isRequestAtFault
    ? `The API answered ${status} to a request that`
    : "The response";
  return verdictOn(inspection, subject, contract);
}
