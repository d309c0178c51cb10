// The snapshots of one file: opened and saved as Jest does, and filed under keys that we choose.
//
// Upstream: packages/jest-snapshot/src/{State,index}.ts, and
// jest-circus/src/legacy-code-todo-rewrite/{jestAdapter,jestAdapterInit}.ts. Read in 29.7.0,
// 30.0.0, 30.4.2 and 30.5.2.
import type { TestResult } from "@jest/test-result";
import type { Config } from "@jest/types";
import type { SnapshotState } from "jest-snapshot";
import { lazy } from "../../util/memoize";
import { unsupportedJest } from "./assumptions";
import type { JestTest } from "./circus-test";
import type { Host } from "./host";
import type { Expect } from "./test-scope";

interface Hidden {
  /** The number of the last snapshot of each name. */
  _counters: Map<string, number>;
  /** The serialized snapshots, by "name number". */
  _snapshotData: Record<string, string>;
}

/** Makes the snapshots of a file the ones that `toMatchSnapshot` uses. */
export async function openSnapshots(
  { runtime, config, globalConfig, circus }: Host,
  core: string,
  file: string,
  updateSnapshot: Config.SnapshotUpdateState = globalConfig.updateSnapshot,
): Promise<SnapshotState> {
  const jestSnapshot = runtime.requireInternalModule<typeof import("jest-snapshot")>(
    core,
    "jest-snapshot",
  );
  const load = runtime.requireModule.bind(runtime);
  const resolver = await jestSnapshot.buildSnapshotResolver(config, load as never);
  const snapshotState = new jestSnapshot.SnapshotState(resolver.resolveSnapshotPath(file), {
    expand: globalConfig.expand,
    updateSnapshot,
    prettierPath: config.prettierPath,
    rootDir: config.rootDir,
    snapshotFormat: config.snapshotFormat,
  });
  const state = { snapshotState, testPath: file, currentTestName: undefined };
  circus?.jest.expect.setState(state as object);
  return snapshotState;
}

/** Writes the snapshot file, and gives the counts that Jest reports. */
export function saveSnapshots(state: SnapshotState, result: TestResult): TestResult["snapshot"] {
  // A test that did not run to its end says nothing about which of its snapshots are obsolete.
  for (const { fullName, status } of result.testResults)
    if (status !== "passed") state.markSnapshotsAsCheckedForTest(fullName);
  const uncheckedKeys = [...state.getUncheckedKeys()];
  state.removeUncheckedKeys();
  const fileDeleted = state.save().deleted;
  const { added, matched, unmatched, updated } = state;
  const unchecked = fileDeleted ? 0 : uncheckedKeys.length;
  return { added, matched, unmatched, updated, fileDeleted, unchecked, uncheckedKeys };
}

/** Chooses the key of each snapshot that a test takes. */
export interface SnapshotKeys {
  /** Undefined leaves the test's snapshots to Jest. */
  nameOf(test: JestTest): string | undefined;
  /** `name` is the test's, and may end in the hint that the matcher was given. */
  nextNumber(test: JestTest, name: string): number;
  onMismatch(test: JestTest): void;
}

/** Jest 30 escapes the line breaks of a key, and Jest 29 does not. */
const oneLine = (name: string): string => name.replaceAll("\r", "\\r").replaceAll("\n", "\\n");

/** The snapshots of the file that is running. */
export class FileSnapshots {
  private readonly state: SnapshotState;
  private restore = (): void => undefined;

  constructor(
    private readonly host: Host,
    private readonly expect: Expect,
  ) {
    this.state = (
      this.expect.getState() as unknown as { snapshotState: SnapshotState }
    ).snapshotState;
  }

  get runningTest(): JestTest | undefined {
    return this.host.runningTest;
  }

  private get hidden(): Hidden {
    return this.state as unknown as Hidden;
  }

  /** Read before the first snapshot is taken. */
  private readonly stored = lazy(() => {
    const byName = new Map<string, string[]>();
    for (const [key, text] of Object.entries(this.hidden._snapshotData)) {
      const [, name = key, number = 1] = /^(.*) (\d+)$/.exec(oneLine(key)) ?? [];
      byName.set(name, Object.assign(byName.get(name) ?? [], { [Number(number) - 1]: text }));
    }
    return byName;
  });

  /** The names in the snapshot file, as it was before this run. */
  storedNames(): string[] {
    return [...this.stored().keys()];
  }

  countOf(name: string): number {
    return this.stored().get(oneLine(name))?.length ?? 0;
  }

  /** The string that a snapshot was taken of, unless this run replaces it. */
  storedString(name: string, number: number): string | undefined {
    if (this.host.globalConfig.updateSnapshot === "all") return undefined;
    const serialized = this.stored().get(oneLine(name))?.[number - 1] ?? "";
    const text = /^\n?"([^]*)"\n?$/.exec(serialized)?.[1];
    return this.host.config.snapshotFormat.escapeString ? text?.replace(/\\(["\\])/g, "$1") : text;
  }

  /** From now on, until `release`, every snapshot matcher uses these keys. */
  control(keys: SnapshotKeys): void {
    const { expect, state, host } = this;
    const { match, fail } = state;
    const { currentConcurrentTestName: jests } = expect.getState();
    const ours = (): string | undefined => host.runningTest && keys.nameOf(host.runningTest);
    const setNumber = (name: string): number | undefined => {
      const number = ours() && keys.nextNumber(host.runningTest as JestTest, name);
      if (number) this.hidden._counters.set(name, number - 1);
      return number || undefined;
    };
    this.stored();
    expect.setState({ currentConcurrentTestName: () => ours() ?? jests?.() });
    state.match = (call) => {
      const number = setNumber(call.testName);
      const result = match.call(state, call);
      if (number === undefined) return result;
      if (result.count !== number || !call.testName.startsWith(ours() as string))
        throw unsupportedJest("the keys of snapshots cannot be chosen");
      if (!result.pass) keys.onMismatch(host.runningTest as JestTest);
      return result;
    };
    // It is called in place of `match` if a property matcher has failed.
    state.fail = (name, ...rest) => {
      if (setNumber(name)) keys.onMismatch(host.runningTest as JestTest);
      return fail.call(state, name, ...rest);
    };
    this.restore = () => expect.setState({ currentConcurrentTestName: jests });
  }

  /** A mismatch that is counted fails the run, even if its test has passed. */
  forgetMismatches(count: number): void {
    this.state.unmatched -= count;
  }

  /** Keeps the snapshots of these names from being obsolete, and ends `control`. */
  release(namesToKeep: Iterable<string>): void {
    this.restore();
    // A retry takes off the mismatches of its test, also those that were forgotten already.
    this.state.unmatched = Math.max(this.state.unmatched, 0);
    for (const name of namesToKeep) this.state.markSnapshotsAsCheckedForTest(name);
  }
}
