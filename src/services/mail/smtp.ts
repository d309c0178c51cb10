// Speaks SMTP on a socket, through smtp-server. It takes any credentials, and offers no TLS.
import type { Socket } from "node:net";
import { SMTPServer, type SMTPServerDataStream, type SMTPServerSession } from "smtp-server";
import { SMTPConnection } from "smtp-server/lib/smtp-connection";
import { overLimit, readUpTo } from "../../arrivals/limit";
import { messageOf } from "../../errors/failure";

export interface Envelope {
  from: string;
  to: string[];
}

/** Takes one message. If it throws, the message is refused. */
export type Delivery = (envelope: Envelope, raw: Buffer) => Promise<void>;

interface SmtpHandlers {
  maxBytes: number;
  /** A connection that is silent for this long is closed. */
  idleMs?: number;
  /** Called as a message begins. Without a delivery it is accepted and dropped. */
  begin(): Delivery | undefined;
  /** More is due on this connection, or its message is through. */
  onProgress?(socket: Socket, isThrough: boolean): void;
  onPassword?(password: string): void;
  /** The client could not send. `why` goes on from "because". */
  onRefusal?(why: string): void;
}

const TAKEN = "OK: kept, and not delivered";
const TLS_HANDSHAKE = 0x16;
const WANTS_TLS =
  'it asked for TLS, which the mail server does not offer. Turn TLS off in tests, as with "secure: false" and no "requireTLS"';

/** smtp-server does not document this class, so package.json holds it to one minor version. */
class Connection extends SMTPConnection {
  onReply?: (code: number, text: string) => void;
  delivery?: Delivery;
  private hasGreeted = false;

  /** `serve` greets at once. smtp-server would wait 100 ms, to catch spammers who talk first. */
  override connectionReady(): void {
    if (!this.hasGreeted) super.connectionReady();
    this.hasGreeted = true;
  }

  override send(...reply: Parameters<SMTPConnection["send"]>): void {
    super.send(...reply);
    this.onReply?.(reply[0], String(reply[1]));
  }
}

export class SmtpServer {
  private readonly server: SMTPServer;
  private readonly connections = new WeakMap<SMTPServerSession, Connection>();

  constructor(private readonly handlers: SmtpHandlers) {
    this.server = new SMTPServer({
      name: "localhost",
      disabledCommands: ["STARTTLS"],
      disableReverseLookup: true,
      lenientAddressParsing: true,
      socketTimeout: handlers.idleMs,
      authOptional: true,
      authMethods: ["PLAIN", "LOGIN", "CRAM-MD5", "XOAUTH2"],
      onAuth: ({ password, accessToken }, _session, done) => {
        handlers.onPassword?.(password ?? accessToken ?? "");
        done(null, { user: "anyone" });
      },
      onMailFrom: (_address, session, done) => {
        this.connectionOf(session).delivery = handlers.begin();
        done();
      },
      onData: (stream, session, done) =>
        void this.take(stream, session).then(
          () => done(null, TAKEN),
          (error) => done(Object.assign(new Error(messageOf(error)), { responseCode: 552 })),
        ),
    });
  }

  private connectionOf(session: SMTPServerSession): Connection {
    return this.connections.get(session) as Connection;
  }

  private async take(stream: SMTPServerDataStream, session: SMTPServerSession): Promise<void> {
    const { maxBytes } = this.handlers;
    const { delivery } = this.connectionOf(session);
    const { mailFrom, rcptTo } = session.envelope;
    const raw = await readUpTo(maxBytes, stream, () => undefined);
    if (!delivery) return;
    if (!raw) throw new Error(`the message has ${overLimit(maxBytes)}`);
    const to = rcptTo.map(({ address }) => address);
    await delivery({ from: mailFrom ? mailFrom.address : "", to }, raw);
  }

  serve(socket: Socket): void {
    const { onProgress, onRefusal } = this.handlers;
    const connection = new Connection(this.server, socket);
    this.connections.set(connection.session, connection);
    let wantsTls = false;
    connection.onReply = (code, text) => {
      if (code >= 500) onRefusal?.(wantsTls ? WANTS_TLS : `it was refused with ${code}: ${text}`);
      onProgress?.(socket, code >= 400 || text === TAKEN);
    };
    socket.on("data", (chunk: Buffer) => {
      const isFirst = socket.bytesRead === chunk.length;
      wantsTls = /^STARTTLS\r?\n$/i.test(chunk.toString("latin1", 0, 11));
      onProgress?.(socket, false);
      if (!isFirst || chunk[0] !== TLS_HANDSHAKE) return;
      onRefusal?.(WANTS_TLS);
      socket.destroy();
    });
    // A client that hangs up in the middle of a message is reported by `take`.
    connection.on("error", () => undefined).init();
    connection.connectionReady();
  }
}
