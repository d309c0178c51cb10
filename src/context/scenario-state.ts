import type { ExpectedJwt } from "../assertions/compare/jwt";
import { apiOn } from "../client/api";
import { toSandbox, viewRequest, viewResponse } from "../client/api-response";
import { applyOptions } from "../client/request-options";
import { checkResponse } from "../client/response-checks";
import type { Suite } from "../client/suite";
import { Traffic, type Exchange, type Sending } from "../client/traffic";
import { Failure } from "../errors/failure";
import type { Scenario } from "../gherkin/feature";
import { Cookies } from "../http/cookies";
import { buildRequest, type HttpRequest, type HttpResponse } from "../http/messages";
import type { Json } from "../json/value";
import { findFile } from "../options/settings";
import { withinStepTimeout } from "../runtime/deadline";
import { lazy } from "../util/memoize";
import { userArray, userObject, userPromise } from "../util/realm";
import {
  IMBO_DIALECTS,
  REST_DIALECTS,
  type ImboDialect,
  type RestDialect,
  type SendingStyle,
} from "./dialects";
import { PreparedContent } from "./prepared-content";
import { PreparedHeaders } from "./prepared-headers";
import type {
  ApiResponse,
  NextRequest,
  OutgoingRequest,
  RequestOptions,
  ScenarioContext,
} from "./types";
import { VariableStore } from "./variables";

/** What a state tells the run that it belongs to. */
export interface Listener {
  print(text: string): void;
  record(exchange: Exchange): void;
  cleanup(work: () => unknown): void;
  hasFailed(): boolean;
}

/** Everything that one scenario has set up and received. All vocabularies share it. */
export class ScenarioState {
  readonly imbo: ImboDialect;
  readonly rest: RestDialect;
  readonly headers: PreparedHeaders;
  readonly content = new PreparedContent();
  readonly cookies = new Cookies();
  readonly variables: VariableStore;
  readonly jwts = new Map<string, ExpectedJwt>();
  readonly traffic: Traffic;
  readonly responseWatchers: ((response: HttpResponse) => void)[] = [];
  graphqlVariables?: Json;
  /** The request behind `response`, as it was before hooks and cookies, so that it can be sent again. */
  latest?: {
    request: HttpRequest;
    sending: Sending;
    exchange: Exchange & { response: HttpResponse };
  };
  /** A step that timed out may still be running, and must not disturb the next scenario. */
  hasEnded = false;

  constructor(
    readonly suite: Suite,
    private readonly scenario: Scenario,
    readonly listener: Listener,
  ) {
    const { settings, secrets } = suite;
    this.imbo = IMBO_DIALECTS[settings.imboDialect];
    this.rest = REST_DIALECTS[settings.restDialect];
    this.headers = new PreparedHeaders(settings.headers, secrets);
    this.variables = new VariableStore(suite);
    this.traffic = new Traffic(suite, {
      cookies: this.cookies,
      print: listener.print,
      record: (exchange) => {
        listener.record(exchange);
        for (const watch of this.responseWatchers) if (exchange.response) watch(exchange.response);
      },
      amend: (request) => this.runRequestHooks(request),
      check: (response) => checkResponse(response, suite, scenario.tags),
    });
  }

  get response(): HttpResponse {
    if (!this.latest)
      throw new Failure("There is no response yet: no request has been sent in this scenario.");
    return this.latest.exchange.response;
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
    return { followRedirects, cookies };
  }

  /** Sends a request and makes its answer the latest response. */
  async send(request: HttpRequest, sending: Sending): Promise<HttpResponse> {
    const response = await this.traffic.send(buildRequest(request), sending);
    this.latest = {
      request,
      sending,
      exchange: { request: response.request, response, index: this.traffic.latest?.index ?? 0 },
    };
    return response;
  }

  /** The parts of the user's context that last for the whole scenario. */
  readonly shared = lazy(
    (): Pick<ScenarioContext, "api" | "request" | "variables" | "state" | "scenario"> => {
      const { title, tags } = this.scenario;
      const { hasFailed } = this.listener;
      const request: NextRequest = {
        setHeader: (name, value) => this.headers.set(name, value),
        removeHeader: (name) => this.headers.remove(name),
        send: (...call) => userPromise(this.sendPrepared(...call)),
      };
      const scenario = {
        title,
        tags: userArray(tags),
        get failed() {
          return hasFailed();
        },
      };
      const api = apiOn(this.traffic, this.suite);
      return {
        api,
        request: toSandbox(request),
        variables: this.variables.forUser(),
        state: userObject([]),
        scenario: toSandbox(scenario),
      };
    },
  );

  private async sendPrepared(
    method: string,
    url: string,
    options: RequestOptions = {},
  ): Promise<ApiResponse> {
    const prepared = {
      method,
      ...this.content.take(this.url(url, this.rest)),
      headers: this.headers.take({ lastValueWins: true }),
    };
    const request = await applyOptions(prepared, options, this.suite.settings);
    const sending = this.sending(this.rest);
    const followRedirects = options.followRedirects ?? sending.followRedirects;
    return viewResponse(
      await this.send(request, { ...sending, followRedirects, contract: options.contract }),
      this.suite,
    );
  }

  private async runRequestHooks(request: HttpRequest): Promise<HttpRequest> {
    const { registry, settings } = this.suite;
    if (this.hasEnded) throw new Failure("The scenario has ended, so it sends no more requests.");
    let { headers } = request;
    for (const hook of registry.beforeRequest.filter(({ appliesTo }) =>
      appliesTo(this.scenario.tags),
    )) {
      const outgoing: OutgoingRequest = {
        ...viewRequest(request),
        get headers() {
          return Object.freeze(headers.toRecord());
        },
        setHeader: (name, value) => void (headers = headers.replacing(name, value)),
        removeHeader: (name) => void (headers = headers.without(name)),
      };
      // Frozen, so that assigning to it is an error and not a change that is lost.
      const context = {
        ...this.shared(),
        request: Object.freeze(toSandbox(outgoing)),
        api: apiOn(this.traffic, this.suite, { skipHooks: true }),
      };
      await withinStepTimeout(settings.stepTimeout, "A BeforeRequest hook", () =>
        hook.run(context),
      );
    }
    return { ...request, headers };
  }
}
