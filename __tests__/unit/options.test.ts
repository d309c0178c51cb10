import { engine } from "../support/engine";

const { optionsIn } = engine<typeof import("../../src/services/options")>("services/options");
const { readTagFilter } = engine<typeof import("../../src/gherkin/tags")>("gherkin/tags");

test.each([
  [
    { behatApi: { server: { comand: "x" } } },
    '"server.comand" is unknown. Did you mean "command"?',
  ],
  [{ behatApi: { server: {} } }, '"server.command" must be a string'],
  [{ behatApi: { baseUri: "localhost:8080" } }, '"baseUri" must be an http or https URL'],
  [{ behatApi: { dialect: "behach" } }, 'Did you mean "behatch"?'],
  [{ behatApi: { dialect: ["imbo", "imbo1"] } }, "names both imbo1 and imbo"],
  [{ behatApi: { timeout: "5s" } }, '"timeout" must be a number of milliseconds'],
  [{ behatApi: { concurrency: 0 } }, '"concurrency" must be a whole number above 0'],
  [{ behatApi: { forbiddenKeys: "salt" } }, '"forbiddenKeys" must be a list'],
  [
    { behatApi: { headers: { "X-Key": undefined } } },
    '"headers.X-Key" must be a string on one line, but it is undefined',
  ],
  [{ behatApi: { variables: { a: [() => 1] } } }, '"variables.a[0]" must be JSON data'],
  [{ behatApi: { openapi: { path: "a", minCoverage: 101 } } }, "a percentage"],
  [
    { behatApi: { baseUri: "http://a.test", server: { command: "x", perWorker: true } } },
    '"baseUri" cannot be set with it',
  ],
  [{ behatApi: { dialect: ["strict", "imbo"] } }, "cannot list strict with another dialect"],
  [
    { behatApi: { users: { ada: {} } } },
    '"users.ada" needs "login", "oauth", "claims", "steps" or "headers"',
  ],
  [{ behatApi: { users: { ada: { logn: {} } } } }, 'Did you mean "login"?'],
  [
    { behatApi: { users: { ada: { login: { password: undefined } } } } },
    '"users.ada.login.password" must be JSON data',
  ],
  [
    {
      behatApi: {
        users: { bot: { oauth: { tokenUrl: "t", clientId: "c", clientSecret: 12345678 } } },
      },
    },
    "must be a string, but it is of the type number",
  ],
  [{ behatApi: { mocks: { a: { env: "A B" } } } }, "the name of an environment variable"],
  [
    { behatApi: { mocks: { a: { port: 4000 }, b: { port: 4000 } } } },
    'two of the "mocks" have the port 4000',
  ],
  [{ behatAPI: {} }, 'Did you mean "behatApi"?'],
  [{ baseUri: "http://a.test" }, "belongs one level down"],
])("%j is refused", (environmentOptions, message) => {
  expect(() => optionsIn(environmentOptions)).toThrow(message);
});

test.each([
  ["@a and not (@b or @c)", ["@a"], ["@a", "@c"]],
  ["@a,@b&&~@c", ["@b"], ["@a", "@c"]],
  ["~wip", [], ["@wip"]],
  ["@issue(#12)", ["@issue(#12)"], ["@issue"]],
])("the tag expression %s takes %j and leaves %j", (expression, taken, left) => {
  expect([taken, left].map(readTagFilter(expression))).toEqual([true, false]);
});

test.each(["not smoke", "@a @b", "@a&&", "@a,@b and @c"])(
  "%s is no tag expression",
  (expression) => {
    expect(() => readTagFilter(expression)).toThrow("is invalid");
  },
);
