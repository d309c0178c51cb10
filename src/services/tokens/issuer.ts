// A loopback OpenID provider, as far as an API needs one to verify tokens: discovery and keys.
import { createPublicKey, randomUUID, type KeyObject } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { Failure, messageOf } from "../../errors/failure";
import { JSON_TYPE } from "../../http/body";
import { LOOPBACK } from "../receiving/gateway";
import type { ServiceRun } from "../service";
import type { Algorithm } from "./options";

/** Where Auth0 and Cognito have their keys, and where Keycloak has. Many APIs skip discovery. */
const KEYS = "/.well-known/jwks.json";
const KEYCLOAK_KEYS = "/protocol/openid-connect/certs";

function discovery(issuer: string, algorithm: Algorithm): object {
  return {
    issuer,
    jwks_uri: issuer + KEYS,
    // Clients insist on these two, although nobody logs in here.
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/token`,
    response_types_supported: ["code"],
    subject_types_supported: ["public"],
    id_token_signing_alg_values_supported: [algorithm],
  };
}

export async function startIssuer(
  key: KeyObject,
  algorithm: Algorithm,
  port: number | undefined,
  run: ServiceRun,
): Promise<{ issuer: string; keyId: string }> {
  const documents = new Map<string, object>();
  const server = http.createServer(({ url = "" }, response) => {
    const document = documents.get(url.replace(/\?.*/s, "").replace(/^\/+/, "/"));
    const missing = { error: `This issuer serves only ${[...documents.keys()].join(", ")}.` };
    response.writeHead(document ? 200 : 404, { "Content-Type": JSON_TYPE });
    response.end(JSON.stringify(document ?? missing));
  });
  try {
    await once(server.listen(port ?? 0, LOOPBACK), "listening");
  } catch (error) {
    throw new Failure(`"tokens.issuer" cannot listen on port ${port ?? 0}: ${messageOf(error)}`);
  }
  run.onStop(() => {
    server.close().closeAllConnections();
    return once(server, "close");
  });

  const issuer = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  // A new name makes an API that outlives the run fetch the new key.
  const keyId = randomUUID();
  const jwk = createPublicKey(key).export({ format: "jwk" });
  const keys = { keys: [{ ...jwk, kid: keyId, alg: algorithm, use: "sig" }] };
  documents.set("/.well-known/openid-configuration", discovery(issuer, algorithm));
  documents.set(KEYS, keys).set(KEYCLOAK_KEYS, keys);
  return { issuer, keyId };
}
