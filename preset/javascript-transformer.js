module.exports = require("../dist/jest/transform/javascript").transformer;
