// The `mocks` option: loopback servers that stand in for what the API calls.
import { lazy } from "../../util/memoize";
import type { ConfiguredService, Service } from "../service";
import { mockEnvironment, type MockAddress } from "./addresses";
import { mockSettings, mocksRule, type MockOptions } from "./options";

export type { MockOptions };

const gateways = lazy(() => require("./gateways") as typeof import("./gateways"));
const opening = lazy(() => require("./mocks") as typeof import("./mocks"));

export const mocks: Service<MockOptions> = {
  name: "mocks",
  rules: { mocks: mocksRule },

  loadSteps() {
    require("./steps/answers");
    require("./steps/calls");
  },

  configure(options, { rootDir }): ConfiguredService<MockAddress[]> | undefined {
    const all = mockSettings(options, rootDir);
    if (all.length === 0) return undefined;
    return {
      servesPlainTests: true,
      exclusive: {
        reason: "a mock could not tell which scenario a call belongs to",
        fixedBy: 'a mock\'s "port"',
        isFixed: all.some(({ port }) => port !== undefined),
      },
      inputs: () => ({ documents: all.flatMap(({ openapi }) => openapi ?? []) }),
      start: (run) => gateways().startGateways(all, run),
      environment: mockEnvironment,
      open: (addresses, suite) => addresses && new (opening().Mocks)(all, addresses, suite),
    };
  },
};
