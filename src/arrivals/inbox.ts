// What arrives on its own, and not in response to a request: events, WebSocket messages, calls to
// mocks and emails.
import { clip, count, indent } from "../text/words";
import { overLimit } from "./limit";

export const LISTED_ITEMS = 15;
const LISTED_WIDTH = 200;
const REPORTED_ITEMS = 200;
const REPORTED_WIDTH = 10_000;

/** How one kind of item is shown. */
export interface ArrivalKind<Item> {
  /** Such as "event". */
  noun: string;
  /** Above the list in a failure, such as "These came". */
  heading: string;
  /** In place of an empty list, such as "No event came." */
  none: string;
  /** The item in a list, with its content cut to `width`. */
  line(item: Item, width: number): string;
  /** The whole item. With this, the reports get an attachment for each item, and not one list. */
  details?(item: Item): string;
}

/** An attachment for the reports. */
interface Report {
  content: string;
  mediaType: string;
  fileName: string;
}

/** The items of one kind that have come during a scenario, in order. */
export class Inbox<Item> {
  readonly items: Item[] = [];
  /** Why no more will come, such as "the server ended it". */
  ending?: string;
  /** Whether more was sent than is in `items`. */
  isIncomplete = false;
  /** How many items `next` has gone past. */
  private consumed = 0;
  private keptBytes = 0;
  private failure?: { error: unknown };
  private readonly waiting = new Set<() => void>();
  private readonly listeners: ((item: Item) => void)[] = [];

  /** `maxBytes` limits the sum of the sizes that `add` is given. */
  constructor(
    readonly kind: ArrivalKind<Item>,
    protected readonly maxBytes = Infinity,
  ) {}

  /** Calls `listener` with each item, also those that have come. If it throws, so does `next`. */
  inspect(listener: (item: Item) => void): void {
    this.listeners.push(listener);
    for (const item of this.items) this.notify(listener, item);
  }

  private notify(listener: (item: Item) => void, item: Item): void {
    try {
      listener(item);
    } catch (error) {
      this.failure ??= { error };
    }
  }

  /** Throws what a listener has thrown, once. */
  throwFailure(): void {
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
  }

  add(item: Item, bytes = 0): void {
    if (this.ending) return;
    // An endless run of empty items must reach the limit too.
    this.keptBytes += Math.max(1, bytes);
    if (this.keptBytes > this.maxBytes) return this.overflow();
    this.items.push(item);
    for (const listener of this.listeners) this.notify(listener, item);
    this.wake();
  }

  protected overflow(): void {
    this.giveUp(`it sent ${overLimit(this.maxBytes)}`);
  }

  /** Ends with something left unread. */
  protected giveUp(ending: string): void {
    if (this.ending) return;
    this.isIncomplete = true;
    this.end(ending);
  }

  end(ending = "it was closed"): void {
    this.ending ??= ending;
    this.wake();
  }

  private wake(): void {
    for (const resolve of this.waiting) resolve();
    this.waiting.clear();
  }

  /** Waits until `isDone`, the end, a listener's failure or the time. */
  protected async until(isDone: () => boolean, timeoutMs: number): Promise<void> {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      this.wake();
    }, timeoutMs);
    try {
      while (!isDone() && !isLate && !this.ending && !this.failure)
        await new Promise<void>((resolve) => this.waiting.add(resolve));
    } finally {
      clearTimeout(timer);
    }
  }

  /** Waits for a wanted item after the last one that was. Undefined if none comes in time. */
  async next(isWanted: (item: Item) => boolean, timeoutMs: number): Promise<Item | undefined> {
    let index = this.consumed;
    await this.until(() => {
      this.throwFailure();
      while (index < this.items.length && !isWanted(this.items[index] as Item)) index++;
      return index < this.items.length;
    }, timeoutMs);
    if (index >= this.items.length) return undefined;
    this.consumed = index + 1;
    return this.items[index];
  }

  /** Returns the way to bring `next` back to where it is now. */
  mark(): () => void {
    const { consumed } = this;
    return () => void (this.consumed = consumed);
  }

  /** The latest `limit` items, below a line that counts the others. */
  private lines(limit: number, line: (item: Item, index: number) => string): string[] {
    const first = Math.max(0, this.items.length - limit);
    const lines = this.items.slice(first).map((item, index) => line(item, first + index));
    return first > 0 ? [`… ${count(first, this.kind.noun)} before these`, ...lines] : lines;
  }

  /** What came, for a failure. */
  list(): string {
    if (this.items.length === 0) return this.kind.none;
    const lines = this.lines(LISTED_ITEMS, (item, index) => {
      const note = index < this.consumed ? "  (an earlier step went past it)" : "";
      return this.kind.line(item, LISTED_WIDTH) + note;
    });
    return `${this.kind.heading}:\n${indent(lines.join("\n"))}`;
  }

  /** What came, for the reports. `title` names an attachment, and `hide` hides secrets. */
  attachments(title: string, hide: (text: string) => string): Report[] {
    const { kind, items } = this;
    const report = (name: string, content: string): Report => ({
      content: hide(content),
      mediaType: "text/plain",
      fileName: hide(name),
    });
    if (items.length === 0) return [];
    if (kind.details) {
      const { details } = kind;
      return items.map((item) =>
        report(`${title} ${clip(kind.line(item, LISTED_WIDTH), 400)}`, details(item)),
      );
    }
    const lines = this.lines(REPORTED_ITEMS, (item) => kind.line(item, REPORTED_WIDTH));
    return [report(`${title} (${count(items.length, kind.noun)})`, lines.join("\n"))];
  }
}
