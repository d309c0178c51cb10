import { OptionFailure } from "../errors/option-failure";
import {
  fields,
  flag,
  headerValues,
  jsonData,
  kindOf,
  list,
  record,
  rule,
  secretText,
  text,
  type Rule,
} from "./rules";

/** A client of the OAuth client-credentials grant. */
export interface OAuthClient {
  /** Absolute, or below the base path. */
  tokenUrl: string;
  /** The client's name at the token server. */
  clientId: string;
  /**
   * The client's password.
   * @example "{{ env.CLIENT_SECRET }}"
   */
  clientSecret: string;
  /** The scopes to ask for, with spaces between them. */
  scope?: string;
  /**
   * More fields for the grant.
   * @example { audience: "https://shop.example.test" }
   */
  fields?: Record<string, string>;
  /**
   * The JSON node of the response that holds the token.
   * @default "access_token"
   */
  tokenNode?: string;
}

/**
 * Give one of `login`, `oauth`, `claims` and `steps`. `headers` may stand alone, or beside any of
 * them. Strings are templates.
 */
export interface User {
  /**
   * Posted to `login.path`. The response's token, or else its cookie, is the session.
   * @example { email: "ada@example.test", password: "{{ env.ADA_PASSWORD }}" }
   */
  login?: Record<string, unknown>;
  /** Logs in with OAuth's client-credentials grant. */
  oauth?: OAuthClient;
  /**
   * Signed with the key of the `tokens` option, with no request. `null` leaves a claim out.
   * @example { sub: "{{ ada.id }}", role: "admin" }
   */
  claims?: Record<string, unknown>;
  /**
   * Steps that log in. The headers and cookies that they leave are the session. A doc string or a
   * table goes on further lines of its step.
   * @example ['I send a GET request to "/login/ada"', "the response status code should be 204"]
   */
  steps?: string[];
  /**
   * They go with the login and with each request.
   * @example { "X-Api-Key": "{{ env.OPS_KEY }}" }
   */
  headers?: Record<string, string>;
}

export interface UserOptions {
  /** How users log in. */
  login?: {
    /**
     * Where a user's `login` fields are posted.
     * @default "login"
     */
    path?: string;
    /**
     * Post the fields URL-encoded, and not as JSON.
     * @default false
     */
    form?: boolean;
    /**
     * The JSON node of the response that holds the token.
     * @default "token"
     */
    tokenNode?: string;
    /**
     * The header of the response that holds the token. A leading `Bearer` is not part of it.
     * @example "Authorization"
     */
    tokenHeader?: string;
    /**
     * The headers that carry a token.
     * @default { Authorization: "Bearer {{ token }}" }
     */
    send?: Record<string, string>;
    /**
     * Keep one session per user and worker until it expires.
     * @default false
     */
    reuse?: boolean;
  };
  /** Who `I am logged in as …` can be, by name. */
  users?: Record<string, User>;
}

export const AS_BEARER: Record<string, string> = { Authorization: "Bearer {{ token }}" };

const WAYS = ["login", "oauth", "claims", "steps"] as const;

const userFields = fields({
  login: record(jsonData),
  oauth: fields(
    {
      tokenUrl: text,
      clientId: text,
      clientSecret: secretText,
      scope: text,
      fields: record(secretText),
      tokenNode: text,
    },
    "tokenUrl",
    "clientId",
    "clientSecret",
  ),
  claims: record(jsonData),
  steps: (value, name) => {
    const isFilled = (steps: unknown): boolean => Array.isArray(steps) && steps.length > 0;
    rule("a list of one or more steps", isFilled, (steps) =>
      Array.isArray(steps) ? "empty" : kindOf(steps),
    )(value, name);
    list(text)(value, name);
  },
  headers: headerValues,
});

const user: Rule = (value, name) => {
  userFields(value, name);
  const [way, other] = WAYS.filter((key) => (value as User)[key]);
  if (other) throw new OptionFailure(`"${name}" has both "${way}" and "${other}". Pick one.`);
  // A user without credentials would be refused everywhere, whatever the API's rules are.
  if (!way && Object.keys((value as User).headers ?? {}).length === 0)
    throw new OptionFailure(`"${name}" needs "login", "oauth", "claims", "steps" or "headers".`);
};

const loginFields = fields({
  path: text,
  form: flag,
  tokenNode: text,
  tokenHeader: text,
  send: headerValues,
  reuse: flag,
});

const login: Rule = (value, name) => {
  loginFields(value, name);
  const { tokenNode, tokenHeader, send = AS_BEARER } = value as Required<UserOptions>["login"];
  if (tokenNode && tokenHeader)
    throw new OptionFailure(`"${name}" has both "tokenNode" and "tokenHeader". Pick one.`);
  if (!Object.values(send).some((template) => /\{\{[^}]*(?<![\w.])token\b/.test(template)))
    throw new OptionFailure(
      `"${name}.send" would not send the token. Put {{ token }} in a header, as in { Authorization: "Token {{ token }}" }.`,
    );
};

export const USER_RULES: Record<keyof UserOptions, Rule> = { login, users: record(user) };

export function userSettings({ login = {}, users = {} }: UserOptions) {
  const { path = "login", form = false, tokenNode = "token", tokenHeader } = login;
  const { send = AS_BEARER, reuse = false } = login;
  return {
    login: { path, form, tokenNode, tokenHeader, send, reuse },
    users: new Map(Object.entries(users)),
  };
}
