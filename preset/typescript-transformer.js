const { load } = require("../dist/loader");

module.exports = load("./jest/transform/typescript").transformer;
