import { inspect, types } from "node:util";
import type { Exchange } from "../client/traffic";
import { AmbiguousStep } from "../dsl/definitions";
import { adviseOnAmbiguous, adviseOnUndefined, keywordOf, placeOf } from "../dsl/suggestions";
import { DocStringFailure } from "../errors/doc-string-failure";
import { Failure, messageOf, userFrames } from "../errors/failure";
import { GherkinFailure } from "../errors/gherkin-failure";
import { JsonSyntaxError } from "../errors/json-syntax-error";
import { UndefinedStep } from "../errors/undefined-step";
import { displayPath } from "../files/paths";
import { readText } from "../files/read";
import { describeCells } from "../gherkin/examples-file";
import type { Feature, Scenario, Step } from "../gherkin/feature";
import type { HttpResponse } from "../http/messages";
import { tryParseJson } from "../json/parse";
import { curlCommand } from "../output/curl";
import {
  exchangeLine,
  PREVIEW_LIMITS,
  hintFor,
  previewRequest,
  previewResponse,
} from "../output/exchange";
import { forDisplay } from "../output/terminal";
import { clip, count, indent, quote } from "../text/words";
import { codeFrame } from "./code-frame";
import type { Problem } from "./outcome";
import { adviseOnPastedCell } from "./pasted-cells";
import { noteStepSecrets } from "./step-secrets";
import type { StepSuite } from "./suite";

export interface Scene {
  feature: Feature;
  scenario?: Scenario;
  suite: StepSuite;
  /** The command that runs the scenario again. */
  rerunCommand?: string;
  /** What the services logged meanwhile, ready to be shown. */
  log?: string;
}

const EARLIER_REQUESTS = 15;
const USER_FRAMES = 5;

const isError = (value: unknown): value is Error =>
  types.isNativeError(value) ||
  (typeof (value as Error | undefined)?.stack === "string" && "message" in (value as Error));

function describeError(error: unknown, depth = 0): string {
  if (!isError(error))
    return `A value that is not an Error was thrown: ${clip(inspect(error, { depth: 2 }), 1000)}`;
  const name = ["Error", "JestAssertionError"].includes(error.name) ? "" : `${error.name}: `;
  const cause =
    error.cause !== undefined && depth < 3
      ? `\nCaused by: ${isError(error.cause) ? describeError(error.cause, depth + 1) : clip(inspect(error.cause))}`
      : "";
  return (
    name + (clip(messageOf(error), 20_000) || "An error without a message was thrown.") + cause
  );
}

function adviceOn({ error, step, helpers }: Problem, { scenario, suite }: Scene): string[] {
  if (error instanceof AmbiguousStep) return [adviseOnAmbiguous(error)];
  const at = helpers?.at(-1) ?? { scenario, step };
  if (!(error instanceof UndefinedStep)) return adviseOnPastedCell(at.scenario, at.step);
  const keyword = at.scenario && at.step ? keywordOf(at.scenario, at.step) : "Given";
  return [
    adviseOnUndefined({ ...at.step, text: error.text }, keyword, suite.registry.definitions.all),
  ];
}

function exampleFrame(feature: Feature, { example, line }: Scenario): string[] {
  if (!example) return [];
  const { fromFile, table, headerLine } = example;
  if (fromFile) return [`With the example at ${fromFile.place}:\n${describeCells(table)}`];
  return [`With the example:\n${codeFrame(feature, [headerLine, line])}`];
}

function framesOf({ error, step, helpers = [] }: Problem, { feature, scenario }: Scene): string[] {
  if (!scenario) return [];
  const frames = [codeFrame(feature, [(step ?? scenario).line])];
  for (const helper of helpers)
    frames.push(
      `In the scenario ${quote(helper.scenario.title)}:\n${codeFrame(helper.feature, [helper.step.line])}`,
    );
  const innermost = helpers.at(-1) ?? { feature, step };
  if (error instanceof DocStringFailure && innermost.step?.docStringLine)
    frames.push(codeFrame(innermost.feature, docStringLines(innermost.step, error.line)));
  return [...frames, ...exampleFrame(feature, scenario)];
}

/** A line of a doc string, and the one before, where a stray or missing comma is. */
function docStringLines({ docStringLine = 0, docString = "" }: Step, line: number): number[] {
  // Templates can add lines.
  const last = docStringLine + Math.min(line, docString.split("\n").length);
  return [last - 1, last];
}

