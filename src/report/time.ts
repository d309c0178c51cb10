import type { Timestamp } from "@cucumber/messages";

/** Milliseconds as a timestamp or a duration, which have one shape. */
export function toTime(milliseconds: number): Timestamp {
  return {
    seconds: Math.floor(milliseconds / 1000),
    nanos: Math.floor((milliseconds % 1000) * 1e6),
  };
}

export const fromTime = ({ seconds, nanos }: Timestamp): number =>
  Number(seconds) * 1000 + nanos / 1e6;
