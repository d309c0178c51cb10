module.exports = require("../dist/jest/main/runner").default;
