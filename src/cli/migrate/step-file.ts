// Decides what of the project's PHP must be written again, and says so.
import { oddCharacterHints } from "../../dsl/suggestions";
import { count, firstLines, indent } from "../../text/words";
import { placeOfFinding, type StepUse, type Survey } from "../survey";
import { methodsOf, type Context } from "./contexts";
import { HELPER_METHODS, isKnownExtension } from "./extensions";
import {
  hooksOf,
  hookStubs,
  isIdle,
  resetsDatabase,
  titleOfHook,
  type PhpHook,
} from "./hook-stubs";
import { annotatedSteps, overridingSteps, type PhpStep } from "./php-steps";
import type { SuitePlan } from "./plan";
import type { Project } from "./project";
import { isLogin, stepStubs, type StepStub } from "./step-stubs";
import type { Stub } from "./stub";

export const STEP_FILE = "features/steps/from-behat.ts";
const SHOWN = 10;

const contextsIn = (suites: SuitePlan[]): Context[] => [
  ...new Map(suites.flatMap(({ contexts }) => contexts).map((each) => [each.name, each])).values(),
];

const answers = ({ pattern }: PhpStep | StepStub, text: string): boolean =>
  pattern.regExp().test(text);

/** Adds a heading with its lines, if there are any. */
function list(to: Set<string>, heading: string, lines: string[]): void {
  if (lines.length > 0) to.add(`${heading}\n${indent([...new Set(lines)].join("\n"))}`);
}

export class StepFilePlan {
  private readonly contexts: Context[];
  private readonly builtInUses: StepUse[];

  /** `usual` are the suites of the default profile, and `suites` those of all. */
  constructor(
    private readonly project: Project,
    private readonly usual: SuitePlan[],
    suites: SuitePlan[],
    private readonly survey: Survey,
  ) {
    this.contexts = contextsIn(suites);
    this.builtInUses = survey.matched.filter(({ match }) => match.definition.origin);
  }

  /** `existing` is the step file of an earlier run. What that holds is not asked for again. */
  stubs(existing = ""): Stub[] {
    const steps = this.steps();
    const hooks = this.hooks(existing);
    this.nameOtherCode();
    return [...hooks, ...steps];
  }

  private steps(): Stub[] {
    const { contexts: known, todo } = this.project;
    const overriding = overridingSteps(this.contexts);
    // A class that no suite names may still be reached in a way that cannot be seen from here.
    const ofSuites = annotatedSteps(methodsOf(this.contexts));
    const ofOthers = annotatedSteps(known.classes.flatMap(({ methods }) => methods));
    const overridden = this.builtInUses.filter(({ text }) =>
      overriding.some((php) => answers(php, text)),
    );
    const missing = this.survey.undefined.map((use) => ({ ...use, text: use.error.text }));
    const phpSteps = [...overriding, ...ofSuites, ...ofOthers];
    // PHP that writes to a database does more than its wording says, such as hashing a password.
    const rewritten = this.survey.unconfigured
      .map((use) => ({ ...use, text: use.match.text }))
      .filter(({ text }) => phpSteps.some((php) => answers(php, text)));
    const stubs = stepStubs([...overridden, ...missing, ...rewritten], phpSteps);

    this.listSteps(stubs, overridden);
    this.listUnconfigured(stubs);
    for (const use of missing) {
      const hints = oddCharacterHints(use.text);
      if (hints.length === 0 || stubs.some((stub) => answers(stub, use.text))) continue;
      for (const hint of hints) todo.add(`Mend ${placeOfFinding(use)}: ${hint}`);
    }
    this.listReplaced(ofSuites, stubs);
    return stubs;
  }

  private listSteps(stubs: StepStub[], overridden: StepUse[]): void {
    const { todo } = this.project;
    const unwritten = stubs.filter(({ isWritten }) => !isWritten);
    const titles = firstLines(
      unwritten.map(({ title }) => title),
      SHOWN,
    );
    list(
      todo,
      `Fill in ${count(unwritten.length, "step")} in ${STEP_FILE}. Each fails until you do:`,
      titles,
    );

    const describe = ({ title, pattern, php }: StepStub): string => {
      const uses = overridden.filter(({ text }) => pattern.regExp().test(text));
      const scenarios = new Set(uses.map(({ scenario }) => scenario)).size;
      return `${title}  (${php?.method.label} at ${php?.place}, in ${count(scenarios, "scenario")})`;
    };
    list(
      todo,
      "Of those, these override a step of a Behat extension, so the built-in one would mean something else:",
      unwritten.filter(({ php }) => php?.overrides).map(describe),
    );
    list(
      todo,
      'These use php-matcher, and now call "the JSON should match:". Check that the PHP beside them did no more:',
      stubs
        .filter(({ isWritten }) => isWritten)
        .map(({ title, php }) => `${title}  (${php?.place})`),
    );
    const builtIn = this.survey.matched.map(({ match }) => match.definition.pattern);
    const logins = [...stubs.map(({ pattern }) => pattern), ...new Set(builtIn)].filter(isLogin);
    list(
      todo,
      'Name your users in the "users" option, and the built-in "I am logged in as :name" can do the work of:',
      logins.map(({ source }) => source),
    );
  }

