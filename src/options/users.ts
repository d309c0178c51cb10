import { OptionFailure } from "../errors/option-failure";
import {
  fields,
  flag,
  headerValues,
  jsonData,
  kindOf,
  record,
  rule,
  text,
  type Rule,
} from "./rules";

/** A client of the OAuth client-credentials grant. */
export interface OAuthClient {
  /** Absolute, or below the base path. */
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
  scope?: string;
}

/** Give `login`, `oauth` or `headers`; `headers` may also go with either. Strings are templates. */
export interface User {
  /** Posted as JSON to `login.path`. The answer's token, or else its cookie, is the session. */
  login?: Record<string, unknown>;
  oauth?: OAuthClient;
  headers?: Record<string, string>;
}

export interface UserOptions {
  /** How users log in. */
  login?: {
    /** Default: `login`. */
    path?: string;
    /** The JSON node of the answer that holds the token. Default: `token`. */
    tokenNode?: string;
    /** Keep one session per user and worker until it expires. Default: false. */
    reuse?: boolean;
  };
  /** Who `I am logged in as …` can be, by name. */
  users?: Record<string, User>;
}

const secret = rule("a string", (value) => typeof value === "string", kindOf);

const userFields = fields({
  login: record(jsonData),
  oauth: fields(
    { tokenUrl: text, clientId: text, clientSecret: secret, scope: text },
    "tokenUrl",
    "clientId",
    "clientSecret",
  ),
  headers: headerValues,
});

const user: Rule = (value, name) => {
  userFields(value, name);
  const { login, oauth, headers = {} } = value as User;
  if (login && oauth) throw new OptionFailure(`"${name}" has both "login" and "oauth". Pick one.`);
  // A user without credentials would be refused everywhere, whatever the API's rules are.
  if (!login && !oauth && Object.keys(headers).length === 0)
    throw new OptionFailure(`"${name}" needs "login", "oauth" or "headers".`);
};

export const USER_RULES: Record<keyof UserOptions, Rule> = {
  login: fields({ path: text, tokenNode: text, reuse: flag }),
  users: record(user),
};

export function userSettings({ login = {}, users = {} }: UserOptions) {
  const { path = "login", tokenNode = "token", reuse = false } = login;
  return { login: { path, tokenNode, reuse }, users: new Map(Object.entries(users)) };
}
