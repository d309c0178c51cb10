import { inspect, types } from "node:util";
import { apiOn } from "../client/api";
import { viewResponse } from "../client/api-response";
import { applyOptions, BODY_OPTIONS } from "../client/request-options";
import type { ApiResponse, RequestOptions } from "../client/types";
import { Failure } from "../errors/failure";
import { ScenarioSkipped } from "../errors/scenario-skipped";
import type { StepText } from "../gherkin/feature";
import { BINARY_TYPE } from "../http/body";
import type { Attachment } from "../suite/attachment";
import { quote } from "../text/words";
import { memoize } from "../util/memoize";
import { toSandbox, userArray, userObject } from "../util/realm";
import { addCleanup } from "./cleanups";
import type { ScenarioState } from "./scenario-state";
import { StepCall } from "./step-call";
import type { NextRequest, ScenarioContext, Table } from "./types";

type PerScenario = Pick<ScenarioContext, "api" | "variables" | "state" | "scenario">;

/** The latest response for the user, which counts as read once any part of it is. */
function viewLatest(state: ScenarioState): ApiResponse {
  const latest = state.requireLatest();
  return viewResponse(latest.exchange.response, state.suite, () => (latest.isRead = true));
}

async function sendPrepared(
  state: ScenarioState,
  method: string,
  url: string,
  options: RequestOptions = {},
): Promise<ApiResponse> {
  const { sendStyle } = state.dialect;
  const hasOwnBody = BODY_OPTIONS.some((name) => options?.[name] !== undefined);
  if (hasOwnBody) state.content.refuseBodyBesideOwn();
  const prepared = {
    method,
    ...state.content.take(state.url(url, sendStyle)),
    headers: state.headers.take({ lastValueWins: true }),
  };
  const request = await applyOptions(prepared, options, state.suite.settings);
  const sending = state.sending(sendStyle);
  const followRedirects = options.followRedirects ?? sending.followRedirects;
  await state.send(request, { ...sending, followRedirects, contract: options.contract });
  return viewLatest(state);
}

function createPerScenario(state: ScenarioState): PerScenario {
  const scenario = {
    title: state.scenario.title,
    tags: userArray(state.scenario.tags),
    get failed() {
      return state.host.hasFailed();
    },
  };
  return {
    api: apiOn(state.traffic, state.suite),
    variables: state.variables.forUser(),
    state: userObject([]),
    scenario: toSandbox(scenario),
  };
}

const perScenario = new WeakMap<ScenarioState, PerScenario>();

/** The parts of the context that are the same in every step of a scenario. */
export function perScenarioContext(state: ScenarioState): PerScenario {
  return memoize(perScenario, state, () => createPerScenario(state));
}

/**
 * Stands in for what is not there, and fails on first use. So `({ response }) => …` is harmless in
 * a hook.
 */
function failingOnUse<Value extends object>(fail: () => unknown): Value {
  return new Proxy({} as Value, {
    get: (_target, key) => (key === "then" || typeof key === "symbol" ? undefined : fail()),
  });
}

function refuseEarlyRead(state: ScenarioState): never {
  state.requireLatest();
  throw new Failure(
    '"response" was read before the request was sent. Use what request.send() returns, or read context.response afterwards.',
  );
}

function nestedStep(...[sentence, argument]: Parameters<ScenarioContext["step"]>): StepText {
  const text = sentence.trim();
  if (typeof argument === "string") return { text, docString: argument };
  return { text, table: argument?.map((row) => row.map(String)) };
}

function attachmentOf(content: unknown, mediaType?: unknown): Attachment {
  if (typeof content !== "string" && !types.isUint8Array(content))
    throw new Failure(
      'attach() takes a string or bytes. For an object, write attach(JSON.stringify(value), "application/json").',
    );
  const type = mediaType ?? (typeof content === "string" ? "text/plain" : BINARY_TYPE);
  if (typeof type !== "string" || !/^[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/.test(type))
    throw new Failure(
      `attach() needs a media type such as "text/plain", and not ${inspect(type)}.`,
    );
  return { content: typeof content === "string" ? content : Buffer.from(content), mediaType: type };
}

function skip(reason: unknown = ""): never {
  throw new ScenarioSkipped(String(reason));
}

/** What the context needs from the run of the user's code that gets it. */
export interface Caller {
  app: unknown;
  runStep(step: StepText): Promise<void>;
  /** Sees to it that the promise is awaited. `call` reads `step("…")`. */
  track<Value>(call: string, promise: Promise<Value>): Promise<Value>;
}

/** The view of the scenario's state that one of the user's steps or hooks gets. */
export function createContext(
  state: ScenarioState,
  step: StepText,
  caller: Caller,
): ScenarioContext {
  const shared = perScenarioContext(state);
  const send: NextRequest["send"] = (...args) =>
    caller.track("request.send()", sendPrepared(state, ...args));
  const call = new StepCall(state, step);
  const context: ScenarioContext = {
    ...state.suite.services.context,
    ...shared,
    request: toSandbox<NextRequest>({
      setHeader: (name, value) => state.headers.set(name, value),
      removeHeader: (name) => state.headers.remove(name),
      send,
    }),
    get response() {
      if (state.latest) return viewLatest(state);
      return failingOnUse<ApiResponse>(() => refuseEarlyRead(state));
    },
    get hasResponse() {
      return Boolean(state.latest);
    },
    get docString() {
      return call.docString;
    },
    table: step.table ? call.table : failingOnUse<Table>(() => call.table),
    step: (sentence, argument) =>
      caller.track(
        `step(${quote(sentence.trim())})`,
        caller.runStep(nestedStep(sentence, argument)),
      ),
    cleanup: (work) => addCleanup(state, work),
    attach: (content, mediaType) => state.host.attach(attachmentOf(content, mediaType)),
    skip,
    app: caller.app,
  };
  // Spreading the context must not read a doc string that is not there.
  Object.defineProperty(context, "docString", { enumerable: step.docString !== undefined });
  return toSandbox(context);
}
