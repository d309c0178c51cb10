import type { Agent } from "node:http";
import type { Socket } from "node:net";
import { isReset } from "./faults";

/** Servers close idle connections after as little as two seconds. */
export const MAX_IDLE_MS = 1000;

const lastUse = new WeakMap<Socket, number>();

type WriteDone = (error?: Error | null) => void;

/**
 * A server that refuses an upload answers and hangs up. Node would destroy the socket on the write
 * that then fails, with the response unread. Reading meets the same reset after that.
 */
function readPastFailedWrites(socket: Socket): void {
  const { _write: write, _writev: writeMany } = socket;
  const forgiving =
    (done: WriteDone): WriteDone =>
    (error) =>
      done(error && isReset(error) ? null : error);
  socket._write = (chunk, encoding, done) => write.call(socket, chunk, encoding, forgiving(done));
  socket._writev = (chunks, done) => writeMany?.call(socket, chunks, forgiving(done));
}

/** The use counts from its start: a blocked process cannot tell when its response came. */
export function noteUse(socket: Socket): void {
  if (!lastUse.has(socket)) {
    readPastFailedWrites(socket);
    // With an Expect header, Node writes the head without naming its encoding.
    socket.setDefaultEncoding("latin1");
  }
  lastUse.set(socket, performance.now());
}

/** By the clock, since no timer fires while a step blocks the process. */
export function closeIdleSockets(agent: Agent, idleMs = MAX_IDLE_MS): void {
  const now = performance.now();
  // Bytes on an idle connection would be taken for the start of the next response.
  const isStale = (socket: Socket): boolean =>
    now - (lastUse.get(socket) ?? 0) >= idleMs || socket.readableLength > 0;
  for (const sockets of Object.values(agent.freeSockets))
    for (const socket of sockets?.filter(isStale) ?? []) socket.destroy().emit("agentRemove");
}
