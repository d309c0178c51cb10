module.exports = require("../support/jest-config").suiteIn(__dirname);
