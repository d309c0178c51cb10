import type { Readable } from "node:stream";
import type { EventSourceMessage } from "eventsource-parser";
import { Inbox, type ArrivalKind } from "../arrivals/inbox";
import { messageOf } from "../errors/failure";
import { clip } from "../text/words";
import { lazy } from "../util/memoize";
import { isReset } from "./faults";

const eventParser = lazy(
  () => require("eventsource-parser") as typeof import("eventsource-parser"),
);

export interface StreamEvent {
  name: string;
  data: string;
}

const ENDED = "the server ended it";

const EVENTS: ArrivalKind<StreamEvent> = {
  noun: "event",
  heading: "These came",
  none: "No event came.",
  line: ({ name, data }, width) =>
    `${clip(name)}  ${clip(data, width).replaceAll("\n", "\n  ")}`.trimEnd(),
};

export const toEvent = ({ event, data }: EventSourceMessage): StreamEvent => ({
  name: event || "message",
  data,
});

/** The complete events of a body that has ended, with their fields as they were sent. */
export function eventsIn(text: string): EventSourceMessage[] {
  const events: EventSourceMessage[] = [];
  const parser = eventParser().createParser({ onEvent: (event) => events.push(event) });
  // After a return, the parser waits to see whether a line feed follows.
  parser.feed(text.replace(/^\uFEFF/, "").replace(/\r$/, "\r\n"));
  return events;
}

/** The events of a response that has come whole. */
export function finishedStream(text: string): Inbox<StreamEvent> {
  const stream = new Inbox(EVENTS);
  for (const message of eventsIn(text)) stream.add(toEvent(message));
  stream.end(ENDED);
  return stream;
}

/** The server-sent events of one response, gathered as they come. */
export class EventStream extends Inbox<StreamEvent> {
  constructor(
    private readonly body: Readable,
    maxBytes: number,
  ) {
    super(EVENTS, maxBytes);
    const parser = eventParser().createParser({
      maxBufferSize: maxBytes,
      onEvent: (message) => {
        const event = toEvent(message);
        this.add(event, Buffer.byteLength(event.name) + Buffer.byteLength(event.data));
      },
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
    body.on("end", () => this.end(ENDED));
    body.on("error", (error) => {
      const ending = `it broke off (${messageOf(error)})`;
      if (isReset(error)) this.end(ending);
      else this.giveUp(ending);
    });
  }

  override end(ending?: string): void {
    super.end(ending);
    this.body.destroy();
  }
}
