/**
 * Fakes `setTimeout`, `setInterval` and `Date`, and leaves alone what sockets and files need. It
 * reaches modules that are imported from src, and not those of `engine()`.
 */
export const fakeTimers = () =>
  jest.useFakeTimers({
    doNotFake: [
      "nextTick",
      "setImmediate",
      "clearImmediate",
      "queueMicrotask",
      "performance",
      "hrtime",
    ],
  });

afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});
