// Events of our own from a worker to the main process. Jest passes on an event of any name.
//
// Upstream: `sendMessageToJest` in packages/jest-runner/src/{index,testWorker}.ts. Read in 29.7.0,
// 30.0.0, 30.4.2 and 30.5.2.
import type { TestFileEvent } from "@jest/test-result";
import type JestRunner from "jest-runner";
import type { FileEvent } from "../protocol";

const FILE_EVENT = "behat-api-jest-file";

export async function sendFileEvent(send: TestFileEvent | undefined, event: FileEvent) {
  await send?.(FILE_EVENT as never, [event] as never);
}

export function onFileEvent(runner: JestRunner, handle: (event: FileEvent) => Promise<void>): void {
  runner.on(FILE_EVENT as never, ([event]: [FileEvent]) => handle(event));
}
