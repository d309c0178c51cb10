import { Failure } from "../../errors/failure";
import type { Suite } from "../../suite/suite";
import type { Signer } from "./signer";

export function requireSigner({ services }: Suite): Signer {
  const signer = services.get<Signer>("tokens");
  if (signer) return signer;
  throw new Failure(
    'Signing a token needs the "tokens" option, as in tokens: { secret: "{{ env.JWT_SECRET }}" }.',
  );
}
