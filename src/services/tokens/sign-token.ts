// The public `signToken()`.
import { VariableStore } from "../../context/variables";
import { Failure } from "../../errors/failure";
import { fromPlain } from "../../json/plain";
import { isObject } from "../../json/value";
import { optionRenderer } from "../../steps/authentication/users";
import type { Suite } from "../../suite/suite";
import { requireSigner } from "./require-signer";

export async function signToken(suite: Suite, given: unknown): Promise<string> {
  const claims = fromPlain(given, "The claims");
  if (!isObject(claims)) throw new Failure('signToken() takes claims, as in { sub: "ada" }.');
  return requireSigner(suite).sign(claims, optionRenderer(new VariableStore(suite)));
}
