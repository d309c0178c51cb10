import type { CoreOptions } from "../options/types";
import { behat } from "./behat";
import { behatch } from "./behatch";
import { imbo } from "./imbo";
import { imbo1 } from "./imbo1";
import { strict } from "./strict";
import type { Dialect } from "./types";
import { webapi } from "./webapi";

/** The dialect that the `dialect` option names. Behat's come in two pairs, each with a default. */
export function dialectNamed(option: CoreOptions["dialect"]): Dialect {
  const names = [option].flat();
  if (names.includes("strict")) return strict;
  return {
    ...behat,
    ...(names.includes("imbo") ? imbo : imbo1),
    ...(names.includes("behatch") ? behatch : webapi),
  };
}
