import type { Cookies } from "../http/cookies";
import { RequestFailure, type HttpRequest, type HttpResponse } from "../http/messages";
import { send } from "../http/send";
import { describeExchange, exchangeLine, PRINT_LIMITS } from "../output/exchange";
import type { Suite } from "./suite";

export interface Exchange {
  request: HttpRequest;
  response?: HttpResponse;
  /** Its position in `Traffic.lines`. */
  index: number;
}

export interface Sending {
  followRedirects: boolean;
  cookies: boolean;
  /** False skips the checks that apply to every response. */
  contract?: boolean;
  skipHooks?: boolean;
}

interface Observers {
  cookies: Cookies;
  print(text: string): void;
  amend?(request: HttpRequest): Promise<HttpRequest>;
  /** Throws if the response breaks a rule of the whole suite. */
  check?(response: HttpResponse): void;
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

  constructor(
    private readonly suite: Suite,
    private readonly observers: Observers,
  ) {}

  async send(
    request: HttpRequest,
    { followRedirects, cookies, contract = true, skipHooks }: Sending,
  ): Promise<HttpResponse> {
    const { observers, suite } = this;
    const observe = (response: HttpResponse): void => {
      this.log(response.request, response);
      if (contract) observers.check?.(response);
    };
    try {
      const amend = skipHooks ? undefined : observers.amend;
      return await send(request, suite.settings, {
        followRedirects,
        cookies: cookies ? observers.cookies : undefined,
        amend,
        observe,
      });
    } catch (error) {
      if (!(error instanceof RequestFailure)) throw error;
      this.log(error.request);
      const exitReport = await suite.exitReport();
      throw exitReport
        ? new RequestFailure(error.request, `${error.reason.split("\n")[0]}\n\n${exitReport}`)
        : error;
    }
  }

  private log(request: HttpRequest, response?: HttpResponse): void {
    const { secrets, settings } = this.suite;
    secrets.noteRequest(request);
    if (response) secrets.noteResponse(response);
    this.latest = {
      request,
      response,
      index: this.lines.push(exchangeLine(request, response)) - 1,
    };
    if (settings.debug)
      this.observers.print(describeExchange(request, response, PRINT_LIMITS, secrets));
    this.observers.record?.(this.latest);
  }
}
