// Takes every failing conformance case through every setting. `npm test` takes a seeded sample.
process.env.TEST_SEED = "all";
require("../e2e/still-fails.test");
