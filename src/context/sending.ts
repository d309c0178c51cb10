import type { Body } from "../http/body";
import type { HttpResponse } from "../http/messages";
import type { SendingStyle } from "./dialects";
import type { StepContext } from "./step-context";
import type { World } from "./world";

/** Sends as imbo's sentences do, with the body, form and query that they have prepared. */
export function sendImbo(world: World, path: string, method?: string): Promise<HttpResponse> {
  const { imbo, content, headers } = world;
  const request = {
    method: imbo.method(method, content),
    ...content.take(world.url(path, imbo)),
    headers: headers.take(),
  };
  return world.send(request, world.sending(imbo));
}

interface RestRequest {
  body?: Body;
  /** Changes the URL once it is absolute. */
  amendUrl?: (url: string) => string;
  style?: SendingStyle;
}

/** Sends as `I send a … request` does in the configured dialect. */
export function sendRest(
  { world, step }: StepContext,
  method: string,
  written: string,
  { body, amendUrl, style = world.rest }: RestRequest = {},
): Promise<HttpResponse> {
  world.content.refuseUnsent();
  const url = world.url(written, style);
  const hasBareMethod = /^(I )?send a (multipart )?\w+ request/i.test(step.text);
  const headers = world.headers.take({ lastValueWins: world.rest.lastValueWins(!hasBareMethod) });
  return world.send({ method, url: amendUrl?.(url) ?? url, headers, body }, world.sending(style));
}
