// Jest's fake timers in one sandbox: getting past them, and undoing what a file did to them.
//
// Upstream: packages/jest-fake-timers/src/{modern,legacy}FakeTimers.ts. Read in 29.7.0, 30.0.0,
// 30.4.2 and 30.5.2.
import type { JestEnvironment } from "@jest/environment";
import type { Config } from "@jest/types";

type Place = [owner: Record<string, unknown>, name: string];

const TIMERS = ["Timeout", "Interval", "Immediate"].flatMap((kind) => [
  `set${kind}`,
  `clear${kind}`,
]);

const isFaking = (timers: object | null): boolean =>
  Boolean((timers as { _fakingTime?: boolean } | null)?._fakingTime);

export class FakeTimers {
  /** Each function that schedules work, as it was before Jest could fake it. `Date` is not one. */
  private readonly real: [...Place, real: unknown][];
  private options?: Config.FakeTimersConfig;

  constructor(private readonly environment: JestEnvironment) {
    const { global, fakeTimersModern: modern } = environment;
    const places = [...TIMERS, "queueMicrotask"].map((name): Place => [global, name]);
    places.push([global.process as never, "nextTick"]);
    this.real = places.map(([owner, name]) => [owner, name, owner[name]]);
    if (!modern) return;
    const useFakeTimers = modern.useFakeTimers.bind(modern);
    modern.useFakeTimers = (options) => useFakeTimers((this.options = options));
  }

  /** The fake clock keeps its time and its timers, and is back afterwards. */
  async withRealTimers<Result>(work: () => Promise<Result>): Promise<Result> {
    const { fakeTimersModern: modern, fakeTimers: legacy } = this.environment;
    if (!isFaking(modern) && !isFaking(legacy)) return work();
    const swaps = this.real.map(([owner, name, real]) => ({
      owner,
      name,
      real,
      fake: owner[name],
    }));
    for (const { owner, name, real } of swaps) owner[name] = real;
    try {
      return await work();
    } finally {
      const isStillFaking = isFaking(modern) || isFaking(legacy);
      for (const { owner, name, real, fake } of swaps)
        if (isStillFaking && owner[name] === real) owner[name] = fake;
    }
  }

  /** Returns the way to make the timers real again, or fake and at this time, as they are now. */
  checkpoint(): () => void {
    const { fakeTimersModern: modern, fakeTimers: legacy } = this.environment;
    if (!modern || !legacy) return () => undefined;
    const { options } = this;
    const wasLegacy = isFaking(legacy);
    const time = isFaking(modern) ? modern.now() : undefined;
    return () => {
      if (isFaking(legacy) && !wasLegacy) legacy.useRealTimers();
      if (time === undefined) modern.useRealTimers();
      else {
        if (!isFaking(modern) || this.options !== options) modern.useFakeTimers(options);
        modern.setSystemTime(time);
      }
      if (wasLegacy && !isFaking(legacy)) legacy.useFakeTimers();
    };
  }
}
