// The clock of an `app`, which steps can set. It has no option.
import type { ConfiguredService, Service } from "../service";
import { Clock } from "./clock";

export const clock: Service = {
  name: "clock",
  rules: {},
  loadSteps() {
    require("./steps");
  },
  configure: (): ConfiguredService => ({
    open: (_address, _suite, sandbox) => new Clock(sandbox.global),
  }),
};
