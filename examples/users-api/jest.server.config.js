// The same tests against the built server, with a process for each worker.
const config = require("./jest.config");

const server = { command: "node dist/server.js", perWorker: true };
// Another process has a clock of its own.
const tags = "not @clock";
const behatApi = { ...config.testEnvironmentOptions.behatApi, app: undefined, server, tags };

module.exports = { ...config, testEnvironmentOptions: { behatApi } };
