// A set-up file under Yarn PnP. Jest waits for the function that it exports.
import { loadOutside } from "../../sandbox";

export = loadOutside<typeof import("../../util/es-modules")>("./util/es-modules")
  .importEsModulesUnderPnp;
