import { createHash } from "node:crypto";
import { jsonOf, tryJsonOf } from "../../assertions/body";
import { nodeExists } from "../../assertions/nodes";
import { checkedParts } from "../../client/checked-parts";
import { featureAt } from "../../context/features";
import { fileAt } from "../../context/place";
import type { StepCall } from "../../context/step-call";
import { Failure, messageOf } from "../../errors/failure";
import { isText } from "../../http/guess-type";
import type { HttpResponse } from "../../http/messages";
import { locateNodes } from "../../json/json-path";
import { descend } from "../../json/node-path";
import { printJson } from "../../json/print";
import { isContainer, isObject, kindOf, type Json } from "../../json/value";
import { escapeControls } from "../../output/terminal";
import { HIDDEN, maskOf } from "../../secrets/spans";
import { byteSize } from "../../text/words";
import { noteCheckedFields } from "../checked-fields";
import { stepsFor } from "../define";

const { Then } = stepsFor("snapshots");

/** A comma inside brackets or quotes belongs to a JSONPath. */
const PATHS = /(?:\[(?:'[^']*'|"[^"]*"|[^\]])*\]|[^,])+/g;

/** A copy with its keys in order, as their order means nothing. */
function sorted(value: Json): Json {
  if (Array.isArray(value)) return value.map(sorted);
  if (!isObject(value)) return value;
  const keys = [...value.keys()].sort();
  return new Map(keys.map((key) => [key, sorted(value.get(key) as Json)]));
}

/** It prints without quotes, so that no string in a body can pass for it. */
function standIn(value: Json): Json {
  const label = `<${kindOf(value).replace(/^an? /, "")}>`;
  return { toString: () => label } as Json;
}

function withTypesAt(root: Json, paths: string[]): Json {
  const places = paths.flatMap((path) => {
    const found = locateNodes(root, path);
    if (found.length === 0) throw new Failure(nodeExists(root, path).explain());
    return found;
  });
  const holder = [sorted(root)];
  for (const keys of places) {
    const way = [0, ...keys];
    const { value: parent, taken } = descend(holder, way.slice(0, -1));
    // Its parent stands as a type already.
    if (taken < keys.length || !isContainer(parent)) continue;
    const type = standIn(descend(root, keys).value);
    if (isObject(parent)) parent.set(String(way.at(-1)), type);
    else parent[Number(way.at(-1))] = type;
  }
  return holder[0] as Json;
}

interface Body {
  text: string;
  isJson: boolean;
}

const jsonBody = (json: Json): Body => ({ text: printJson(json, { pretty: true }), isJson: true });

function bodyOf(response: HttpResponse, except?: string): Body {
  if (except !== undefined) {
    const paths = (except.match(PATHS) ?? []).map((path) => path.trim()).filter(Boolean);
    if (paths.length === 0) throw new Failure("Name at least one JSON node after except.");
    return jsonBody(withTypesAt(jsonOf(response), paths));
  }
  const json = tryJsonOf(response);
  if (!(json instanceof Failure)) return jsonBody(sorted(json));
  const { bytes } = response;
  if (response.foreignCharset || isText(bytes)) return { text: response.text, isJson: false };
  const hash = createHash("sha256").update(bytes).digest("hex");
  return { text: `${byteSize(bytes.length)} with the SHA-256 ${hash}`, isJson: false };
}

function snapshotOf({ state, response }: StepCall, except?: string): string {
  const body = escapeControls(state.suite.secrets.hideInSnapshot(bodyOf(response, except)));
  return body === "" ? String(response.status) : `${response.status}\n${body}`;
}

/** The same, but it hides just the secrets that `stored` hides. An earlier version hid others. */
function snapshotLike(stored: string, { state, response }: StepCall, except?: string): string {
  const { text } = bodyOf(response, except);
  const part = (start: number, end?: number): string => escapeControls(text.slice(start, end));
  let taken = `${response.status}\n`;
  let copied = 0;
  for (const span of state.suite.secrets.hideableSpans(text)) {
    taken += part(copied, span.start);
    const mask = maskOf(span);
    taken += stored.startsWith(mask, taken.length) ? mask : part(span.start, span.end);
    copied = span.end;
  }
  return taken + part(copied);
}

const HIDES_MORE =
  "Some snapshots have *** for numbers, booleans or words that are no secrets, as an earlier version stored them. They pass whatever those are. Run jest -u once to make them stricter.";
const HIDES_LESS = "Some snapshots show a value that is a secret. Run jest -u once to hide it.";
const OBSCURED =
  "A failure hides more than a snapshot does, so a *** above may be a number that has changed. To see it, set BEHAT_API_SHOW_SECRETS to 1.";

function matchSnapshot(call: StepCall, except?: string): void {
  const { suite, scenario, host } = call.state;
  // What is hidden must not depend on which scenarios have run before.
  host.noteSecrets(featureAt(fileAt({ helpers: [] }, scenario, suite.settings.rootDir), suite));
  const current = snapshotOf(call, except);
  const stored = host.storedSnapshot() ?? current;
  const isOld = stored !== current && stored === snapshotLike(stored, call, except);
  if (isOld) {
    const warning =
      stored.split(HIDDEN).length < current.split(HIDDEN).length ? HIDES_LESS : HIDES_MORE;
    suite.warnOnce(warning, warning);
  }
  try {
    host.matchSnapshot(isOld ? stored : current);
  } catch (error) {
    const isObscured = [stored, current].some((text) => suite.secrets.hide(text) !== text);
    throw isObscured ? new Failure(`${messageOf(error)}\n\n${OBSCURED}`) : error;
  }
  checkedParts(call.response).add("body");
  noteCheckedFields(call, [except], () =>
    isOld ? snapshotLike(stored, call, except) === stored : snapshotOf(call, except) === current,
  );
}

Then(
  "the response should match its snapshot",
  {
    origin: "behat-api-jest",
    description:
      "Compares the status and the body with a Jest snapshot, in which secrets are hidden. `jest -u` renews it.",
    keywords: ["golden", "approval", "record"],
    example: "the response should match its snapshot",
  },
  (call) => matchSnapshot(call),
);

Then(
  "the response should match its snapshot except :nodes",
  {
    origin: "behat-api-jest",
    description:
      "The same, but the comma-separated JSON nodes, which must exist, stand as their types. A JSONPath may select many.",
    keywords: ["golden", "approval", "record", "ignore"],
    example: 'the response should match its snapshot except "id, $.lines[*].createdAt"',
  },
  matchSnapshot,
);
