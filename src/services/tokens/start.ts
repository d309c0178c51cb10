// The main process's part: it reads or makes the key, so that a wrong one stops the run at once.
import type { KeyObject } from "node:crypto";
import type { ServiceRun } from "../service";
import { startIssuer } from "./issuer";
import { generateKey, readPrivateKey, renderSecret } from "./keys";
import type { Algorithm, TokensOption } from "./options";

export interface TokensAddress {
  algorithm: Algorithm;
  /** As PEM. A secret is rendered by the worker, whose set-up files may load its variable. */
  privateKey?: string;
  /** The issuer's URL, and the name of its key. */
  issuer?: string;
  keyId?: string;
}

const pemOf = (key: KeyObject): string => key.export({ type: "pkcs8", format: "pem" }).toString();

export async function startTokens(option: TokensOption, run: ServiceRun): Promise<TokensAddress> {
  if (option.issuer) {
    const { algorithm = "RS256" } = option;
    const key = await generateKey(algorithm);
    const served = await startIssuer(key, algorithm, option.issuer.port, run);
    return { algorithm, privateKey: pemOf(key), ...served };
  }
  if (!option.privateKey) return { algorithm: option.algorithm ?? "HS256" };
  const passphrase =
    option.passphrase && renderSecret("passphrase", option.passphrase, process.env);
  const { key, algorithm } = readPrivateKey(option.privateKey, passphrase, option.algorithm);
  return { algorithm, privateKey: pemOf(key) };
}
