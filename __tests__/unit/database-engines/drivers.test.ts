import { loadDriver } from "../../../src/services/database/engines/drivers";
import { emptyProject } from "../../support/project";

const withPg = (version: string) =>
  emptyProject().write({
    "node_modules/pg/package.json": { version },
    "node_modules/pg/index.js": 'module.exports = "the driver";',
  }).root;

test.each(["8.7.0", "8.10.0", "10.0.0"])("pg %s is loaded", (version) => {
  expect(loadDriver("pg", withPg(version))).toBe("the driver");
});

test.each(["8.6.9", "7.18.2"])("pg %s is too old, and the error says what to do", (version) => {
  expect(() => loadDriver("pg", withPg(version))).toThrow(
    `needs pg 8.7 or later, and this project has ${version}. Update it with: npm install pg@latest`,
  );
});

test("no version of a driver keeps npm from installing this package", () => {
  const { peerDependencies, peerDependenciesMeta } = require("../../../package.json");
  const ranges = Object.keys(peerDependenciesMeta).map((name) => peerDependencies[name]);
  expect(ranges).toEqual(["*", "*", "*"]);
});
