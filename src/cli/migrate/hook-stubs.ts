import { readTagFilter } from "../../gherkin/tags";
import { regExpFrom } from "./php-steps";
import type { Annotation, PhpMethod } from "./php/classes";
import { failingBody, phpComment, type Stub } from "./stub";

export interface PhpHook extends Annotation {
  method: PhpMethod;
}

const DEFINERS: Record<string, string> = {
  BeforeSuite: "BeforeAll",
  BeforeFeature: "BeforeAll",
  BeforeScenario: "Before",
  BeforeStep: "BeforeStep",
  AfterStep: "AfterStep",
  AfterScenario: "After",
  AfterFeature: "AfterAll",
  AfterSuite: "AfterAll",
};

/** `$this->rest = $environment->getContext(…)`, which is how PHP contexts find one another. */
const WIRING =
  /^(\/\*[^]*?\*\/\s*)?\$[\w>-]+\s*=\s*\$\w+(->get(Environment|Context|Feature)\([^()]*\))*;?$/;

export const titleOfHook = ({ kind, argument, place }: PhpHook): string =>
  `${`${kind} ${argument}`.trim()} at ${place}`;

/** The hooks and transforms among these methods. */
export function hooksOf(methods: PhpMethod[]): PhpHook[] {
  return methods.flatMap((method) =>
    method.annotations
      .filter(({ kind }) => kind === "Transform" || kind in DEFINERS)
      .map((annotation) => ({ ...annotation, method })),
  );
}

export const isIdle = ({ method }: PhpHook): boolean =>
  method.statements.every((statement) => WIRING.test(statement));

const RESET =
  /\w+Purger\b|->purge\(|\b(drop|create)(Schema|Database)\(|\bSchemaTool\b|doctrine:(schema|fixtures|database):|\bTRUNCATE\s/i;

/** Whether the hook, or a method of its file that it calls, empties or rebuilds a database. */
export function resetsDatabase({ kind, method }: PhpHook): boolean {
  const called = Array.from(method.code.matchAll(/(?:\$this->|self::|static::)(\w+)\(/g), (call) =>
    new RegExp(`function\\s+${call[1]}\\s*\\([^]*?(?=\\bfunction\\s+\\w|$)`).exec(method.source),
  );
  return kind !== "Transform" && [method.code, ...called].some((code) => RESET.test(String(code)));
}

const DATABASE_ADVICE =
  'The "database" option resets the database before each scenario. With it, delete this.';

/** Behat takes a filter without an @ for a scenario's name. */
function isTagExpression(filter: string): boolean {
  try {
    readTagFilter(filter);
    return filter.includes("@");
  } catch {
    return false;
  }
}

function hookStub(hook: PhpHook, scope: string | undefined): Stub {
  const { kind, argument, method } = hook;
  const definer = DEFINERS[kind] ?? "Before";
  const hasTags = !definer.endsWith("All") && isTagExpression(argument);
  const advice = [
    kind.endsWith("Suite")
      ? `${definer} runs for each feature file. For once in a run, use Jest's globalSetup or globalTeardown.`
      : undefined,
    argument && !hasTags ? `In Behat it ran only for: ${argument}` : undefined,
    scope,
    resetsDatabase(hook) ? DATABASE_ADVICE : undefined,
  ];
  const tags = hasTags ? `${JSON.stringify(argument)}, ` : "";
  const code = `${definer}(${tags}async ({ api }) => ${failingBody("hook")});`;
  return { definer, title: titleOfHook(hook), code: `${phpComment(method, ...advice)}\n${code}` };
}

function transformPattern(written: string): RegExp | undefined {
  try {
    return /^\W\^?(row)?table:/.test(written) ? undefined : regExpFrom(written);
  } catch {
    return undefined;
  }
}

function transformStub(hook: PhpHook, index: number): Stub {
  const { argument, method } = hook;
  const title = titleOfHook(hook);
  const pattern = transformPattern(argument);
  if (pattern) {
    const code = `defineTransform(${String(pattern)}, (context, ...groups) => ${failingBody("transform")});`;
    const advice =
      "Return the string that replaces the match. If the PHP only changed the type, delete this.";
    return { definer: "defineTransform", title, code: `${phpComment(method, advice)}\n${code}` };
  }
  // defineTransform sees a value, and not the name or type of the argument that holds it.
  const target = argument === "" ? "its return type" : argument;
  const advice = `Behat ran it on each argument of ${target}. Call it in the steps that have one.`;
  const name = `transform${index + 1}`;
  const code = `export function ${name}(value: string): unknown ${failingBody("transform")}`;
  return { title, code: `${phpComment(method, advice)}\n${code}` };
}

/** `scopeOf` says in which suites a hook ran, if not in all. */
export function hookStubs(
  hooks: PhpHook[],
  scopeOf: (hook: PhpHook) => string | undefined,
): Stub[] {
  const starting = (prefix: string): PhpHook[] =>
    hooks.filter(({ kind }) => kind.startsWith(prefix));
  // After hooks run latest first here, and in their written order in Behat.
  const inOrder = [...starting("Before"), ...starting("After").toReversed()];
  return [
    ...inOrder.map((hook) => hookStub(hook, scopeOf(hook))),
    ...starting("Transform").map(transformStub),
  ];
}
