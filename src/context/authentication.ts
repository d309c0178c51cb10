import type { HeaderMode } from "../dialects/types";
import { CookieLog, Cookies } from "../http/cookies";
import { HeaderList } from "../http/headers";
import type { HttpRequest, HttpResponse } from "../http/messages";
import type { Session } from "../logins/sessions";
import type { Suite } from "../suite/suite";
import type { PreparedHeaders } from "./prepared-headers";

/** What a request needs to come from an entry of the `users` option. */
export interface Identity {
  /** The user's own, and those of the session. */
  headers: HeaderList;
  session?: Session;
}

interface User extends Identity {
  /** The headers that are no credentials, and that the user's own have replaced. */
  replaced: HeaderList;
}

/** Who the scenario's requests come from. */
export class Authentication {
  readonly cookies: Cookies;
  readonly cookieLog = new CookieLog();
  /** The responses whose cookies are in that log. */
  cookieSources: HttpResponse[] = [];
  private user?: User;
  /** The present user and those before, the latest first. */
  private readonly users: User[] = [];
  private readonly sessions = new Set<Session>();

  constructor(
    private readonly headers: PreparedHeaders,
    { services }: Suite,
    private readonly keepsCookies = false,
  ) {
    this.cookies = new Cookies(() => services.api?.baseUri);
  }

  /** A session in a cookie goes with every request, also where cookies are not kept. */
  get needsCookies(): boolean {
    const session = this.user?.session;
    return this.keepsCookies || (session !== undefined && session.token === undefined);
  }

  get hasSession(): boolean {
    return this.sessions.size > 0;
  }

  /** The headers that the named user has brought. */
  get userHeaders(): HeaderList {
    return this.user?.headers ?? new HeaderList();
  }

  /** The headers as they would be had no named user been logged in. */
  withoutUsers(headers: HeaderList): HeaderList {
    return this.users.reduce((left, user) => {
      const isBrought = (name: string): boolean =>
        user === this.user || left.get(name) === user.headers.get(name);
      const brought = user.headers.names().filter((name) => left.has(name) && isBrought(name));
      return left.without(...brought).overriddenBy(user.replaced.only(...brought));
    }, headers);
  }

  /** Sets Authorization, in place of a named user. */
  authorize(value: string, mode?: HeaderMode): void {
    this.dropUser();
    this.headers.authorize(value, mode);
  }

  /** Sends a token from now on. One that goes in Authorization alone leaves the cookies. */
  useToken(session: Session, mode?: HeaderMode): void {
    const { headers } = session;
    if (headers.names().join() !== "authorization") return this.become({ headers, session });
    this.authorize(headers.get("authorization") as string, mode);
    this.sessions.add(session);
  }

  become(identity: Identity): void {
    const { headers, session } = identity;
    this.clear();
    this.user = { ...identity, replaced: this.headers.cover(headers) };
    this.users.unshift(this.user);
    if (!session) return;
    this.sessions.add(session);
    for (const response of session.responses) {
      this.cookies.keepFrom(response);
      this.noteCookies(response);
    }
  }

  dropUser(): void {
    if (this.user) this.clear();
  }

  clear(): void {
    this.headers.uncover(this.userHeaders.names(), this.user?.replaced ?? new HeaderList());
    for (const name of ["Authorization", "Cookie"]) this.headers.remove(name);
    this.cookies.clear();
    this.cookieLog.clear();
    this.cookieSources = [];
    this.user = undefined;
  }

  noteCookies(response: HttpResponse): void {
    if (!response.headers.has("set-cookie")) return;
    this.cookieLog.note(response);
    this.cookieSources.push(response);
  }

  /** A session need not say when it ends, so one that is refused is not used again. */
  noteResponse({ status, request }: HttpResponse): void {
    if (status !== 401) return;
    for (const session of this.sessions) if (this.carries(request, session)) session.renewAt = 0;
  }

  private carries({ headers }: HttpRequest, session: Session): boolean {
    const { lines } = session.headers;
    if (lines.length === 0) return session === this.user?.session && headers.has("cookie");
    return lines.every(([name, value]) => headers.get(name)?.includes(value));
  }
}
