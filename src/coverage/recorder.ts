import { tryJsonOf } from "../assertions/body";
import { configuredContract, mountOf } from "../contracts/openapi/configured";
import { findRoute, hasOrigin, isContractOrigin } from "../contracts/openapi/routing";
import { Failure } from "../errors/failure";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { originOf, splitUrl } from "../http/url";
import type { Suite } from "../suite/suite";
import { memoize } from "../util/memoize";
import { fieldsOf } from "./fields";
import { trafficNotes, type TrafficNote } from "./notes";
import { noticedFields, type Recheck } from "./probe";

/** An object whose keys are data could have any number. */
const MAX_FIELDS = 1000;

type Operation = Pick<TrafficNote, "method" | "path">;

/** Whether each field that this process has seen is checked, by operation, for one run. */
let known = { directory: "", fields: new Map<string, Map<string, boolean>>() };

function knownFields({ folder }: Suite, { method, path }: Operation): Map<string, boolean> {
  const directory = folder?.directory ?? "";
  if (known.directory !== directory) known = { directory, fields: new Map() };
  return memoize(known.fields, `${method} ${path}`, () => new Map());
}

function operationOf(suite: Suite, request: HttpRequest): Operation {
  const contract = configuredContract(suite);
  const route = contract && findRoute(contract, request, mountOf(suite));
  const path = route?.operation.template ?? suite.secrets.hide(splitUrl(request.url).path);
  return { method: request.method, path };
}

/** A request to another service is no part of the document. Without one, it keeps its origin. */
function operationInScenario(suite: Suite, request: HttpRequest): Operation | undefined {
  const { method, url } = request;
  const [contract, mount] = [configuredContract(suite), mountOf(suite)];
  if (contract)
    return isContractOrigin(contract, url, mount) ? operationOf(suite, request) : undefined;
  const { path } = operationOf(suite, request);
  return { method, path: hasOrigin(url, [originOf(mount.baseUri)]) ? path : originOf(url) + path };
}

function fieldsIn(response: HttpResponse): string[] {
  const json = response.unreadable ? undefined : tryJsonOf(response);
  return json === undefined || json instanceof Failure ? [] : fieldsOf(json).slice(0, MAX_FIELDS);
}

const recorded = new WeakMap<
  HttpResponse,
  { operation: Operation; fields: string[] } | undefined
>();

function record(suite: Suite, response: HttpResponse, operation: Operation, scenario: string) {
  const { hide } = suite.secrets;
  const seen = knownFields(suite, operation);
  const fields = fieldsIn(response);
  const unseen = fields.filter((field) => !seen.has(field));
  for (const field of unseen) seen.set(field, false);
  const { status } = response;
  trafficNotes.add(suite, {
    ...operation,
    status,
    scenario: hide(scenario),
    fields: unseen.map(hide),
  });
  return { operation, fields };
}

export function recordExchange(
  suite: Suite,
  { request, response }: { request: HttpRequest; response?: HttpResponse },
  scenario: string,
): void {
  const operation = operationInScenario(suite, request);
  if (response) recorded.set(response, operation && record(suite, response, operation, scenario));
  else if (operation)
    trafficNotes.add(suite, { ...operation, scenario: suite.secrets.hide(scenario) });
}

/** What a test gives to a matcher is the API's at any origin: supertest opens a port each time. */
export function recordMatched(suite: Suite, response: HttpResponse, test: string): void {
  memoize(recorded, response, () =>
    record(suite, response, operationOf(suite, response.request), test),
  );
}

/** Only the fields that no earlier check of the operation has noticed are tried. */
export function recordCheck(suite: Suite, response: HttpResponse, check: Recheck): void {
  const { operation, fields = [] } = recorded.get(response) ?? {};
  if (!operation) return;
  const seen = knownFields(suite, operation);
  const open = fields.filter((field) => !seen.get(field));
  const checked = open.length > 0 ? noticedFields(response, check, open) : [];
  for (const field of checked) seen.set(field, true);
  if (checked.length > 0)
    trafficNotes.add(suite, { ...operation, checked: checked.map(suite.secrets.hide) });
}
