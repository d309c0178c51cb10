const { load } = require("../dist/loader");

module.exports = load("./jest/main/runner").default;
