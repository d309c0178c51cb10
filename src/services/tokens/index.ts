// The `tokens` option: signs JSON Web Tokens, and can stand in for an OpenID provider.
import { OptionFailure } from "../../errors/option-failure";
import { optionalPath } from "../../options/environment";
import { lazy } from "../../util/memoize";
import type { ConfiguredService, Service } from "../service";
import { tokensRule, type TokenOptions } from "./options";
import type { TokensAddress } from "./start";

export type { TokenOptions };

const starting = lazy(() => require("./start") as typeof import("./start"));
const opening = lazy(() => require("./signer") as typeof import("./signer"));

export const tokens: Service<TokenOptions> = {
  name: "tokens",
  rules: { tokens: tokensRule },
  check({ tokens: option, users = {} }) {
    const name = Object.keys(users).find((each) => users[each]?.claims);
    if (name === undefined || option) return;
    throw new OptionFailure(
      `"users.${name}.claims" needs a key to be signed with, as in tokens: { secret: "{{ env.JWT_SECRET }}" }.`,
    );
  },
  loadSteps() {
    require("./steps");
  },
  configure({ tokens: given }, { rootDir }): ConfiguredService<TokensAddress> | undefined {
    if (!given) return undefined;
    const option = { ...given, privateKey: optionalPath(given.privateKey, rootDir) };
    const variable = option.issuer?.env;
    return {
      start: async (run) => [await starting().startTokens(option, run)],
      environment: ({ issuer }) => (variable && issuer ? { [variable]: issuer } : {}),
      open: (address, suite) => address && new (opening().Signer)(option, address, suite),
    };
  },
};
