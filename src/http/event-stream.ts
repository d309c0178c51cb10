import type { Readable } from "node:stream";
import type { EventSourceMessage } from "eventsource-parser";
import { messageOf } from "../errors/failure";
import { byteSize } from "../text/words";
import { lazy } from "../util/memoize";
import { isReset } from "./faults";

const eventParser = lazy(
  () => require("eventsource-parser") as typeof import("eventsource-parser"),
);

export interface StreamEvent {
  name: string;
  data: string;
}

export const toEvent = ({ event, data }: EventSourceMessage): StreamEvent => ({
  name: event || "message",
  data,
});

/** The complete events of a body that has ended, with their fields as they were sent. */
export function eventsIn(text: string): EventSourceMessage[] {
  const events: EventSourceMessage[] = [];
  const parser = eventParser().createParser({ onEvent: (event) => events.push(event) });
  parser.feed(text);
  return events;
}

/** The server-sent events of one response, gathered as they come. */
export class EventStream {
  readonly events: StreamEvent[] = [];
  /** How many of them `next` has gone past. */
  consumed = 0;
  /** Why no more will come, such as "the server ended it". */
  ending?: string;
  /** Whether the server sent more than was made into `events`. */
  hasUnreadRest = false;
  private keptBytes = 0;
  private wake: () => void = () => undefined;

  constructor(
    private readonly body: Readable,
    private readonly maxBytes: number,
    private readonly onEvent: (event: StreamEvent) => void,
  ) {
    const parser = eventParser().createParser({
      maxBufferSize: maxBytes,
      onEvent: (message) => this.keep(toEvent(message)),
      // Clients ignore a field that they do not know.
      onError: ({ type }) => type === "max-buffer-size-exceeded" && this.overflow(),
    });
    const decoder = new TextDecoder();
    let endedInReturn = false;
    body.on("data", (chunk: Buffer) => {
      // The parser would hold an event back until it knows whether a line feed follows a return.
      const text = decoder.decode(chunk, { stream: true });
      const fresh = endedInReturn ? text.replace(/^\n/, "") : text;
      endedInReturn = text.endsWith("\r");
      if (!this.ending) parser.feed(endedInReturn ? `${fresh}\n` : fresh);
    });
    body.on("end", () => this.close("the server ended it"));
    body.on("error", (error) => {
      const ending = `it broke off (${messageOf(error)})`;
      if (isReset(error)) this.close(ending);
      else this.giveUp(ending);
    });
  }

  private keep(event: StreamEvent): void {
    this.keptBytes += Buffer.byteLength(event.name) + Buffer.byteLength(event.data);
    if (this.keptBytes > this.maxBytes) return this.overflow();
    this.events.push(event);
    this.onEvent(event);
    this.wake();
  }

  private overflow(): void {
    this.giveUp(
      `it sent more than ${byteSize(this.maxBytes)}, which the "maxResponseBytes" option allows`,
    );
  }

  private giveUp(ending: string): void {
    if (this.ending) return;
    this.hasUnreadRest = true;
    this.close(ending);
  }

  close(ending = "it was closed"): void {
    this.ending ??= ending;
    this.body.destroy();
    this.wake();
  }

  /**
   * Waits for a wanted event after the last one that was. Undefined if the time or the stream ends.
   */
  async next(
    isWanted: (event: StreamEvent) => boolean,
    timeoutMs: number,
  ): Promise<StreamEvent | undefined> {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      this.wake();
    }, timeoutMs);
    try {
      for (let index = this.consumed; ;) {
        const event = this.events[index];
        if (!event && (isLate || this.ending)) return undefined;
        if (!event) await new Promise<void>((resolve) => (this.wake = resolve));
        else if (isWanted(event)) {
          this.consumed = index + 1;
          return event;
        } else index++;
      }
    } finally {
      clearTimeout(timer);
    }
  }
}
