// Tries more random values in each format than `npm test` has time for.
process.env.TEST_RUNS ??= "150";
require("../unit/secrets.test");
