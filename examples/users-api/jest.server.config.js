// The same tests against the built server, with a process for each worker.
const config = require("./jest.config");

const server = { command: "node dist/server.js", perWorker: true };
const behatApi = { ...config.testEnvironmentOptions.behatApi, app: undefined, server };

module.exports = { ...config, testEnvironmentOptions: { behatApi } };
