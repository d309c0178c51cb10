// The `tokens` service in a sandbox.
import { createPrivateKey, createPublicKey, createSecretKey, type KeyObject } from "node:crypto";
import { decodeJwt } from "../../assertions/compare/jwt";
import { Failure, messageOf } from "../../errors/failure";
import { printJson } from "../../json/print";
import type { JsonObject } from "../../json/value";
import type { OpenService, ServiceSession } from "../../suite/open-service";
import type { Suite } from "../../suite/suite";
import { lazy } from "../../util/memoize";
import { HOUR, mergeClaims, renderClaims, seconds, type Render } from "./claims";
import { generateKey, renderSecret } from "./keys";
import type { TokensOption } from "./options";
import type { TokensAddress } from "./start";

const jose = lazy((): typeof import("jose") => require("jose"));

/** Further back than any leeway that an API allows for clocks that differ. */
const LONG_AGO = 24 * HOUR;

const base64url = (json: JsonObject): string => Buffer.from(printJson(json)).toString("base64url");

/** The ways in which a token is made invalid, as they read after "a token that is". */
export type Flaw = "expired" | "signed with another key" | "unsigned";

export class Signer implements OpenService {
  private readonly privateKey = lazy(() => createPrivateKey(this.address.privateKey as string));
  private readonly otherKey = lazy(() => generateKey(this.address.algorithm));

  constructor(
    private readonly option: TokensOption,
    private readonly address: TokensAddress,
    private readonly suite: Suite,
  ) {}

  /** The API may show its secret before any token is signed. */
  begin(): ServiceSession {
    const { env, secrets } = this.suite;
    secrets.note(this.address.privateKey ?? "");
    try {
      secrets.note(renderSecret("", this.option.secret ?? this.option.passphrase ?? "", env));
    } catch {
      // Its variable is not set, which the step that signs will say.
    }
    return { end: async () => ({}) };
  }

  private get key(): KeyObject {
    if (this.option.secret === undefined) return this.privateKey();
    const secret = renderSecret("secret", this.option.secret, this.suite.env);
    if (secret === "") throw new Failure(`The option "tokens.secret" is empty.`);
    this.suite.secrets.note(secret);
    return createSecretKey(Buffer.from(secret));
  }

  private async encode(claims: JsonObject, key: KeyObject, header: object): Promise<string> {
    const token = await new (jose().CompactSign)(Buffer.from(printJson(claims)))
      .setProtectedHeader({ alg: this.address.algorithm, ...header })
      .sign(key);
    this.suite.secrets.note(token);
    return token;
  }

  /** A token with the option's claims, and these on top. */
  async sign(claims: JsonObject, render: Render): Promise<string> {
    const { issuer, keyId } = this.address;
    const own = Object.entries(this.option.claims ?? {}).filter(([name]) => !claims.has(name));
    let configured: JsonObject;
    try {
      configured = renderClaims({ iss: issuer ?? null, ...Object.fromEntries(own) }, render);
    } catch (error) {
      throw new Failure(`In the option "tokens.claims": ${messageOf(error)}`);
    }
    return this.encode(mergeClaims(configured, claims), this.key, { typ: "JWT", kid: keyId });
  }

  async signClaims(written: Record<string, unknown>, render: Render): Promise<string> {
    return this.sign(renderClaims(written, render), render);
  }

  /** Whether the option's key has signed it, here or in the API. */
  hasSigned(token: string): Promise<boolean> {
    const { key } = this;
    return jose()
      .compactVerify(token, key.type === "secret" ? key : createPublicKey(key))
      .then(
        () => true,
        () => false,
      );
  }

  /** A token that `hasSigned`, with that one flaw. */
  async spoil(token: string, flaw: Flaw): Promise<string> {
    const { header, claims } = decodeJwt(token) as NonNullable<ReturnType<typeof decodeJwt>>;
    const sameHeader = jose().decodeProtectedHeader(token);
    if (flaw === "signed with another key")
      return this.encode(claims, await this.otherKey(), sameHeader);
    if (flaw === "unsigned") return `${base64url(header.set("alg", "none"))}.${base64url(claims)}.`;
    const exp = seconds() - LONG_AGO;
    for (const name of ["iat", "nbf"]) if (claims.has(name)) claims.set(name, exp - HOUR);
    return this.encode(claims.set("exp", exp), this.key, sameHeader);
  }
}