  private listUnconfigured(stubs: StepStub[]): void {
    const { unconfigured } = this.survey;
    for (const option of new Set(unconfigured.map((use) => use.option))) {
      const own = unconfigured.filter((use) => use.option === option);
      const describe = ({ match }: (typeof own)[number]): string => {
        const stub = stubs.find((each) => answers(each, match.text));
        return stub ? `${stub.title}  (if you delete its stub)` : match.definition.pattern.source;
      };
      list(
        this.project.todo,
        `With the "${option}" option, built-in steps can do the work of:`,
        own.map(describe),
      );
    }
  }

  private listReplaced(phpSteps: PhpStep[], stubs: StepStub[]): void {
    const texts = [...new Set(this.builtInUses.map(({ text }) => text))];
    const stillBuiltIn = texts.filter((text) => !stubs.some((stub) => answers(stub, text)));
    const replaced = phpSteps.filter((php) => stillBuiltIn.some((text) => answers(php, text)));
    const named = new Set(replaced.map(({ pattern, place }) => `${pattern.source} (${place})`));
    if (named.size === 0) return;
    this.project.todo.add(
      `Built-in steps take the place of these PHP ones. Check that they did the same: ${[...named].join("; ")}`,
    );
  }

  private hooks(existing: string): Stub[] {
    const { todo, notes } = this.project;
    const hooksIn = (contexts: Context[]): PhpHook[] => hooksOf(methodsOf(contexts));
    const has = (hooks: PhpHook[], hook: PhpHook): boolean =>
      hooks.some(({ place }) => place === hook.place);
    const usual = hooksIn(contextsIn(this.usual));
    const scopeOf = (hook: PhpHook): string | undefined => {
      const suites = this.usual.filter(({ contexts }) => has(hooksIn(contexts), hook));
      if (suites.length === this.usual.length) return undefined;
      return `In Behat it ran only in the suites: ${suites.map(({ name }) => name).join(", ")}`;
    };
    const isNew = ({ method }: PhpHook): boolean => !existing.includes(`${method.label},`);
    const stubs = hookStubs(
      usual.filter((hook) => !isIdle(hook) && isNew(hook)),
      scopeOf,
    );

    list(
      todo,
      `Fill in or delete these hooks and transforms in ${STEP_FILE}. Until then, each fails wherever it runs:`,
      stubs.map(({ title }) => title),
    );
    list(
      todo,
      'Set the "database" option, which resets the database before each scenario, and delete the stubs of:',
      usual.filter((hook) => resetsDatabase(hook) && isNew(hook)).map(titleOfHook),
    );
    list(
      todo,
      "These hooks run only in other profiles, and have no stub:",
      hooksIn(this.contexts)
        .filter((hook) => !has(usual, hook) && !isIdle(hook))
        .map(titleOfHook),
    );
    list(
      notes,
      "These hooks need no stub, as they are empty or only look up other contexts or the feature:",
      usual.filter(isIdle).map(titleOfHook),
    );
    return stubs;
  }

  private nameOtherCode(): void {
    const { todo } = this.project;
    const extending = this.contexts.filter(({ library = "" }) => isKnownExtension(library));
    list(
      todo,
      "These methods change how an extension's steps work. Do the same with BeforeRequest, defineMatcher or the options:",
      methodsOf(extending)
        .filter(({ name }) => HELPER_METHODS.test(name))
        .map(({ label, place }) => `${label} at ${place}`),
    );
    const isForeign = (name: string): boolean =>
      name !== "FeatureContext" && !isKnownExtension(name);
    list(
      todo,
      "These contexts are not in the project, so their hooks and transforms were not read:",
      this.contexts.flatMap(({ library }) => library ?? []).filter(isForeign),
    );
  }
}
