module.exports = require("../dist/jest/runner").default;
