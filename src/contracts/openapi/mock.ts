// A mock's calls and answers, against the document of the service that it stands in for.
import type { Verdict } from "../../assertions/verdict";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { originOf } from "../../http/url";
import { loadDocument } from "../place";
import { inspectRequest, inspectResponse, undocumentedOperation, verdictOn } from "./check";
import type { Finding } from "./findings";
import { warnOfFlaws } from "./flaws";
import type { Contract } from "./model";
import { contractIn } from "./read";
import { findRoute, type Route } from "./routing";

function check(
  file: string,
  request: HttpRequest,
  subject: string,
  inspect: (contract: Contract, route: Route) => Finding[],
): Verdict {
  const contract = contractIn(loadDocument(file));
  const mount = { baseUri: originOf(request.url), mayLackBasePath: true };
  const route = findRoute(contract, request, mount);
  const findings = route
    ? inspect(contract, route)
    : [undocumentedOperation(contract, request, mount)];
  return verdictOn({ route, findings }, subject, contract);
}

/** Unlike a test's own request, a call must be right whatever it is answered with. */
export const checkCall = (file: string, request: HttpRequest): Verdict =>
  check(file, request, "The call", (contract, route) => inspectRequest(contract, request, route));

export const checkAnswer = (file: string, response: HttpResponse): Verdict =>
  check(file, response.request, "The answer", (contract, route) =>
    inspectResponse(contract, response, route),
  );

export const warnOfFlawsIn = (file: string): void => warnOfFlaws(contractIn(loadDocument(file)));
