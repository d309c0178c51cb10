// The preset does this only for feature files. A worker here runs dozens of plain ones.
const { closeCircusStorage } = require("../../dist/jest/internals/circus-storage");

afterAll(() => closeCircusStorage(expect));
