// Repeats the in-process tests that name flags with `inSlowSuite`, now with those flags, and so in a
// child Jest: with workers, or with the search for open handles.
import { useChildJest } from "../support/run";

useChildJest();

describe.each(["baseline", "contracts", "event-streams", "faults", "mocks", "served-contract"])(
  "%s",
  (name) => {
    require(`../e2e/${name}.test`);
  },
);
