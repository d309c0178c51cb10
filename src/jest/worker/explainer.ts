import path from "node:path";
import { Failure, messageOf, userFrames } from "../../errors/failure";
import type { Feature, Scenario } from "../../gherkin/feature";
import { forDisplay } from "../../output/terminal";
import type { Problem } from "../../runtime/outcome";
import { noteFeatureSecrets } from "../../runtime/step-secrets";
import { lazy } from "../../util/memoize";
import { noteConfigured } from "../hiding";
import type { JestSuite } from "./suites";

const failures = lazy(
  () => require("../../runtime/failure") as typeof import("../../runtime/failure"),
);
const rerun = lazy(() => require("./rerun") as typeof import("./rerun"));

const explained = new WeakSet<object>();
const uncaught = new WeakSet<object>();

/** Such an error may fail another scenario or file than its own, so its message must say so. */
export const noteUncaught = (error: unknown): void => void uncaught.add(Object(error) as object);

/** Words all that is shown of one feature file, without its secrets. */
export class Explainer {
  /** Needed only before something is shown. */
  readonly learnSecrets = lazy(() => {
    noteConfigured(this.suite.secrets, this.suite.settings);
    noteFeatureSecrets(this.feature, this.suite);
  });

  /** An example row can put a secret into its title. Titles are made before anything else is. */
  private readonly learnTitleSecrets = lazy(() => noteFeatureSecrets(this.feature, this.suite));

  constructor(
    private readonly feature: Feature,
    private readonly suite: JestSuite,
    private readonly configArguments: string[],
  ) {}

  titleOf({ title, isTitleFromRow, example }: Scenario): string {
    if (!isTitleFromRow || this.suite.settings.showSecrets) return title;
    this.learnTitleSecrets();
    const hidden = this.suite.secrets.hideAlways(title);
    if (hidden === title || !example?.fromFile) return hidden;
    // The rows of a data file share their line, and may have differed only in the secret.
    const place = `(${path.posix.basename(example.fromFile.place)})`;
    return hidden.endsWith(place) ? hidden : `${hidden} ${place}`;
  }

  print(text: string, line: number): void {
    const { suite, feature } = this;
    this.learnSecrets();
    suite.print(forDisplay(text, suite.secrets), { file: feature.file, line });
  }

  failureFor(problems: Problem[], scenario?: Scenario, log?: string): Failure {
    const { feature, suite, configArguments: args } = this;
    this.learnSecrets();
    const rerunCommand = scenario && rerun().rerunCommand(feature, scenario, suite, args);
    const scene = { feature, scenario, suite, rerunCommand, log };
    const failure = failures().failureFor(problems, scene);
    explained.add(failure);
    return failure;
  }

  /**
   * An error that Jest has noted. It is ours, or it comes from Jest's own hooks, from
   * `expect.assertions` or from nowhere. Jest keeps most beside the place where their hook or test
   * was defined.
   */
  adopt(noted: unknown, scenario?: Scenario): Failure {
    const [thrown, origin] = (Array.isArray(noted) ? noted : [noted]) as [unknown, Error?];
    if (explained.has(thrown as object)) return thrown as Failure;
    // Jest notes a timeout as a string, and a failure of node:assert as a bare message.
    const isBare = typeof thrown === "string" || Object.keys(Object(thrown)).join() === "message";
    const error = isBare && !(thrown as Error).stack ? new Failure(messageOf(thrown)) : thrown;
    const [definedAt] = userFrames(origin?.stack).filter((frame) => !frame.includes(".feature:"));
    const stage = uncaught.has(thrown as object) ? "Code that nothing waited for" : undefined;
    return this.failureFor([{ error, stage, definedAt, earlier: [] }], scenario);
  }
}

export function failureToRead(error: unknown, file: string, suite: JestSuite): unknown {
  return failures().failureToRead(error, file, suite);
}
