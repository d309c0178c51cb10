import { setImmediate } from "node:timers/promises";
import type { Cookies } from "../http/cookies";
import {
  buildRequest,
  RequestFailure,
  type HttpRequest,
  type HttpResponse,
} from "../http/messages";
import { fetchRedirects, type RedirectRule } from "../http/redirects";
import { send } from "../http/send";
import type { Reading } from "../http/transport";
import { describeExchange, exchangeLine, PRINT_LIMITS } from "../output/exchange";
import type { Suite } from "../suite/suite";

export interface Exchange {
  request: HttpRequest;
  response?: HttpResponse;
  /** Its position in `Traffic.lines`. */
  index: number;
}

export interface Sending extends Reading {
  followRedirects: boolean;
  /** Default: the Fetch standard's. */
  redirectRule?: RedirectRule;
  /** A redirect for which this holds is not followed. */
  isFinal?: (response: HttpResponse) => boolean;
  cookies: boolean;
  /** In lower case: headers that no redirect takes to another origin, whatever their names. */
  privateHeaders?: string[];
  /** Changes each request to the first one's origin, after the hooks have. */
  afterHooks?: (request: HttpRequest) => HttpRequest;
  /** False skips the checks that apply to every response. */
  contract?: boolean;
  skipHooks?: boolean;
}

interface Observers {
  cookies(): Cookies;
  print(text: string): void;
  runHooks?(request: HttpRequest): HttpRequest | Promise<HttpRequest>;
  /** Throws if the response breaks a rule of the whole suite. */
  check?(response: HttpResponse): void;
  /** The same for the last response after redirects, by a check that sends a request itself. */
  checkFinal?(response: HttpResponse): Promise<void> | undefined;
  record?(exchange: Exchange): void;
}

/**
 * The one way out for every request: it is here that they are logged, checked and searched for
 * secrets.
 */
export class Traffic {
  /** One line for each exchange. Only the latest is kept whole, as bodies can be large. */
  readonly lines: string[] = [];
  latest?: Exchange;
  private readonly calls = new Set<Promise<unknown>>();

  constructor(
    private readonly suite: Suite,
    private readonly observers: Observers,
  ) {}

  async send(request: HttpRequest, sending: Sending): Promise<HttpResponse> {
    this.suite.services.throwIfInterrupted();
    const finished = buildRequest(this.suite.dialect.finishRequest(request));
    const response = await this.exchange(finished, sending);
    if (sending.contract !== false) await this.observers.checkFinal?.(response);
    return response;
  }

  /** Notes a call of the user's until it ends. What comes back is still theirs to handle. */
  track<Value>(call: Promise<Value>): Promise<Value> {
    this.calls.add(call);
    return call.finally(() => this.calls.delete(call));
  }

  /** Waits for the calls that nobody has awaited, and for Node to report what fails after them. */
  async settle(): Promise<void> {
    if (this.calls.size === 0) return;
    await Promise.allSettled(this.calls);
    await setImmediate();
  }

  private async exchange(request: HttpRequest, sending: Sending): Promise<HttpResponse> {
    const { observers, suite } = this;
    const { followRedirects, redirectRule = fetchRedirects, cookies, contract } = sending;
    const { privateHeaders = [] } = sending;
    const observe = (response: HttpResponse): void => {
      this.log(response.request, response);
      if (contract !== false) observers.check?.(response);
    };
    try {
      return await send(request, suite.settings, {
        redirects: followRedirects ? redirectRule : undefined,
        cookies: cookies ? observers.cookies() : undefined,
        isFinal: sending.isFinal,
        hidesContentEncoding: sending.hidesContentEncoding,
        stream: sending.stream,
        socket: sending.socket,
        isSecretHeader: (name) =>
          suite.secrets.names.has(name) || privateHeaders.includes(name.toLowerCase()),
        prepare: (outgoing) => this.prepare(outgoing, sending),
        observe,
      });
    } catch (error) {
      throw error instanceof RequestFailure ? await this.explained(error) : error;
    }
  }

  /** If the server has died, its last words say more than advice about the address. */
  private async explained(failure: RequestFailure): Promise<RequestFailure> {
    const { request, reason, partial } = failure;
    this.log(request, partial);
    const exitReport = await this.suite.services.api?.exitReport();
    if (!exitReport) return failure;
    // A secret with spaces in it is hidden only once it has been learned.
    this.suite.secrets.noteText(exitReport);
    return new RequestFailure(request, `${reason.split("\n")[0]}\n\n${exitReport}`, partial);
  }

  private async prepare(
    request: HttpRequest,
    { skipHooks, afterHooks }: Sending,
  ): Promise<HttpRequest> {
    const hooked = (!skipHooks && (await this.observers.runHooks?.(request))) || request;
    return afterHooks?.(hooked) ?? hooked;
  }

  private log(request: HttpRequest, response?: HttpResponse): void {
    const { secrets, settings } = this.suite;
    secrets.noteRequest(request);
    if (response) secrets.noteResponse(response);
    this.latest = { request, response, index: this.lines.length };
    this.lines.push(exchangeLine(request, response));
    if (settings.debug)
      this.observers.print(describeExchange(request, response, PRINT_LIMITS, secrets));
    this.observers.record?.(this.latest);
  }
}
