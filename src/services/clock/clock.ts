// Makes `Date` stand still in a sandbox. Timers are left alone, so the app goes on working.
import { Failure } from "../../errors/failure";
import type { OpenService, ServiceSession } from "../../suite/open-service";

type Global = Pick<typeof globalThis, "Date">;

/** A change to `Date` that is in force. */
interface Hold {
  /** The `Date` that it works through. */
  date: DateConstructor;
  set(time: number): void;
  release(): void;
}

/** What Jest's fake timers put on their `Date`. */
interface FakeDate {
  clock?: { now: number; setSystemTime(time: number): void };
}

/** Under Jest's fake timers their clock is set, so that `jest.setSystemTime` goes on working. */
function holdFakeClock({ Date: date }: Global): Hold | undefined {
  const { clock } = date as FakeDate;
  if (!clock) return undefined;
  const before = clock.now;
  return {
    date,
    set: (time) => clock.setSystemTime(time),
    release: () => clock.setSystemTime(before),
  };
}

/** A proxy keeps `instanceof` and subclasses working, whether or not they are older than it. */
function holdRealClock(global: Global): Hold {
  const real = global.Date;
  const realNow = real.now;
  // The app may keep the proxy or `now` beyond the scenario, and must get the real time then.
  let time: number | undefined;
  const now = (): number => time ?? realNow();
  const date = new Proxy(real, {
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length > 0 ? args : [now()], newTarget) as object,
    apply: () => new real(now()).toString(),
  });
  real.now = now;
  global.Date = real.prototype.constructor = date;
  return {
    date,
    set: (instant) => (time = instant),
    release() {
      time = undefined;
      real.prototype.constructor = real;
      // The user's own mock may have taken either place since.
      if (real.now === now) real.now = realNow;
      if (global.Date === date) global.Date = real;
    },
  };
}

export class Clock implements OpenService {
  /** Undefined between scenarios. */
  private holds?: Hold[];

  constructor(private readonly global: Global) {}

  begin(): ServiceSession {
    const holds: Hold[] = (this.holds = []);
    return {
      end: async () => {
        this.holds = undefined;
        for (const hold of holds.reverse()) hold.release();
        return {};
      },
    };
  }

  /** Until the scenario ends. */
  set(time: number): void {
    const { holds, global } = this;
    if (!holds) throw new Failure("The scenario has ended, so it can no longer set the time.");
    // Fake timers may have been switched on or off since the last step.
    let hold = holds.find(({ date }) => date === global.Date);
    if (!hold) holds.push((hold = holdFakeClock(global) ?? holdRealClock(global)));
    hold.set(time);
  }
}
