import type {
  SerializableError,
  Test,
  TestCaseResult,
  TestEvents,
  TestResult,
} from "@jest/test-result";
import type { Config } from "@jest/types";
import { count } from "../../text/words";
import { addFailure, bailsOut, unskipIfFailed } from "../internals/results";
import { NO_SCENARIOS } from "../protocol";
import { isFeature } from "../test-files";
import { LiveCount } from "./live-count";
import type { RunListener } from "./phase";
import type { Project } from "./project";

export type Emit = <Name extends keyof TestEvents>(
  name: Name,
  event: TestEvents[Name],
) => Promise<void>;

export interface RunEnd {
  /** Why the run fails though none of its files does. */
  judge(): string[];
  /** Stops the servers and writes the reports of a run that is cut short. */
  abandon(): Promise<void>;
}

const JESTS_REPORTERS = ["default", "summary", "github-actions"];

/** Jest's own reporters use news of single tests only for the status line of a terminal. */
export function reportsEachTest({ reporters = [] }: Config.GlobalConfig): boolean {
  return process.stdout.isTTY || reporters.some(([name]) => !JESTS_REPORTERS.includes(name));
}

/** Why Jest fails the run for this file, whatever its tests did. */
function faultOutsideTests(
  { testExecError, leaks, testResults, snapshot }: TestResult,
  { updateSnapshot }: Config.GlobalConfig,
): string | undefined {
  if (testExecError) return testExecError.stack || testExecError.message;
  if (leaks) return "The file leaks memory.";
  if (testResults.length === 0) return "The file has no test.";
  if (snapshot.unchecked === 0 || updateSnapshot === "all") return undefined;
  return `The file has ${count(snapshot.unchecked, "obsolete snapshot")}, which jest -u removes.`;
}

const hasSkippedTests = ({ testResults }: TestResult): boolean =>
  testResults.some(({ status, title }) => status === "pending" && title !== NO_SCENARIOS);

/** Passes each result on to Jest, and notes what the end of the run needs to know. */
export class Progress implements RunListener {
  private readonly liveCount?: LiveCount;
  private filesLeft: number;
  private failedTests = 0;
  private isOver = false;

  constructor(
    private readonly projects: Project[],
    private readonly globalConfig: Config.GlobalConfig,
    private readonly emit: Emit,
    private readonly end: RunEnd,
    serial: boolean,
  ) {
    this.filesLeft = projects.flatMap(({ tests }) => tests).length;
    if (serial && process.stdout.isTTY) this.liveCount = new LiveCount();
  }

  async start(test: Test): Promise<void> {
    const shown = (isFeature(test.path) && this.liveCount?.label(test)) || test;
    await this.tell("test-file-start", [shown]);
  }

  async startCase(event: TestEvents["test-case-start"]): Promise<void> {
    await this.tell("test-case-start", event);
  }

  async endCase(file: string, result: TestCaseResult): Promise<void> {
    this.liveCount?.add(result);
    await this.tell("test-case-result", [file, result]);
  }

  async fail(test: Test, error: SerializableError): Promise<void> {
    this.filesLeft--;
    this.noteFailure(test, error.message, true);
    await this.tell("test-file-failure", [test, error]);
  }

  async succeed(test: Test, result: TestResult): Promise<void> {
    if (this.isOver) return;
    this.note(test, result);
    // Jest knows no way to fail a run but a failed file, and has counted its files already.
    if (--this.filesLeft === 0 && this.projects.every(({ failures }) => failures.size === 0))
      for (const message of this.end.judge())
        addFailure(result, { message, stack: "" }, test.context.config, `  ● ${message}\n`);
    unskipIfFailed(result);
    this.isOver = bailsOut(this.failedTests, this.globalConfig);
    if (this.isOver) await this.end.abandon();
    await this.emit("test-file-success", [test, result]);
  }

  private note(test: Test, result: TestResult): void {
    this.failedTests += result.numFailingTests;
    const fault = faultOutsideTests(result, this.globalConfig);
    if (fault !== undefined) this.noteFailure(test, fault, true);
    else if (result.numFailingTests > 0) this.noteFailure(test, result.failureMessage ?? "", false);
    else if (!hasSkippedTests(result)) this.projectOf(test)?.passedFiles.add(test.path);
  }

  private projectOf({ context }: Test): Project | undefined {
    return this.projects.find((each) => each.context === context);
  }

  private noteFailure(test: Test, message: string, isOutsideTests: boolean): void {
    this.projectOf(test)?.failures.set(test.path, { message, isOutsideTests });
  }

  private readonly tell: Emit = async (name, event) => {
    if (!this.isOver) await this.emit(name, event);
  };
}
