import type { Cookies } from "../http/cookies";
import { RequestFailure, type HttpRequest, type HttpResponse } from "../http/messages";
import { fetchRedirects, type RedirectRule } from "../http/redirects";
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
  /** Default: the Fetch standard's. */
  redirectRule?: RedirectRule;
  cookies: boolean;
  /** Leaves Content-Encoding out of a response that was decoded, as Guzzle does. */
  hidesContentEncoding?: boolean;
  /** Changes each request to the first one's origin, after the hooks have. */
  amend?: (request: HttpRequest) => HttpRequest;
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

  async send(request: HttpRequest, sending: Sending): Promise<HttpResponse> {
    const { observers, suite } = this;
    const { followRedirects, redirectRule = fetchRedirects, cookies, contract = true } = sending;
    const observe = (response: HttpResponse): void => {
      this.log(response.request, response);
      if (contract) observers.check?.(response);
    };
    try {
      return await send(
        request,
        { ...suite.settings, hidesContentEncoding: sending.hidesContentEncoding },
        {
          redirects: followRedirects ? redirectRule : undefined,
          cookies: cookies ? observers.cookies : undefined,
          amend: (outgoing) => this.amend(outgoing, sending),
          observe,
        },
      );
    } catch (error) {
      if (!(error instanceof RequestFailure)) throw error;
      this.log(error.request);
      const exitReport = await suite.exitReport();
      throw exitReport
        ? new RequestFailure(error.request, `${error.reason.split("\n")[0]}\n\n${exitReport}`)
        : error;
    }
  }

  private async amend(request: HttpRequest, { skipHooks, amend }: Sending): Promise<HttpRequest> {
    const hooked = (!skipHooks && (await this.observers.amend?.(request))) || request;
    return amend?.(hooked) ?? hooked;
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
