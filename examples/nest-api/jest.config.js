/** @type {import("behat-api-jest").Options} */
const behatApi = {
  dialect: "strict",
  app: "test/app.ts",
  basePath: "/api",
  // The document that Nest generates. It lists no errors that the controller does not declare.
  openapi: {
    url: "/openapi.json",
    warnOnly: ["undocumented-status"],
    checkSecurity: true,
    minCoverage: 100,
  },
  users: {
    ada: { headers: { "X-Api-Key": "key-of-ada" } },
    grace: { headers: { "X-Api-Key": "key-of-grace" } },
  },
};

/** @type {import("jest").Config} */
module.exports = {
  preset: "behat-api-jest",
  testEnvironmentOptions: { behatApi },
  collectCoverageFrom: ["src/**/*.ts", "!src/main.ts"],
};
