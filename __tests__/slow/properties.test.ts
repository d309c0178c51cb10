// Runs the property tests on five times as many values as `npm test` has time for.
process.env.TEST_ALL_VALUES = "1";

describe.each(["properties", "secrets"])("%s", (name) => {
  require(`../unit/${name}.test`);
});
