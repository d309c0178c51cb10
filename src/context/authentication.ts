import type { HeaderMode } from "../dialects/types";
import { CookieLog, Cookies } from "../http/cookies";
import type { HeaderList } from "../http/headers";
import type { HttpResponse } from "../http/messages";
import type { Session } from "../logins/sessions";
import type { PreparedHeaders } from "./prepared-headers";

/** What a request needs to come from an entry of the `users` option. */
export interface Identity {
  headers: HeaderList;
  session?: Session;
}

/** Who the scenario's requests come from. */
export class Authentication {
  readonly cookies = new Cookies();
  readonly cookieLog = new CookieLog();
  private user?: Identity;
  private readonly sessions = new Set<Session>();

  constructor(private readonly headers: PreparedHeaders) {}

  /** A session in a cookie goes with every request, also where cookies are not kept. */
  get needsCookies(): boolean {
    const session = this.user?.session;
    return session !== undefined && session.token === undefined;
  }

  get hasSession(): boolean {
    return this.sessions.size > 0;
  }

  /** The headers that the named user has brought. */
  get userHeaders(): string[] {
    return this.user?.headers.names() ?? [];
  }

  /** Sets Authorization, in place of a named user. */
  authorize(value: string, mode?: HeaderMode): void {
    this.dropUser();
    this.headers.authorize(value, mode);
  }

  useToken(session: Session, mode?: HeaderMode): void {
    this.authorize(`Bearer ${session.token}`, mode);
    this.sessions.add(session);
  }

  become(user: Identity): void {
    this.clear();
    this.user = user;
    for (const [name, value] of user.headers.lines) this.headers.set(name, value);
    if (!user.session) return;
    this.sessions.add(user.session);
    this.cookies.keepFrom(user.session.answer);
    this.cookieLog.note(user.session.answer);
  }

  dropUser(): void {
    if (this.user) this.clear();
  }

  clear(): void {
    for (const name of ["Authorization", "Cookie", ...this.userHeaders]) this.headers.remove(name);
    this.cookies.clear();
    this.cookieLog.clear();
    this.user = undefined;
  }

  /** A session need not say when it ends, so one that is refused is not used again. */
  noteResponse({ status, request: { headers } }: HttpResponse): void {
    if (status !== 401) return;
    for (const session of this.sessions) {
      const wasSent =
        session.token === undefined
          ? session === this.user?.session && headers.has("cookie")
          : headers.get("authorization") === `Bearer ${session.token}`;
      if (wasSent) session.renewAt = 0;
    }
  }
}
