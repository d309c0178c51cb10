// When `within` tries again, on a clock that only its own pauses move. e2e/within.test.ts has the step.
import timers from "node:timers/promises";
import { engine } from "../support/engine";

const { pollFor, waitFor } = engine<Record<string, CallableFunction>>("steps/flow/polling");
const { RequestFailure } = engine<typeof import("../../src/http/messages")>("http/messages");

let now: number;
let pauses: number[];

beforeEach(() => {
  [now, pauses] = [5000, []];
  jest.spyOn(performance, "now").mockImplementation(() => now);
  jest.spyOn(timers, "setTimeout").mockImplementation(async (ms) => {
    if (pauses.push(Math.round(ms!)) > 99) throw new Error("It never gives up.");
    now += ms!;
  });
});
afterEach(() => jest.restoreAllMocks());

const request = { method: "get", url: "http://api.test/" };
const failing = () => Promise.reject(new Error("Not yet."));

function newState(more: object = {}) {
  const latest = { request, exchange: { response: { request, status: 200 } } };
  const listeners: ((response: object) => void)[] = [];
  return {
    latest,
    deadline: undefined,
    requireLatest: () => latest,
    host: { markSnapshots: () => () => undefined },
    watching: (listener, work) => (listeners.push(listener), work()),
    send: jest.fn(async () => listeners[0](latest.exchange.response)),
    ...more,
  };
}

test("the pauses grow by half, up to a second, and the last ends with the time", async () => {
  await expect(waitFor(newState(), 4, failing)).rejects.toThrow(
    "Still failing after 11 tries in 4 seconds. The last time:\nNot yet.",
  );
  expect(pauses).toEqual([50, 75, 113, 169, 253, 380, 570, 854, 1000, 537]);
});

test("requests come closer together at the end, and none is sent in the last 20 ms", async () => {
  const state = newState();
  await pollFor(state, 0.21, failing).catch(() => undefined);
  expect(pauses).toEqual([50, 75, 43, 21, 11]);
  expect(state.send).toHaveBeenCalledTimes(5);
});

test("with no time, it tries once", async () => {
  await expect(waitFor(newState(), 0, failing)).rejects.toThrow("after 1 try in 0 seconds.");
});

test("an outer within limits it, and has its own time afterwards", async () => {
  const state = newState({ deadline: now + 60 });
  await waitFor(state, 9, failing).catch(() => undefined);
  expect([pauses, state.deadline]).toEqual([[50, 10], 5060]);
});

test("its checks know its deadline, and later steps have none", async () => {
  const state = newState();
  const seen = [];
  await waitFor(state, 2, async () => seen.push(state.deadline));
  expect([...seen, state.deadline]).toEqual([7000, undefined]);
});

test("a request without a response is sent again, with no check in between", async () => {
  const state = newState();
  state.send.mockRejectedValueOnce(new RequestFailure(request as never, "it was refused"));
  const check = jest.fn().mockImplementationOnce(failing);
  await pollFor(state, 9, check);
  expect([state.send.mock.calls.length, check.mock.calls.length]).toEqual([2, 2]);
});

test("any other error of a request ends it", async () => {
  const state = newState({ send: () => Promise.reject(new Error("A hook has failed.")) });
  await expect(pollFor(state, 9, failing)).rejects.toThrow(/^A hook has failed\.$/);
});

test.each([
  [1000, undefined],
  [1250, "The response that passes came after 1.25 seconds, which is not within 1 second."],
])("a response after %i ms of one second gives the failure %j", async (ms, message) => {
  const state = newState();
  const check = () => ((now += ms), state.send());
  expect(await waitFor(state, 1, check).catch((error) => error.message)).toBe(message);
});
