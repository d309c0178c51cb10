/** @type {import("behat-api-jest").Options} */
const behatApi = {
  app: "tests/app.ts",
  // There is no such file, so each copy starts empty, and the app makes its tables.
  database: { url: "sqlite:users.db", env: { DATABASE_FILE: "{{ database.path }}" } },
  mail: {},
  mocks: {
    payments: { env: "PAYMENTS_URL", openapi: "payments.openapi.yaml" },
    warehouse: { env: "WAREHOUSE_URL" },
  },
  openapi: { path: "openapi.yaml", minCoverage: 100 },
  forbiddenKeys: ["password", "passwordHash", "password_hash", "hash", "salt"],
};

/** @type {import("jest").Config} */
module.exports = {
  displayName: "users-api",
  preset: "behat-api-jest",
  testEnvironmentOptions: { behatApi },
};
