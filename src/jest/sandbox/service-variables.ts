// The first set-up file of a project with services, as any later one may read their variables.
import { loadOutside } from "../../sandbox";

loadOutside<typeof import("../worker/services")>("./jest/worker/services").holdServiceVariables(
  globalThis,
);
