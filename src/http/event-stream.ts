import type { Readable } from "node:stream";
import { createParser, type EventSourceMessage } from "eventsource-parser";
import { messageOf } from "../errors/failure";
import { byteSize } from "../text/words";

export interface StreamEvent {
  name: string;
  data: string;
}

/** The server-sent events of one response, gathered as they come. */
export class EventStream {
  readonly events: StreamEvent[] = [];
  /** How many of them `next` has gone past. */
  consumed = 0;
  /** Why no more will come, such as "the server ended it". */
  ending?: string;
  private keptBytes = 0;
  private wake: () => void = () => undefined;

  constructor(
    private readonly body: Readable,
    private readonly maxBytes: number,
    private readonly onEvent: (event: StreamEvent) => void,
  ) {
    const parser = createParser({
      maxBufferSize: maxBytes,
      onEvent: (message) => this.keep(message),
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
    body.on("error", (error) => this.close(`it broke off (${messageOf(error)})`));
  }

  private keep({ event, data }: EventSourceMessage): void {
    const name = event || "message";
    this.keptBytes += Buffer.byteLength(name) + Buffer.byteLength(data);
    if (this.keptBytes > this.maxBytes) return this.overflow();
    this.events.push({ name, data });
    this.onEvent({ name, data });
    this.wake();
  }

  private overflow(): void {
    this.close(
      `it sent more than ${byteSize(this.maxBytes)}, which the "maxResponseBytes" option allows`,
    );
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
