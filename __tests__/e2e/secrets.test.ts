import { doc, feature, project, steps } from "../support/run";
import { json, serve } from "../support/servers";

/** Each holds "hush", which must not be seen, and characters that change under each encoding. */
const secret = (place: string) => `hush/${place}+é&=`;
const LONG_TOKEN = `hush${"0123456789".repeat(40)}`;
const basic = (user: string, password: string) =>
  Buffer.from(`${user}:${password}`).toString("base64");
const FAIL = `\nThen print response\nAnd print last response headers\nAnd print the corresponding curl command\nAnd the response body is:${doc("something else")}`;

const SCENARIOS = {
  headers: `Given I set header "Authorization" with value "Bearer hush-header"\nAnd I add "X-Api-Key" header equal to "hush-key"
    And the "Cookie" request header is "a=hush-cookie"\nAnd the "X-Tenant" request header is "hush-tenant"\nWhen I request "/echo"${FAIL}`,
  basic: `Given I am authenticating as "ada" with password "${secret("basic")}"\nWhen I request "/echo"${FAIL}`,
  login: `Given I am successfully logged in with username: "ada", and password: "${secret("login")}"\nWhen I request "/echo"
    Then the JSON node "said" should be equal to "x"`,
  oauth: `Given I get an OAuth token using password grant from "/token" with "ada" and "${secret("oauth")}" in scope "s" using client ID "c" and client secret "hush-client"
    When I request "/echo"${FAIL}`,
  json: `When I request "/echo" using HTTP POST with JSON body:${doc(JSON.stringify({ user: { newPassword: secret('"json"') }, credentials: { key: ["hush-nested"] } }))}${FAIL}`,
  form: `Given the following form parameters are set:\n| name | value |\n| user[password] | ${secret("form")} |\nWhen I request "/echo"${FAIL}`,
  multipart: `Given the following multipart form parameters are set:\n| name | value |\n| secret | ${secret("part")} |\nWhen I request "/echo"${FAIL}`,
  query: `When I request "/echo?access_token=hush-query"\nGiven the query parameter "api_key" is "${secret("query")}"\nWhen I request "/echo"${FAIL}`,
  variables: `Given a variable "db password" with value "hush-variable"\nWhen I request "/echo/{{ apiSecret }}/{{ env.CI_TOKEN }}"${FAIL}`,
  difference: `When I request "/echo"\nThen the response body contains JSON:${doc('{"refresh_token": "hush-expected"}')}`,
  "own step": `Given these users:\n| name | password | role |\n| ada | hush-table | admin |\nAnd my passphrase is "hush-own"`,
  exposed: 'When I request "/hash"\nThen the response should not expose "hash"',
  forbidden: 'When I request "/salt"',
  "never reached":
    'Then the response code is 200\nAnd I am using the bearer token "hush-unreached"',
  "unsent columns":
    'Then the response code is 200\nWhen I send a multipart POST request to "/echo" with form data:\n| user | password |\n| ada | hush-column |',
  undefined: 'Given I sign in with the password "hush-undefined"',
  short:
    'Given I am authenticating as "ada" with password "e"\nWhen I request "/echo"\nThen the response code is 500',
  "verdicts stay": `When I request "/echo?token=hush-same"\nThen the JSON node "said" should contain "hush-same"\nAnd the JSON node "said" should not contain "***"`,
};

const OUTLINE =
  'Scenario Outline: as <password>\nWhen I request "/echo"\nThen the response code is 500\nExamples:\n| password |\n| hush-example |\n';

const OWN = steps(`Given("these users:", () => {});
  Given("my passphrase is {string}", (_, phrase) => expect(phrase).toBe("hush-own".replace("own", "owl").slice(5)));`);

const PLAIN = steps(`test("plain", async () => {
  const response = await createApi({ headers: { Authorization: "Bearer " + process.env.CI_TOKEN } }).get("/echo");
  console.log(response);
  expect(response).toContainJson({ said: "x" });
});`);

async function plantSecrets(env: object) {
  const { baseUri, requests } = await serve(({ url, headers, body }, response) => {
    if (url === "/hash" || url === "/salt")
      return json(response, { [url.slice(1)]: `hush-${url.slice(1)}` });
    if (url === "/login") return json(response, { key: LONG_TOKEN });
    if (url === "/token")
      return json(response, { access_token: "hush-access", token_type: "Bearer" });
    // It echoes under innocent keys, as PHP would write it.
    const values = Object.values(headers).map((value) =>
      Buffer.from(String(value), "latin1").toString(),
    );
    const answer = JSON.stringify({
      said: [headers.authorization, url, ...values].join(" "),
      got: body.toString(),
      refresh_token: "hush-refresh",
    });
    json(response, answer.replaceAll("/", "\\/").replaceAll("é", "\\u00e9"), 200, {
      "Set-Cookie": "sid=hush-session; Path=/",
    });
  });
  const reports = {
    html: "out/report.html",
    junit: "out/junit.xml",
    messages: "out/messages.ndjson",
  };
  const options = {
    baseUri,
    reports,
    secrets: ["X-Tenant"],
    forbiddenKeys: ["salt"],
    login: { tokenNode: "key" },
    variables: { apiSecret: secret("option") },
    headers: { "X-Auth-Token": "hush-default" },
  };
  const suite = project(
    {
      "a.feature": feature(SCENARIOS) + OUTLINE,
      "features/steps/a.js": OWN,
      "plain.test.js": PLAIN,
    },
    options,
  );
  const run = await suite.jest([], {
    BEHAT_API_DEBUG: "1",
    CI_TOKEN: "hush-environment",
    FORCE_COLOR: "1",
    ...env,
  });
  return {
    run,
    requests,
    outputs: {
      console: run.stderr,
      json: run.stdout,
      ...Object.fromEntries(Object.values(reports).map((file) => [file, suite.read(file)])),
    },
  };
}

test("no output holds a secret, wherever it was planted and however it was spelled", async () => {
  const { run, requests, outputs } = await plantSecrets({});
  const telltale = new RegExp(
    `(hush|0123456789012|${basic("ada", "hush").slice(0, 10)}|${basic("ada", "e")}).{0,80}`,
    "g",
  );
  for (const [name, text] of Object.entries(outputs))
    expect({ name, leaks: text.match(telltale), hides: text.includes("***") }).toEqual({
      name,
      leaks: null,
      hides: true,
    });

  expect([run.passed, run.failed.length]).toEqual([["verdicts stay"], 19]);
  expect(requests.map(({ headers }) => headers.authorization)).toEqual(
    expect.arrayContaining([`Bearer ${LONG_TOKEN}`, `Basic ${basic("ada", secret("basic"))}`]),
  );
  expect(run.message("short")).toContain("Expected the status to be 500, but it is 200 OK.");
  expect(run.message("headers")).toContain("-H 'Authorization: Bearer ***'");
});

test("BEHAT_API_SHOW_SECRETS turns the hiding off", async () => {
  const { run } = await plantSecrets({ BEHAT_API_SHOW_SECRETS: "1" });
  expect(run.message("headers")).toContain("-H 'Authorization: Bearer hush-header'");
});

test("a password that is a word of the file's name leaves the place and the rerun command whole", async () => {
  const source = feature({
    S: 'Given I am authenticating as "ada" with password "admin"\nThen the response code is 200',
  });
  const run = await project({ "admin.feature": source }).jest();
  expect(run.message("S")).toMatch(/at admin.feature:4\n[^]*npx jest admin.feature/);
});
