import type { ExpectedJwt } from "../assertions/compare/jwt";
import type { MatcherFunction } from "../assertions/compare/matcher-functions";
import { checkSecurity } from "../client/check-security";
import { checkResponse } from "../client/response-checks";
import { Traffic, type Exchange, type Sending } from "../client/traffic";
import { noteExchange } from "../coverage";
import type { Dialect, SendingStyle } from "../dialects/types";
import { Failure } from "../errors/failure";
import type { Feature, Scenario } from "../gherkin/feature";
import { HeaderList } from "../http/headers";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { withoutUserInfo } from "../http/user-info";
import { keyHeaders } from "../logins/keys";
import { findFile } from "../options/settings";
import type { Attachment } from "../suite/attachment";
import type { Suite } from "../suite/suite";
import { Authentication } from "./authentication";
import { unreadError, type Latest } from "./latest";
import { warnOfLegacyBehaviour } from "./legacy-warnings";
import { exampleAt, PlacedFailure, type StepPlace } from "./place";
import { PreparedContent } from "./prepared-content";
import { PreparedHeaders } from "./prepared-headers";
import type { Streams } from "./streams";
import { VariableStore } from "./variables";

export type { Latest };

/** What a scenario's state needs from the run that it belongs to. */
export interface ScenarioHost {
  /** The user's own matcher functions. */
  matchers: ReadonlyMap<string, MatcherFunction>;
  print(text: string): void;
  record(exchange: Exchange): void;
  cleanup(work: () => unknown): void;
  /** For a built-in step: runs among the clean-ups, but fails as that step. */
  atEnd(work: () => unknown): void;
  hasFailed(): boolean;
  attach(attachment: Attachment): void;
  /** Throws if the value differs from its snapshot. */
  matchSnapshot(value: unknown): void;
  /** The string that `matchSnapshot` will compare with next. None under `jest -u`. */
  storedSnapshot(): string | undefined;
  /** Returns the way to take the next snapshots again, after they have failed. */
  markSnapshots(): () => void;
  /** Learns all the secrets that a feature file holds. */
  noteSecrets(feature: Feature): void;
  /** Lets the hooks change a request just before it leaves. */
  runHooks(request: HttpRequest): HttpRequest | Promise<HttpRequest>;
}

/** Everything that one scenario has set up and received. All steps share it. */
export class ScenarioState {
  readonly dialect: Dialect;
  headers: PreparedHeaders;
  content: PreparedContent;
  authentication: Authentication;
  readonly variables: VariableStore;
  readonly jwts = new Map<string, ExpectedJwt>();
  readonly traffic: Traffic;
  readonly streams: Streams = {};
  latest?: Latest;
  place: StepPlace = { helpers: [] };
  /** What `I follow redirects` or its opposite has chosen. */
  followRedirects?: boolean;
  /** While `within` runs, when its time is up, by `performance.now()`. */
  deadline?: number;
  /** How many responses have broken a rule of the suite, also if the user's code caught that. */
  violations = 0;
  private readonly watchers = new Set<(response: HttpResponse) => void>();
  private failsUnreadError: boolean;
  /** How many of the scenario's own requests are under way, as against those of `api`. */
  private ownRequests = 0;

  constructor(
    readonly suite: Suite,
    readonly scenario: Scenario,
    readonly host: ScenarioHost,
  ) {
    this.dialect = suite.dialect;
    this.headers = new PreparedHeaders(HeaderList.from(suite.settings.headers), suite.secrets);
    this.authentication = new Authentication(this.headers, this.suite);
    this.content = new PreparedContent(this.dialect, () => this.place);
    this.failsUnreadError = this.dialect.failsUnreadError;
    this.variables = new VariableStore(suite, () => exampleAt(this));
    this.traffic = new Traffic(suite, {
      cookies: () => this.authentication.cookies,
      print: host.print,
      runHooks: host.runHooks,
      record: (exchange) => this.record(exchange),
      check: (response) => {
        try {
          checkResponse(response, suite, scenario.tags);
        } catch (error) {
          this.countViolation(error);
        }
      },
      checkFinal: (response) =>
        checkSecurity(response, suite, scenario)?.catch((error) => this.countViolation(error)),
    });
  }

  private countViolation(error: unknown): never {
    this.violations++;
    throw error;
  }

  /** Tells `watcher` of each response that comes while `work` runs. */
  async watching(watcher: (response: HttpResponse) => void, work: () => unknown): Promise<void> {
    this.watchers.add(watcher);
    try {
      await work();
    } finally {
      this.watchers.delete(watcher);
    }
  }

