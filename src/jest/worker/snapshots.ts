import type { TestResult } from "@jest/test-result";
import type { SnapshotState } from "jest-snapshot";
import type { Host } from "./host";

/** Makes the snapshots of a file the ones that `toMatchSnapshot` uses. */
export async function openSnapshots(
  host: Host,
  core: string,
  file: string,
): Promise<SnapshotState> {
  const { runtime, config, globalConfig } = host;
  const jestSnapshot = runtime.requireInternalModule<typeof import("jest-snapshot")>(
    core,
    "jest-snapshot",
  );
  const load = runtime.requireModule.bind(runtime);
  const resolver = await jestSnapshot.buildSnapshotResolver(config, load as never);
  const snapshotState = new jestSnapshot.SnapshotState(resolver.resolveSnapshotPath(file), {
    expand: globalConfig.expand,
    updateSnapshot: globalConfig.updateSnapshot,
    prettierPath: config.prettierPath,
    rootDir: config.rootDir,
    snapshotFormat: config.snapshotFormat,
  });
  host.circus?.jest.expect.setState({ snapshotState, testPath: file } as object);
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
