// Ends the connections that a sandbox's code has left open. They would pile up from file to file,
// and a pool that loses one when the copy is dropped throws an error that nothing catches.
import { Socket } from "node:net";

/** Returns the way to end those that are opened from now on, without their owners hearing of it. */
export function followConnections(port: number, sandbox: typeof globalThis): () => void {
  const sockets = new Set<Socket>();
  const { connect } = Socket.prototype;
  let isFollowing = true;
  const followed = function (this: Socket, ...args: unknown[]): Socket {
    if (isFollowing) sockets.add(this.once("close", () => sockets.delete(this)));
    return Reflect.apply(connect, this, args) as Socket;
  };
  Socket.prototype.connect = followed;

  // A connection of Jest's environment or of `globalSetup` is still in use.
  const isSandboxes = (socket: Socket): boolean =>
    socket.listeners("error").some((listener) => listener instanceof sandbox.Function);
  return () => {
    isFollowing = false;
    if (Socket.prototype.connect === followed) Socket.prototype.connect = connect;
    for (const socket of sockets)
      // A Unix socket has no port.
      if ((socket.remotePort ?? port) === port && isSandboxes(socket))
        socket
          .removeAllListeners()
          .on("error", () => undefined)
          .destroy();
  };
}