  private record(exchange: Exchange): void {
    noteExchange(this.suite, exchange, this.scenario);
    this.host.record(exchange);
    const { response } = exchange;
    if (!response) return;
    for (const watcher of this.watchers) watcher(response);
    this.authentication.noteResponse(response);
    if (this.ownRequests > 0) this.authentication.noteCookies(response);
  }

  /** Fails if nothing has been sent. */
  requireLatest(): Latest {
    if (this.latest) return this.latest;
    throw new Failure("There is no response yet: no request has been sent in this scenario.");
  }

  /** The latest response, for a step that looks at it. */
  get response(): HttpResponse {
    const latest = this.requireLatest();
    latest.isRead = true;
    return latest.exchange.response;
  }

  file(name: string): string {
    return findFile(name, this.suite.settings);
  }

  get baseUri(): string {
    const baseUri = this.suite.baseUri();
    return this.headers.dropsUrlCredentials ? withoutUserInfo(baseUri) : baseUri;
  }

  url(written: string, { joinUrl }: SendingStyle): string {
    return joinUrl(this.baseUri, written);
  }

  /** The headers without any that could say who is asking. */
  withoutCredentials(headers: HeaderList): HeaderList {
    const secret = headers.names().filter((name) => this.suite.secrets.names.has(name));
    return this.authentication.withoutUsers(headers).without(...secret);
  }

  /**
   * Does `work` as a new client, which keeps cookies and starts with these headers. Afterwards the
   * scenario has its own user, variables, latest response and prepared request again.
   */
  async asNewClient<Result>(first: HeaderList, work: () => Promise<Result>): Promise<Result> {
    const { headers, content, authentication, latest, followRedirects } = this;
    const restoreVariables = this.variables.checkpoint();
    this.variables.hideCaller();
    this.headers = new PreparedHeaders(first, this.suite.secrets);
    this.content = new PreparedContent(this.dialect, () => this.place);
    this.authentication = new Authentication(this.headers, this.suite, true);
    this.latest = this.followRedirects = undefined;
    try {
      const result = await work();
      this.content.refuseNeverSent();
      return result;
    } finally {
      restoreVariables();
      Object.assign(this, {
        headers,
        content,
        authentication,
        latest,
        followRedirects,
      });
    }
  }

  sending(style: SendingStyle): Sending {
    const { settings } = this.suite;
    return {
      followRedirects: this.followRedirects ?? settings.followRedirects ?? style.followRedirects,
      cookies: this.authentication.needsCookies || (settings.cookies ?? style.cookies),
      privateHeaders: keyHeaders(this.authentication.userHeaders),
      redirectRule: this.dialect.redirectRule,
      hidesContentEncoding: this.dialect.hidesContentEncoding,
    };
  }

  /** Sends a request of the scenario's, and leaves the latest response as it is. */
  async sendAside(request: HttpRequest, sending: Sending): Promise<HttpResponse> {
    this.ownRequests++;
    try {
      return await this.traffic.send(request, sending);
    } finally {
      this.ownRequests--;
    }
  }

  /** Sends a request and makes its response the latest one. */
  async send(request: HttpRequest, sending: Sending): Promise<HttpResponse> {
    this.refuseUnreadError();
    const doubled = this.headers.doubledIn(request.headers);
    if (doubled)
      warnOfLegacyBehaviour(
        this,
        `the ${doubled} header was set twice, and this request sends both values`,
      );
    const { place } = this;
    await this.suite.services.beforeRequest(request);
    const response = await this.sendAside(request, sending);
    this.suite.services.afterRequest(request, response);
    const exchange = {
      request: response.request,
      response,
      index: this.traffic.latest?.index ?? 0,
    };
    this.latest = { request, sending, exchange, place, isRead: false };
    return response;
  }

  private refuseUnreadError(): void {
    const { latest } = this;
    const message = this.failsUnreadError && latest && unreadError(latest);
    if (message) throw new PlacedFailure(new Failure(message), latest.place);
  }

  /** For the end of steps that have all passed. */
  refuseLooseEnds(): void {
    this.refuseUnreadError();
    this.content.refuseNeverSent();
  }

  /** A clean-up sends nothing that the steps left behind, and may be refused unseen. */
  startCleaningUp(): void {
    this.failsUnreadError = false;
    this.content.discardUnlessKept();
  }
}
