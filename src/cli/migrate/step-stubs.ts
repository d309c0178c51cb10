import type { StepPattern } from "../../dsl/patterns";
import { generalise, keywordOf, oddCharacterHints, snippetFor, stub } from "../../dsl/suggestions";
import { PatternReader } from "../../dsl/user-patterns";
import type { StepUse } from "../survey";
import { isPatternCheck, type PhpStep } from "./php-steps";
import { comment, phpComment, type Stub } from "./stub";

export interface StepStub extends Stub {
  pattern: StepPattern;
  php?: PhpStep;
  /** It needs no filling in. */
  isWritten?: boolean;
}

/** What cannot name a parameter in a module, and what a stub uses itself. */
const RESERVED = new Set(
  `api docString table Error arguments eval await yield break case catch class const continue
  debugger default delete do else enum export extends false finally for function if implements
  import in instanceof interface let new null package private protected public return static super
  switch this throw true try typeof var void while with`.split(/\s+/),
);

const LOGS_IN =
  /\b(log(s|ged)? ?in|sign(s|ed)? ?in|authenticated?) as\b|\bis (authenticated|logged in)\W*$/i;
const USERS_ADVICE =
  'The "users" option logs users in. With it, this is: await step(`I am logged in as "${name}"`)';

export const isLogin = ({ source }: StepPattern): boolean =>
  LOGS_IN.test(source) && !/\bshould\b/.test(source);

/** The names in the pattern, or else those of the PHP method. */
function parametersOf({ pattern, method }: PhpStep): string[] {
  const ofMethod = method.parameters.filter(({ type }) => !/^(PyString|Table)Node$/.test(type));
  const taken = new Set(RESERVED);
  return pattern.names.map((named, index) => {
    let name = named ?? ofMethod[index]?.name ?? `argument${index + 1}`;
    if (!/^[A-Za-z_]\w*$/.test(name)) name = `argument${index + 1}`;
    while (taken.has(name)) name += "Text";
    taken.add(name);
    return `${name}: string`;
  });
}

function adviceOn(php: PhpStep): (string | undefined)[] {
  const override = `It replaces a step of ${php.overrides}. Here, step() with the same sentence runs the built-in one.\nDelete this stub if the built-in step will do.`;
  return [php.overrides && override, isLogin(php.pattern) ? USERS_ADVICE : undefined];
}

function fromPhp(php: PhpStep, patternCode: string, { step }: StepUse): StepStub {
  const { keyword, pattern, method } = php;
  const common = { definer: keyword, title: pattern.source, pattern, php };
  if (step.docString !== undefined && isPatternCheck(php)) {
    const code = `${keyword}(${patternCode}, ({ step, docString }) => step("the JSON should match:", docString));`;
    return { ...common, isWritten: true, code: `${phpComment(method)}\n${code}` };
  }
  const code = stub(keyword, patternCode, step, parametersOf(php));
  return { ...common, code: `${phpComment(method, ...adviceOn(php))}\n${code}` };
}

function fromText(use: StepUse, php: PhpStep | undefined): StepStub {
  const { text, scenario, step, file, line } = use;
  const keyword = php?.keyword ?? keywordOf(scenario, step);
  const pattern = new PatternReader().read(generalise(text).pattern);
  const advice = isLogin(pattern) ? USERS_ADVICE : undefined;
  const heading = php ? phpComment(php.method, advice) : comment(`Used at ${file}:${line}`, advice);
  const code = `${heading}\n${snippetFor({ ...step, text }, keyword)}`;
  return { definer: keyword, title: pattern.source, pattern, php, code };
}

/** One stub for each kind of step among these uses. */
export function stepStubs(uses: StepUse[], phpSteps: PhpStep[]): StepStub[] {
  // A stub for 1.5 also takes 2, so it must come first or the two would be ambiguous.
  const fractions = ({ text }: StepUse): number => text.match(/\d\.\d/g)?.length ?? 0;
  const stubs: StepStub[] = [];
  const seen = new Set<string>();
  for (const use of uses.toSorted((a, b) => fractions(b) - fractions(a))) {
    if (seen.has(use.text)) continue;
    seen.add(use.text);
    const takesIt = ({ pattern }: { pattern: StepPattern }): boolean =>
      pattern.regExp().test(use.text);
    if (stubs.some(takesIt)) continue;
    const php = phpSteps.find(takesIt);
    if (php?.code) stubs.push(fromPhp(php, php.code, use));
    else if (php || oddCharacterHints(use.text).length === 0) stubs.push(fromText(use, php));
  }
  return stubs;
}
