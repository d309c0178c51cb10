const { suiteIn } = require("../support/jest-config");

module.exports = { ...suiteIn(__dirname), globalSetup: `${__dirname}/create-users.js` };
