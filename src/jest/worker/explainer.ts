import { Failure, messageOf, userFrames } from "../../errors/failure";
import type { Feature, Scenario } from "../../gherkin/feature";
import { forDisplay } from "../../output/terminal";
import type { Problem } from "../../runtime/outcome";
import { noteFeatureSecrets } from "../../runtime/step-secrets";
import { lazy } from "../../util/memoize";
import { noteConfigured } from "../hiding";
import type { NotedError } from "../internals/circus-test";
import type { Host } from "../internals/host";
import type { JestSuite } from "./suites";

const failures = lazy(
  () => require("../../runtime/failure") as typeof import("../../runtime/failure"),
);
const rerun = lazy(() => require("./rerun") as typeof import("./rerun"));

const explained = new WeakSet<object>();

/** Words all that is shown of one feature file, without its secrets. */
export class Explainer {
  /** Needed only before something is shown. */
  readonly learnSecrets = lazy(() => {
    noteConfigured(this.suite.secrets, this.suite.settings);
    noteFeatureSecrets(this.feature, this.suite);
  });

  constructor(
    private readonly feature: Feature,
    private readonly suite: JestSuite,
    private readonly host: Host,
  ) {}

  print(text: string, line: number): void {
    const { suite, feature } = this;
    this.learnSecrets();
    suite.print(forDisplay(text, suite.secrets), { file: feature.file, line });
  }

  failureFor(problems: Problem[], scenario?: Scenario, log?: string): Failure {
    const { feature, suite } = this;
    const args = this.host.globalConfig.behatApi.configArguments;
    this.learnSecrets();
    const rerunCommand = scenario && rerun().rerunCommand(feature, scenario, suite, args);
    const scene = { feature, scenario, suite, rerunCommand, log };
    const failure = failures().failureFor(problems, scene);
    explained.add(failure);
    return failure;
  }

  /**
   * An error that Jest has noted. It is ours, or it comes from Jest's own hooks, from
   * `expect.assertions` or from nowhere.
   */
  adopt({ thrown, isBareMessage, definedAt: stack }: NotedError, scenario?: Scenario): Failure {
    if (explained.has(thrown as object)) return thrown as Failure;
    const error = isBareMessage ? new Failure(messageOf(thrown)) : thrown;
    const [definedAt] = userFrames(stack).filter((frame) => !frame.includes(".feature:"));
    // Such an error may fail another scenario or file than its own, so its message must say so.
    const stage = this.host.uncaught.has(thrown) ? "Code that nothing waited for" : undefined;
    return this.failureFor([{ error, stage, definedAt, earlier: [] }], scenario);
  }
}

export function failureToRead(error: unknown, file: string, suite: JestSuite): unknown {
  return failures().failureToRead(error, file, suite);
}
