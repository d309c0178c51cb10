// Finds out which of its Gherkin steps a project uses, without running anything.
import { Definitions } from "../dsl/definitions";
import { isDefined } from "../dsl/is-defined";
import { behatPattern, type StepPattern } from "../dsl/patterns";
import { PatternReader } from "../dsl/user-patterns";
import { readFeature } from "../gherkin/feature";
import { lazy } from "../util/memoize";
import { unlessBroken, type ProjectText } from "./project-text";
import { isHelper } from "./selection";

const steps = lazy(() => require("../services/steps") as typeof import("../services/steps"));

const LITERAL = String.raw`\s*(?<mark>["'\`/])(?<text>(?:\\.|(?!\k<mark>)[^\\])*)\k<mark>`;
const STEP_CALL = new RegExp(String.raw`\bstep\(${LITERAL}`, "g");
const DEFINITION = new RegExp(
  String.raw`\b(?:given|when|then|and|but|defineStep)(?:<.*>)?\(${LITERAL}(?<flags>[a-z]*)`,
  "gi",
);
/** What stands before a step: a keyword, as a login's may have, `afterwards` and `within`. */
const PREFIX = /^(?:(?:Given|When|Then|And|But|\*) +)?(?:afterwards,? |within .*? seconds?, )*/i;

const unescape = (literal: string): string =>
  literal.replace(/\\([^])/g, (_, character: string) => (character === "n" ? "\n" : character));

/** The steps that `step()` calls and logins name. What code computes stands as one word. */
function stepsOutsideFeatures({ code, loginSteps }: ProjectText): string[] {
  const calls = Array.from(code.matchAll(STEP_CALL), ({ groups }) =>
    unescape(groups?.text ?? "").replace(/\$\{.*?\}/g, "1"),
  );
  return [...calls, ...loginSteps].map((text) => text.trim().split("\n", 1).join(""));
}

/** The steps that win over those in Gherkin, as far as their patterns are written out. */
function strongerSteps(code: string): (text: string) => boolean {
  const builtIn = new Definitions(() => steps().builtInSteps);
  const reader = new PatternReader();
  const patterns = [...code.matchAll(DEFINITION)].flatMap(({ groups = {} }) => {
    const { mark, text = "", flags } = groups;
    return unlessBroken(() => [
      reader.read(mark === "/" ? new RegExp(text, flags) : unescape(text)),
    ]);
  });
  return (text) =>
    patterns.some((pattern) => unlessBroken(() => [pattern.match(text)]).some(Boolean)) ||
    isDefined(builtIn, text);
}

interface Candidate {
  file: string;
  line: number;
  pattern: StepPattern;
  /** A word that each use has, in lower case. */
  word: string;
}

function candidatesIn(file: string, rootDir: string): Candidate[] {
  const helpers = unlessBroken(() => readFeature(file, rootDir).scenarios.filter(isHelper));
  return helpers.map(({ title, line }) => {
    const words = title.toLowerCase().match(/(?<!\S)\p{L}+(?!\S)(?![^(]*\))/gu) ?? [];
    const [word = ""] = words.sort((a, b) => b.length - a.length);
    return { file, line, pattern: behatPattern(title), word };
  });
}

/** Yields the place of each one that is used. Only files that may use one are parsed. */
export function* usedGherkinSteps(project: ProjectText): Generator<{ file: string; line: number }> {
  const { stepFeatures, settings } = project.files;
  const unused = new Set(stepFeatures.flatMap((file) => candidatesIn(file, settings.rootDir)));
  const isOverridden = lazy(() => strongerSteps(project.code));
  function* usedBy(written: string[]): Generator<Candidate> {
    for (const text of written.map((each) => each.replace(PREFIX, "")))
      for (const candidate of unused)
        if (candidate.pattern.match(text) && !isOverridden()(text)) {
          unused.delete(candidate);
          yield candidate;
        }
  }
  if (unused.size > 0) yield* usedBy(stepsOutsideFeatures(project));
  for (const file of project.featureFiles) {
    if (unused.size === 0) return;
    const source = project.sourceOf(file).toLowerCase();
    // A data file can fill in any word.
    if (source.includes("@file:") || [...unused].some(({ word }) => source.includes(word)))
      yield* usedBy(project.stepsIn(file));
  }
}
