import { BEHATCH_STEPS } from "./behatch";
import { IMBO_1_STEPS, IMBO_STEPS } from "./imbo";
import { MINK_STEPS } from "./mink";
import type { Steps } from "./steps";
import { WEBAPI_STEPS } from "./webapi";

// Each matches the name of the extension, and those of its contexts.
export const IMBO = /Imbo\\+BehatApiExtension/i;
export const WEBAPI = /WebApiExtension|WebApiContext|RestApiContext|RestApiBehatExtension/i;
export const BEHATCH = /behatch/i;
export const MINK = /MinkExtension/i;

const STEPS: [RegExp, Steps][] = [
  [IMBO, { ...IMBO_1_STEPS, ...IMBO_STEPS }],
  [WEBAPI, WEBAPI_STEPS],
  [BEHATCH, BEHATCH_STEPS],
  [MINK, MINK_STEPS],
];

/** The methods that define no step, and that the extensions' steps rely on. */
export const HELPER_METHODS =
  /^(initializeClient|setClient|sendRequest|setRequestPath|setRequestMethod|setArrayContainsComparator|getResponseBody|getJson|getHeaders|addHeader|replacePlaceHolder|prepareUrl|locatePath)$/i;

export const isKnownExtension = (name: string): boolean =>
  STEPS.some(([pattern]) => pattern.test(name));

/** The patterns of a method of an extension's context. PHP's method names ignore case. */
export function patternsOf(context: string, method: string): string[] {
  const steps = STEPS.find(([pattern]) => pattern.test(context))?.[1] ?? {};
  const name = Object.keys(steps).find((each) => each.toLowerCase() === method.toLowerCase());
  return [steps[name ?? ""] ?? []].flat();
}