function malformedBodyHint(
  { status, request }: HttpResponse,
  { feature, scenario }: Scene,
): string[] {
  const sent =
    status >= 400 && request.body && request.body.bytes.length < 1e6
      ? request.body.bytes.toString().trim()
      : "";
  const step = /^[[{]/.test(sent)
    ? scenario?.steps.find(({ docString }) => docString?.trim() === sent)
    : undefined;
  const json = step && tryParseJson(step.docString ?? "");
  if (!step || !(json instanceof JsonSyntaxError)) return [];
  const hint = `Hint: the request's body is not valid JSON: ${json.reason}.\n${codeFrame(feature, docStringLines(step, json.line))}`;
  return [hint, ...adviseOnPastedCell(scenario, step)];
}

function describeExchange(
  { request, response }: Exchange,
  earlier: string[],
  scene: Scene,
): string[] {
  const { secrets, settings } = scene.suite;
  const left =
    earlier.length > EARLIER_REQUESTS
      ? [`… ${count(earlier.length - EARLIER_REQUESTS, "request")} before these`]
      : [];
  const sent = previewRequest(request, PREVIEW_LIMITS, secrets);
  const bodies = [
    ...(sent === undefined ? [] : [labelled("sent:", sent)]),
    ...(response ? [labelled("received:", previewResponse(response, PREVIEW_LIMITS))] : []),
  ];
  return [
    ...(earlier.length > 0
      ? [`Earlier requests:\n${indent([...left, ...earlier.slice(-EARLIER_REQUESTS)].join("\n"))}`]
      : []),
    [exchangeLine(request, response), ...bodies].join("\n"),
    ...(response ? [hintFor(response) ?? malformedBodyHint(response, scene)].flat() : []),
    curlCommand(request, settings, secrets),
  ];
}

const labelled = (label: string, text: string): string =>
  text.includes("\n") ? `  ${label}\n${indent(text, "    ")}` : `  ${label} ${text}`;

function describeProblem(problem: Problem, scene: Scene, isFirst: boolean): string[] {
  const { error, stage, exchange, earlier } = problem;
  const heading = stage ? `${stage} ${isFirst ? "" : "also "}failed: ` : "";
  const sections = [
    heading + describeError(error),
    ...framesOf(problem, scene),
    ...adviceOn(problem, scene),
    ...(problem.details ? [problem.details] : []),
    ...(exchange ? describeExchange(exchange, earlier, scene) : []),
  ];
  // The step and its request may give the same hint.
  return [...new Set(sections)];
}

/**
 * Jest shows the code around the first frame with an absolute path, as it is on disk and with its
 * secrets, so these are relative. Without any frame, it would take all but the first line of the
 * message for the stack.
 */
function withStack(
  message: string,
  file: string,
  frames: string[],
  { secrets }: StepSuite,
): Failure {
  // The file's name stays whole, also where a password such as "admin" is a word of it.
  const name = displayPath(file);
  const failure = new Failure(
    message
      .split(name)
      .map((part) => forDisplay(part, secrets))
      .join(name),
  );
  failure.stack = [`Error: ${failure.message}`, ...frames.map((frame) => `    at ${frame}`)].join(
    "\n",
  );
  return failure;
}

function userPlaces({ error, definedAt }: Problem): string[] {
  const thrownAt = isError(error)
    ? userFrames(error.stack?.replace(error.message, "")).slice(0, USER_FRAMES)
    : [];
  return (thrownAt.length > 0 || !definedAt ? thrownAt : [definedAt]).map(
    (frame) => placeOf(frame) + (/:\d+(?=\)?$)/.exec(frame)?.[0] ?? ""),
  );
}

/**
 * One error that tells all about a failed scenario or hook. It holds nothing but text, so it
 * crosses to the main process safely.
 */
export function failureFor(problems: Problem[], scene: Scene): Failure {
  const { feature, scenario, suite, rerunCommand } = scene;
  // The earlier requests are listed once.
  const listing = problems.find(({ exchange }) => exchange);
  const sections = problems.flatMap((problem, index) =>
    describeProblem(
      problem === listing ? problem : { ...problem, earlier: [] },
      scene,
      index === 0,
    ),
  );
  const rerun = rerunCommand ? [`Rerun: ${rerunCommand}`] : [];
  const inFeature = `${displayPath(feature.file)}:${problems[0]?.step?.line ?? scenario?.line ?? 1}:1`;
  return withStack(
    [...sections, ...(scene.log ? [scene.log] : []), ...rerun].join("\n\n"),
    feature.file,
    [...new Set([...problems.flatMap(userPlaces), inFeature])],
    suite,
  );
}

export function failureToRead(error: unknown, file: string, suite: StepSuite): unknown {
  if (!(error instanceof GherkinFailure))
    return error instanceof Failure
      ? withStack(error.message, file, [`${displayPath(file)}:1:1`], suite)
      : error;
  const line = error.problems[0]?.line ?? 1;
  const source = readText(file);
  for (const { line: faulty } of error.problems)
    noteStepSecrets({ text: source.split("\n")[faulty - 1] ?? "" }, undefined, suite.secrets);
  return withStack(
    `${error.message}\n\n${codeFrame({ file, source }, [line])}`,
    file,
    [`${displayPath(file)}:${line}:1`],
    suite,
  );
}
