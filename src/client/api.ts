import { Failure } from "../errors/failure";
import { Cookies } from "../http/cookies";
import { HeaderList } from "../http/headers";
import { belowBase } from "../http/url";
import { resolveSettings } from "../options/settings";
import type { Options } from "../options/types";
import { validateOptions } from "../options/validate";
import { forDisplay } from "../output/terminal";
import { userPromise } from "../util/realm";
import { toSandbox } from "../util/realm";
import { viewResponse, withoutSecrets } from "./api-response";
import { applyOptions } from "./request-options";
import type { Suite } from "./suite";
import { Traffic, type Sending } from "./traffic";
import type { Api, ApiResponse, RequestOptions } from "./types";

export function apiOn(
  traffic: Traffic,
  suite: Suite,
  sending: Pick<Sending, "skipHooks"> = {},
): Api {
  const { settings } = suite;
  const send = async (
    method: string,
    written: string,
    options: RequestOptions = {},
  ): Promise<ApiResponse> => {
    try {
      if (typeof written !== "string")
        throw new Failure(`A URL must be a text, and this one is ${String(written)}.`);
      const start = {
        method,
        url: belowBase(settings.baseUri, written),
        headers: HeaderList.from(settings.headers),
      };
      const request = await applyOptions(start, options, settings);
      const followRedirects = options.followRedirects ?? settings.followRedirects ?? true;
      const response = await traffic.send(request, {
        ...sending,
        followRedirects,
        cookies: settings.cookies ?? false,
        contract: options.contract,
      });
      return viewResponse(response, suite);
    } catch (error) {
      throw withoutSecrets(error, suite);
    }
  };
  const request: Api["request"] = (...call) => userPromise(send(...call));
  const using =
    (method: string): Api["get"] =>
    (url, options) =>
      request(method, url, options);
  const [get, post, put, patch, head, options] = [
    using("GET"),
    using("POST"),
    using("PUT"),
    using("PATCH"),
    using("HEAD"),
    using("OPTIONS"),
  ];
  return toSandbox({ get, post, put, patch, delete: using("DELETE"), head, options, request });
}

/** A client outside any scenario. It checks no contract: that is what `toMatchOpenApi` is for. */
export function standaloneApi(configured: Suite, options: Options): Api {
  const given = resolveSettings(validateOptions(options), configured.settings.rootDir, {});
  const overrides = Object.entries(given).filter(
    ([name]) => options[name as keyof Options] !== undefined,
  );
  const headers = HeaderList.from(configured.settings.headers).overriddenBy(
    HeaderList.from(given.headers),
  );
  const suite = {
    ...configured,
    settings: {
      ...configured.settings,
      ...Object.fromEntries(overrides),
      headers: Object.fromEntries(headers.lines),
    },
  };
  suite.secrets.names.add(given.secrets);
  const print = (text: string): void => suite.print(forDisplay(text, suite.secrets));
  return apiOn(new Traffic(suite, { cookies: new Cookies(), print }), suite);
}
