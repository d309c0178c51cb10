import { Inbox } from "../arrivals/inbox";
import type { StreamEvent } from "../http/event-stream";
import type { HttpResponse } from "../http/messages";
import type { SocketConnection } from "../http/web-socket";

/** What "the stream" and "the socket" stand for in one scenario. */
export interface Streams {
  /** The event stream that was opened last, or the response that refused it. */
  opened?: Inbox<StreamEvent> | HttpResponse;
  /** The ordinary response whose events a step has read since then. */
  finished?: { response: HttpResponse; events: Inbox<StreamEvent> };
  /** The WebSocket that was opened last, or the response that refused it. */
  socket?: SocketConnection | HttpResponse;
}

/** Returns the way to look again at the events and messages that steps go past from now on. */
export function markStreams(streams: Streams): () => void {
  const { opened, finished, socket } = streams;
  const inboxes = [opened, finished?.events, socket].filter((each) => each instanceof Inbox);
  const rewinds = inboxes.map((inbox) => inbox.mark());
  return () => {
    streams.finished = finished;
    for (const rewind of rewinds) rewind();
  };
}
