import vm from "node:vm";
import type { Difference, Verdict } from "../../../src/assertions/verdict";
import { HeaderList } from "../../../src/http/headers";
import { HttpResponse } from "../../../src/http/messages";
import { parseJson } from "../../../src/json/parse";

export const json = parseJson;

export const node = (text: string) => ({ name: "the node", value: json(text) });

export const headers = (...lines: string[]) =>
  new HeaderList(lines.map((line) => line.split(/: (.*)/s, 2) as [string, string]));

export const response = (body: string | Buffer, ...headerLines: string[]) =>
  new HttpResponse({
    status: 200,
    statusText: "OK",
    headers: headers(...headerLines),
    bytes: Buffer.from(body),
    durationMs: 1,
    request: { method: "GET", url: "http://api.test/", headers: headers() },
  });

export const lines = (differences: readonly Difference[]) =>
  differences.map(({ path, message }) => `${path}: ${message}`);

export function expectHolds(verdict: Verdict, message: string) {
  expect([verdict.holds, verdict.explain()]).toEqual([true, message]);
}

export function expectFails(verdict: Verdict, message: string) {
  expect([verdict.holds, verdict.explain()]).toEqual([false, message]);
}

/** Unlike `toThrow`, it compares the whole message. */
export function expectError(check: () => unknown, message: string) {
  expect(check).toThrow(expect.objectContaining({ message }));
}

/** Jest's sandbox cannot load a package that is an ES module only, so Node loads it instead. */
export async function provideEsModule(name: string) {
  const { createRequire } = vm.runInThisContext("process").getBuiltinModule("node:module");
  const nativeImport = createRequire(__filename)("./native-import.cjs");
  const module = await nativeImport(name);
  jest.doMock(name, () => ({ ...module, __esModule: true }), { virtual: true });
}
