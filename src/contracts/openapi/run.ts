// The configured document over a whole run: each exchange is judged, and the end sums them up.
import type { Verdict } from "../../assertions/verdict";
import { displayPath } from "../../files/paths";
import { isHandshake } from "../../http/headers";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import type { WarningKind } from "../../options/contracts";
import type { Run } from "../../run/folder";
import { RunNotes } from "../../run/notes";
import type { Secrets } from "../../secrets/secrets";
import { memoize } from "../../util/memoize";
import { loadDocument } from "../place";
import { withoutKnown } from "./baseline";
import { inspectExchange, requestLine, verdictOnExchange, type Inspection } from "./check";
import { configuredContract, mountOf } from "./configured";
import type { Finding } from "./findings";
import type { Contract } from "./model";
import { contractIn } from "./read";
import { statusKeyOf } from "./response";
import { findRoute, isContractOrigin } from "./routing";
import { remarks } from "./summary";

export { closeBaseline, openBaseline } from "./baseline";
export { configuredContract, prepareContract } from "./configured";
export { contractSummary } from "./summary";

type TestRun = Run & { secrets: Secrets };

/** Documented operations and statuses, as in `GET /users/{id} 200`. */
export const exercised = new RunNotes<string>("exercised");

function noteExercised(run: Run, { route }: Inspection, { request, status }: HttpResponse): void {
  // A HEAD tells nothing of its GET's body.
  if (route?.operation.method !== request.method) return;
  const key = statusKeyOf(status, [...route.operation.responses().keys()]);
  if (key) exercised.addOnce(run, `${route.operation.name} ${key}`);
}

/** One line for the summary. Items of a list are folded, so that each fault is listed once. */
function describe({ path, message, kinds = [], isUnchecked }: Finding): string {
  if (isUnchecked) return `: ${message}`;
  if (kinds.some((kind) => kind.startsWith("undocumented"))) return "";
  const [problem = ""] = message.split(/, received |\n/);
  return `: ${path.replace(/\[\d+\]/g, "[]") || "(root)"} ${problem}`;
}

/** Notes what fails nothing for the end of the run, and returns the rest. */
function withoutRemarks(run: TestRun, inspection: Inspection, response: HttpResponse): Finding[] {
  const { warnOnly = [] } = run.settings.openapi ?? {};
  const name = inspection.route?.operation.name ?? requestLine(response.request);
  const noted = new Set<string>();
  return inspection.findings.filter((finding) => {
    const { kinds, isUnchecked } = finding;
    const kind = isUnchecked ? undefined : kinds?.find((each) => warnOnly.includes(each));
    if (!kind && !isUnchecked) return true;
    const text = `${name} → ${response.status}${describe(finding)}`;
    if (!noted.has(`${kind} ${text}`)) remarks.add(run, { kind, text: run.secrets.hide(text) });
    noted.add(`${kind} ${text}`);
    return false;
  });
}

function advice({ settings }: Run, findings: Finding[]): string {
  const baseline = settings.openapi?.baseline;
  if (baseline)
    return `\n\nThis is not in the baseline ${displayPath(baseline)}. To accept it for now, run jest -u.`;
  const kinds = new Set<WarningKind>(findings.flatMap(({ kinds }) => kinds?.slice(-1) ?? []));
  if (kinds.size === 0) return "";
  const list = [...kinds].map((kind) => `"${kind}"`).join(", ");
  return `\n\nTo be warned of this kind instead, add ${list} to the "openapi.warnOnly" option.`;
}

const judged = new WeakMap<HttpResponse, Verdict>();

/** Judges a response by the document of these settings, each time anew. */
export function judgeApart(run: TestRun, response: HttpResponse, knowsRequest = true): Verdict {
  const contract = configuredContract(run) as Contract;
  const inspection = inspectExchange(contract, response, mountOf(run), knowsRequest);
  noteExercised(run, inspection, response);
  const failing = { ...inspection, findings: withoutRemarks(run, inspection, response) };
  const findings = withoutKnown(run, contract, failing, response);
  const verdict = verdictOnExchange({ ...inspection, findings }, response, contract);
  return { ...verdict, explain: () => verdict.explain() + advice(run, findings) };
}

/** Judges a response by the configured document. It counts once, however often that is asked. */
export function judgeExchange(run: TestRun, response: HttpResponse, knowsRequest = true): Verdict {
  return memoize(judged, response, () => judgeApart(run, response, knowsRequest));
}

/** Judges a response by any other document, to which no option applies. */
export function judgeByFile(file: string, run: Run, response: HttpResponse, knowsRequest: boolean) {
  const contract = contractIn(loadDocument(file));
  const mount = { baseUri: run.baseUri() };
  const inspection = inspectExchange(contract, response, mount, knowsRequest);
  return verdictOnExchange(inspection, response, contract);
}

/** OpenAPI cannot describe a WebSocket, so a handshake counts only if the document has its path. */
export function isForConfiguredApi(run: Run, request: HttpRequest): boolean {
  const [contract, mount] = [configuredContract(run), mountOf(run)];
  if (!contract || !isContractOrigin(contract, request.url, mount)) return false;
  return !isHandshake(request.headers) || findRoute(contract, request, mount) !== undefined;
}
