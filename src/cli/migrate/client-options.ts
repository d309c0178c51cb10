import type { CoreOptions } from "../../options/types";
import { isSection, type Section } from "./section";

/** A value such as `%env(TOKEN)%`, that Symfony fills in. */
const isParameter = (value: string): boolean => /%(env\(.*\)|[a-z_]\w*(\.\w+)+)%/i.test(value);

function tlsOf(verify: unknown): CoreOptions | undefined {
  if (typeof verify === "boolean") return verify ? {} : { tls: { insecure: true } };
  const ca = typeof verify === "string" ? verify.replace("%paths.base%/", "") : undefined;
  return ca && !isParameter(ca) ? { tls: { ca } } : undefined;
}

/** Guzzle takes seconds, also as a string. Its 0, for no limit, has no counterpart. */
function timeoutOf(written: unknown): CoreOptions | undefined {
  const seconds = ["string", "number"].includes(typeof written) ? Number(written) : NaN;
  return seconds > 0 && seconds < 2e6 ? { timeout: Math.ceil(seconds * 1000) } : undefined;
}

/** Guzzle's options in our terms. A reader gives nothing for a value that has no counterpart. */
const READERS = new Map<string, (value: unknown) => CoreOptions | undefined>([
  ["base_uri", () => ({})],
  ["http_errors", () => ({})],
  ["verify", tlsOf],
  ["timeout", timeoutOf],
  ["cookies", (cookies) => (typeof cookies === "boolean" ? { cookies } : undefined)],
  [
    "allow_redirects",
    (value) => (typeof value === "boolean" ? { followRedirects: value } : undefined),
  ],
  ["proxy", (proxy) => (typeof proxy === "string" && !isParameter(proxy) ? { proxy } : undefined)],
]);

/** The options of imbo's `apiClient`, and the names of those that are left out. */
export function clientOptions(client: Section): { options: CoreOptions; dropped: string[] } {
  const options: CoreOptions = {};
  const dropped: string[] = [];
  const { headers, ...others } = client;
  for (const [name, value] of Object.entries(isSection(headers) ? others : client)) {
    const read = READERS.get(name)?.(value);
    if (read) Object.assign(options, read);
    else dropped.push(name);
  }
  for (const [name, values] of Object.entries(isSection(headers) ? headers : {})) {
    const value = [values].flat().join(", ");
    if (values === undefined || isParameter(value)) dropped.push(`headers.${name}`);
    else options.headers = { ...options.headers, [name]: value };
  }
  return { options, dropped };
}
