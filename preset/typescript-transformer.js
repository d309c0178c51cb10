module.exports = require("../dist/jest/transform/typescript").transformer;
