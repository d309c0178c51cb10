import { dialectNamed } from "../dialects";
import { Failure } from "../errors/failure";
import { Cookies } from "../http/cookies";
import { HeaderList } from "../http/headers";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { belowBase } from "../http/url";
import { resolveSettings } from "../options/settings";
import type { CoreOptions } from "../options/types";
import { forDisplay } from "../output/terminal";
import type { Suite } from "../suite/suite";
import { toSandbox, userPromise } from "../util/realm";
import { viewResponse, withoutSecrets } from "./api-response";
import { applyOptions } from "./request-options";
import { checkStandalone, warnOfIgnoredOptions } from "./standalone-checks";
import { Traffic, type Sending } from "./traffic";
import type { Api, ApiResponse, RequestOptions } from "./types";

type ApiSending = Pick<Sending, "skipHooks">;

async function requestFor(
  suite: Suite,
  method: string,
  url: string,
  options: RequestOptions,
): Promise<HttpRequest> {
  const { settings } = suite;
  if (typeof url !== "string")
    throw new Failure(`A URL must be a string, and this one is ${String(url)}.`);
  await suite.startApi();
  const headers = HeaderList.from(settings.headers);
  return applyOptions({ method, url: belowBase(suite.baseUri(), url), headers }, options, settings);
}

export function apiOn(traffic: Traffic, suite: Suite, sending: ApiSending = {}): Api {
  const { settings } = suite;

  async function send(
    method: string,
    url: string,
    options: RequestOptions = {},
  ): Promise<ApiResponse> {
    try {
      const response = await traffic.send(await requestFor(suite, method, url, options), {
        ...sending,
        followRedirects: options.followRedirects ?? settings.followRedirects ?? true,
        cookies: settings.cookies ?? false,
        contract: options.contract,
      });
      return viewResponse(response, suite);
    } catch (error) {
      throw withoutSecrets(error, suite);
    }
  }

  const request: Api["request"] = (...call) => userPromise(traffic.track(send(...call)));
  const using =
    (method: string): Api["get"] =>
    (url, options) =>
      request(method, url, options);
  return toSandbox({
    get: using("GET"),
    post: using("POST"),
    put: using("PUT"),
    patch: using("PATCH"),
    delete: using("DELETE"),
    head: using("HEAD"),
    options: using("OPTIONS"),
    request,
  });
}

/** A client outside any scenario. */
export function standaloneApi(configured: Suite, options: CoreOptions): Api {
  const given = resolveSettings(options, configured.settings.rootDir, {});
  const overrides = Object.entries(given).filter(
    ([name]) => options[name as keyof CoreOptions] !== undefined,
  );
  const headers = HeaderList.from(configured.settings.headers).overriddenBy(
    HeaderList.from(given.headers),
  );
  const suite = {
    ...configured,
    dialect: options.dialect === undefined ? configured.dialect : dialectNamed(options.dialect),
    ...(given.baseUriGiven && {
      baseUri: () => given.configuredBaseUri,
      startApi: async () => undefined,
    }),
    settings: {
      ...configured.settings,
      ...Object.fromEntries(overrides),
      headers: Object.fromEntries(headers.lines),
    },
  };
  suite.secrets.names.add(given.secrets);
  const print = (text: string): void => suite.print(forDisplay(text, suite.secrets));
  const cookies = new Cookies(() => suite.services.api?.baseUri);
  warnOfIgnoredOptions(suite, options);
  const check = (response: HttpResponse): void => checkStandalone(response, suite, options);
  return apiOn(new Traffic(suite, { cookies: () => cookies, print, check }), suite);
}
