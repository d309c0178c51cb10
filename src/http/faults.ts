import { messageOf } from "../errors/failure";
import { byteSize } from "../text/words";

export const MAX_HEADER_BYTES = 2 ** 20;

const UNTRUSTED =
  /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_(UNTRUSTED|HAS_EXPIRED|NOT_YET_VALID)|CERT_ALTNAME/;
const ADDRESS_ADVICE =
  'The address comes from the "baseUri" option (or BEHAT_API_BASE_URI); the "server" option starts the API for you.';
const PROXY_ADVICE = 'It was on its way to the proxy that the "proxy" option names.';

/** A fault whose message is already in the user's terms. */
export class Fault extends Error {}

export const codeOf = (error: unknown): string => (error as { code?: string }).code ?? "";
export const isReset = (error: unknown): boolean => ["ECONNRESET", "EPIPE"].includes(codeOf(error));

function explainAddress(code: string, viaProxy: boolean): string | undefined {
  const advice = viaProxy ? PROXY_ADVICE : ADDRESS_ADVICE;
  if (code === "ECONNREFUSED")
    return `the connection was refused (${code}). Is the API running?\n${advice}`;
  if (["ENOTFOUND", "EAI_AGAIN"].includes(code))
    return `the host name was not found (${code}).\n${advice}`;
  return undefined;
}

function explainAnswer(error: unknown, message: string, inBody: boolean): string | undefined {
  const code = codeOf(error);
  if (code === "HPE_HEADER_OVERFLOW")
    return `the response headers are larger than the limit of ${byteSize(MAX_HEADER_BYTES)}.`;
  if (code.startsWith("HPE_")) return `the answer is malformed HTTP (${message}).`;
  if (inBody)
    return `the connection was reset or closed in the middle of the body (${code || message}).`;
  if (isReset(error)) return `the connection was reset before a response came (${code}).`;
  return undefined;
}

function explainTls(code: string, message: string): string | undefined {
  if (UNTRUSTED.test(code))
    return `the server's certificate is not trusted (${message}).\nName its CA in the "tls.ca" option, or set "tls.insecure" to skip the check.`;
  if (code.includes("CERTIFICATE_REQUIRED"))
    return 'the server wants a client certificate. Set the "tls.cert" and "tls.key" options.';
  if (message.includes("wrong version number"))
    return "the server does not speak TLS on this port. Should the URL start with http://?";
  return undefined;
}

/** Why a request failed, in words that say what to do. */
export function explainFault(
  error: unknown,
  { inBody, viaProxy }: { inBody: boolean; viaProxy: boolean },
): string {
  if (error instanceof Fault) return error.message;
  const code = codeOf(error);
  const message = messageOf(error).trim();
  return (
    explainAddress(code, viaProxy) ??
    explainAnswer(error, message, inBody) ??
    explainTls(code, message) ??
    `${message || code}.`
  );
}
