// Finds a token that a login has given and a request leaves out. That request is then anonymous.
import { tryJsonOf } from "../assertions/body";
import { decodeJwt } from "../assertions/compare/jwt";
import { Failure } from "../errors/failure";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { forEachKey } from "../json/walk";
import { SCHEME } from "../secrets/credentials";
import { quote } from "../text/words";

const TOKEN_NAME =
  /(?:token(?:\.value)?|jwt|bearer|auth(?:orization)?|access|(?:api.?|^)key|session.?(?:id|key))$/i;
/** A body that is nothing but a token. */
const OPAQUE = /^[\w.~+/|=-]{16,}$/;
/** These come beside a session, and are not meant to authenticate a request. */
const OTHER_PURPOSE = /refresh|[cx]srf|forgery|authenticity|(?:^|\.)id_?token$/i;

interface Candidate {
  /** A header's name or a node's path. */
  name: string;
  value: string;
  where: string;
}

function candidatesIn(response: HttpResponse): Candidate[] {
  const found = response.headers
    .without("set-cookie")
    .lines.map(([name, value]) => ({ name, value, where: `the header ${quote(name)}` }));
  if (response.unreadable) return found;
  const json = tryJsonOf(response);
  const whole = json instanceof Failure ? response.text.trim() : json;
  if (typeof whole === "string") return [...found, { name: "", value: whole, where: "its body" }];
  forEachKey(whole, (_key, value, path) => {
    if (typeof value === "string")
      found.push({ name: path(), value, where: `the JSON node ${quote(path())}` });
  });
  return found;
}

/** Says where the login's response holds a token that the request does not carry. */
export function unusedToken(login: HttpResponse, { headers }: HttpRequest): string | undefined {
  return candidatesIn(login).find(({ name, value }) => {
    const token = value.replace(SCHEME, "");
    const isNamed = TOKEN_NAME.test(name) && /^\S+$/.test(token);
    const isToken =
      isNamed || decodeJwt(token) !== undefined || (name === "" && OPAQUE.test(token));
    const isSent = headers.lines.some(([, sent]) => sent.includes(token));
    return isToken && !isSent && !OTHER_PURPOSE.test(name);
  })?.where;
}
