const { TestEnvironment } = require("jest-environment-node");

/** Skips all tests after the first that fails: the mutant is dead, and Jest's `bail` counts files. */
module.exports = class extends TestEnvironment {
  #hasFailed = false;

  constructor(config, context) {
    super(config, context);
    this.global.testNamePattern = config.globalConfig.testNamePattern;
  }

  handleTestEvent({ name, test }) {
    if (name === "test_fn_failure") this.#hasFailed = true;
    if (name === "test_start" && this.#hasFailed) test.mode = "skip";
  }
};
