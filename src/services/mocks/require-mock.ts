import { FinalFailure } from "../../errors/final-failure";
import type { Suite } from "../../suite/suite";
import { didYouMean, quote } from "../../text/words";
import type { Mocks } from "./mocks";

/** The suite's mocks, if one of them has the name. */
export function requireMock({ services }: Suite, name: string): Mocks {
  const mocks = services.get<Mocks>("mocks");
  if (mocks && Object.hasOwn(mocks.urls, name)) return mocks;
  const advice =
    didYouMean(name, Object.keys(mocks?.urls ?? {})) ||
    ` Add it, as in mocks: { ${quote(name)}: { env: "…" } }.`;
  throw new FinalFailure(`The "mocks" option has no ${quote(name)}.${advice}`);
}
