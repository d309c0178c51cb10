/** @type {import("behat-api-jest").Options} */
const behatApi = {
  // Each worker has a process of its own with a database in memory, so feature files run side by side.
  server: { command: "node dist/server.js --fixtures", perWorker: true },
  openapi: { path: "openapi.yaml", minCoverage: 100 },
  forbiddenKeys: ["password", "passwordHash", "password_hash", "hash", "salt"],
};

/** @type {import("jest").Config} */
module.exports = {
  displayName: "users-api",
  preset: "behat-api-jest",
  testEnvironmentOptions: { behatApi },
};
