const { load } = require("../dist/loader");

module.exports = load("./jest/worker/test-runner").default;
