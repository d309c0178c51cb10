module.exports = require("../dist/jest/transform/feature").transformer;
