import type { ExpectedJwt } from "../assertions/compare/jwt";
import type { MatcherFunction } from "../assertions/compare/matcher-functions";
import { checkResponse } from "../client/response-checks";
import type { Suite } from "../client/suite";
import { Traffic, type Exchange, type Sending } from "../client/traffic";
import type { Dialect, SendingStyle } from "../dialects/types";
import { Failure } from "../errors/failure";
import type { Scenario } from "../gherkin/feature";
import { Cookies } from "../http/cookies";
import { buildRequest, type HttpRequest, type HttpResponse } from "../http/messages";
import type { Json } from "../json/value";
import { findFile } from "../options/settings";
import { PreparedContent } from "./prepared-content";
import { PreparedHeaders } from "./prepared-headers";
import { VariableStore } from "./variables";

/** What a scenario's state needs from the run that it belongs to. */
export interface ScenarioHost {
  /** The user's own matcher functions. */
  matchers: ReadonlyMap<string, MatcherFunction>;
  print(text: string): void;
  record(exchange: Exchange): void;
  cleanup(work: () => unknown): void;
  hasFailed(): boolean;
  /** Lets the hooks change a request just before it leaves. */
  amend(request: HttpRequest): Promise<HttpRequest>;
}

/** The latest response, and how to get it again. */
export interface Latest {
  /** As it was before hooks and cookies. */
  request: HttpRequest;
  sending: Sending;
  exchange: Exchange & { response: HttpResponse };
}

/** Everything that one scenario has set up and received. All sentences share it. */
export class ScenarioState {
  readonly dialect: Dialect;
  readonly headers: PreparedHeaders;
  readonly content = new PreparedContent();
  readonly cookies = new Cookies();
  readonly variables: VariableStore;
  readonly jwts = new Map<string, ExpectedJwt>();
  readonly traffic: Traffic;
  readonly responseWatchers: ((response: HttpResponse) => void)[] = [];
  graphqlVariables?: Json;
  latest?: Latest;

  constructor(
    readonly suite: Suite,
    readonly scenario: Scenario,
    readonly host: ScenarioHost,
  ) {
    this.dialect = suite.dialect;
    this.headers = new PreparedHeaders(suite.settings.headers, suite.secrets);
    this.variables = new VariableStore(suite);
    this.traffic = new Traffic(suite, {
      cookies: this.cookies,
      print: host.print,
      amend: host.amend,
      record: (exchange) => this.record(exchange),
      check: (response) => checkResponse(response, suite, scenario.tags),
    });
  }

  private record(exchange: Exchange): void {
    this.host.record(exchange);
    const { response } = exchange;
    if (response) this.responseWatchers.forEach((watch) => watch(response));
  }

  /** Fails if nothing has been sent. */
  requireLatest(): Latest {
    if (this.latest) return this.latest;
    throw new Failure("There is no response yet: no request has been sent in this scenario.");
  }

  get response(): HttpResponse {
    return this.requireLatest().exchange.response;
  }

  file(name: string): string {
    return findFile(name, this.suite.settings);
  }

  url(written: string, { joinUrl }: SendingStyle): string {
    return joinUrl(this.suite.settings.baseUri, written);
  }

  sending(style: SendingStyle): Sending {
    const { followRedirects = style.followRedirects, cookies = style.cookies } =
      this.suite.settings;
    const { redirectRule, hidesContentEncoding } = this.dialect;
    return { followRedirects, cookies, redirectRule, hidesContentEncoding };
  }

  /** Sends a request and makes its answer the latest response. */
  async send(request: HttpRequest, sending: Sending): Promise<HttpResponse> {
    const response = await this.traffic.send(buildRequest(request), sending);
    const index = this.traffic.latest?.index ?? 0;
    this.latest = { request, sending, exchange: { request: response.request, response, index } };
    return response;
  }
}
