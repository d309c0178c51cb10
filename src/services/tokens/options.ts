import { OptionFailure } from "../../errors/option-failure";
import {
  fields,
  jsonData,
  kindOf,
  port,
  record,
  rule,
  secretText,
  text,
  variableName,
  type Rule,
} from "../../options/rules";

/** The algorithms that each kind of key can sign with. The first is its default. */
export const ALGORITHMS = {
  secret: ["HS256", "HS384", "HS512"],
  rsa: ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"],
  prime256v1: ["ES256"],
  secp384r1: ["ES384"],
  secp521r1: ["ES512"],
  ed25519: ["EdDSA"],
} as const;

export type KeyKind = keyof typeof ALGORITHMS;
export type Algorithm = (typeof ALGORITHMS)[KeyKind][number];

/** Give one of `secret`, `privateKey` and `issuer`. */
export interface TokensOption {
  /**
   * The secret that the API verifies with. It is a template.
   * @example "{{ env.JWT_SECRET }}"
   */
  secret?: string;
  /**
   * A PEM file with the private key whose public half the API verifies with.
   * @example "config/jwt/private.pem"
   */
  privateKey?: string;
  /** For an encrypted `privateKey`. It is a template. */
  passphrase?: string;
  /**
   * Starts a loopback OpenID provider, with a key that is made for the run.
   * @example { env: "OIDC_ISSUER" }
   */
  issuer?: {
    /** The environment variable that gives its URL to `server` or `app`. */
    env?: string;
    /** A fixed port, for an API that someone else starts. By default it takes a free one. */
    port?: number;
  };
  /**
   * The signing algorithm. The default is HS256 for a secret, RS256 for an issuer, and for a
   * private key the one that fits it.
   */
  algorithm?: Algorithm;
  /**
   * The claims of every token. Strings are templates, and `null` leaves `iat` or `exp` out.
   * @example { iss: "shop", aud: "web" }
   */
  claims?: Record<string, unknown>;
}

export interface TokenOptions {
  /** The key that signs JSON Web Tokens for users with `claims`, and for the token steps. */
  tokens?: TokensOption;
}

const KNOWN: readonly string[] = Object.values(ALGORITHMS).flat();

const tokenFields = fields({
  secret: rule(
    "a string that is not empty",
    (value) => typeof value === "string" && value !== "",
    (value) => (value === "" ? "empty" : kindOf(value)),
  ),
  // A key that is pasted here by mistake must not be printed.
  privateKey: (value, name) => {
    const isPath = (): boolean => !String(value).includes("-----BEGIN");
    rule("the path of a PEM file", isPath, () => "the key itself")(value, name);
    text(value, name);
  },
  passphrase: secretText,
  issuer: fields({ env: variableName, port }),
  algorithm: rule(`one of ${KNOWN.join(", ")}`, (value) => KNOWN.includes(value as string)),
  claims: record(jsonData),
});

function checkAlgorithm(source: string, algorithm: string): void {
  const takesSecret = algorithm.startsWith("HS");
  if (takesSecret === (source === "secret")) return;
  throw new OptionFailure(
    `"tokens.algorithm" is ${algorithm}, which signs with ${takesSecret ? 'a "secret"' : 'a "privateKey" or an "issuer"'}, but "tokens" has "${source}".`,
  );
}

export const tokensRule: Rule = (value, name) => {
  tokenFields(value, name);
  const given = value as TokensOption;
  const [source, other] = (["secret", "privateKey", "issuer"] as const).filter((key) => given[key]);
  if (!source) throw new OptionFailure(`"${name}" needs "secret", "privateKey" or "issuer".`);
  if (other) throw new OptionFailure(`"${name}" has both "${source}" and "${other}". Pick one.`);
  if (given.passphrase !== undefined && source !== "privateKey")
    throw new OptionFailure(`"${name}.passphrase" goes only with "privateKey".`);
  if (given.issuer && Object.values(given.issuer).every((each) => each === undefined))
    throw new OptionFailure(
      `"${name}.issuer" needs "env" or "port", or the API could not find it.`,
    );
  if (given.algorithm) checkAlgorithm(source, given.algorithm);
};
