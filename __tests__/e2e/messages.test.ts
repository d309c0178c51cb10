import { doc, feature, project, steps } from "../support/run";
import { closedAddress, echo, json, serve } from "../support/servers";

const ORDER = {
  id: 7,
  customer: { id: 2, fullName: "Ada" },
  lines: [
    { sku: "k1", quantity: "3" },
    { sku: "k2", quantity: 1 },
  ],
};
const PAGE = `<html><head><style>${"p{}".repeat(2000)}</style><title>Fatal error</title></head>\n<body>Boom\n    at handler (/srv/app.js:1:2)</body></html>`;

const api = () =>
  serve((seen, response) => {
    const { url, headers, body } = seen;
    if (url === "/order") return json(response, ORDER);
    if (url === "/many")
      return json(
        response,
        Array.from({ length: 500 }, (_, id) => ({ id })),
      );
    if (url === "/login") return json(response, { message: "Bad credentials" }, 401);
    if (url === "/crash") return response.writeHead(500, { "Content-Type": "text/html" }).end(PAGE);
    if (url === "/photo")
      return response.writeHead(200, { "Content-Type": "image/png" }).end(Buffer.alloc(2048, 0x89));
    if (url === "/hostile") return response.end("\x1b]0;title\x07\x1b[2J\x9b\u202eboo\r%s");
    if (url === "/orders")
      return json(
        response,
        { message: "Cannot read it" },
        headers["content-type"] && !body.includes(",\n}") ? 201 : 400,
      );
    echo(seen, response);
  });

const MISTAKES = {
  "a wrong status":
    'When I request "/order"\nAnd I request "/crash"\nThen the response code is 200',
  "a body that differs": `When I request "/order"\nThen the response body contains JSON:${doc('{"customer": {"name": "Ada"}, "id": "@gt(9)", "lines": [{"sku": "k1", "quantity": 3}]}')}`,
  "a misspelt sentence": 'When I request "/order"\nThen the responce code is 200',
  "curly quotes": "When I request “/order”",
  "a forgotten Content-Type": `When I send a POST request to "/orders" with body:${doc('{"sku": "k1"}')}Then the response code should be 201`,
  "invalid JSON in a doc string": `When I request "/orders" using HTTP POST with JSON body:${doc('{\n"sku": "k1",\n}')}`,
  "a wrong JSON path":
    'When I request "/order"\nThen the JSON node "customer.name" should be equal to "Ada"',
  "a misspelt variable":
    'Given a variable "order" with value "7"\nWhen I request "/orders/{{ oder }}"',
  "a failed login":
    'Given I am successfully logged in with username: "ada", and password: "open sesame"',
  "an API that is not running": 'When I request "{{ env.CLOSED }}/order"',
};

const OTHERS = {
  many: `When I request "/many"\nThen the JSON should be equal to:${doc(JSON.stringify(Array(500).fill({ id: -1 })))}`,
  binary: 'When I request "/photo"\nThen the response should be in JSON',
  hostile: 'When I request "/hostile"\nThen print response\nAnd the response should contain "x"',
  "own step": 'When I request "/order"\nThen it is paid',
  "malformed body": `Given I set header "Content-Type" with value "application/json"\nWhen I send a POST request to "/orders" with body:${doc('{"a": 1,\n}')}Then the response code should be 201`,
};

describe("a failure", () => {
  let run: Awaited<ReturnType<ReturnType<typeof project>["jest"]>>;
  const steady = (title: string) =>
    run
      .message(title)
      .replace(/127\.0\.0\.1:\d+/g, "api.test")
      .replace(/\(\d+ ms\)/g, "(1 ms)");

  beforeAll(async () => {
    const outline =
      'Feature: F\nScenario Outline: row\nWhen I request "/order"\nThen the JSON node "id" should be equal to <id>\nExamples:\n| id |\n| 8  |';
    const own = steps(
      'Then("it is paid", ({ response }) => {\n  response.json().payment.state;\n});',
    );
    const files = {
      "orders.feature": feature(MISTAKES, "Orders"),
      "others.feature": feature(OTHERS),
      "outline.feature": outline,
      "features/steps/a.js": own,
    };
    run = await project(files, { baseUri: (await api()).baseUri }).jest([], {
      CLOSED: await closedAddress(),
    });
  });

  test.each(Object.keys(MISTAKES))("explains %s", (title) => {
    expect(steady(title)).toMatchSnapshot();
  });

  test("caps its differences and its preview", () => {
    expect(run.message("many")).toMatch(
      /differs in 500 places:\n( {2}\[\d\].id +expected -1, received \d\n){10} {2}… and 490 more[^]*… \(5.4 kB in all\)/,
    );
    expect(run.message("many").split("\n").length).toBeLessThan(70);
  });

  test("gives the size and type of binary data", () => {
    expect(run.message("binary")).toContain("received: (2 kB of binary data, image/png)");
  });

  test("names the example row", () => {
    expect(run.message("row")).toMatch(
      /at outline.feature:4\n\nWith the example:\n.*\| id \|\n> 7 \| \| 8 {2}\|\n +at outline.feature:7/,
    );
  });

  test("has the frame of the user's own step", () => {
    expect(run.message("own step")).toMatch(
      /^Error: TypeError: Cannot read[^]*\n {4}at features\/steps\/a.js:3:\d+\n {4}at others.feature:\d+:1$/,
    );
  });

  test("finds the line of a malformed body that the API refused", () => {
    expect(run.message("malformed body")).toMatch(
      /Hint: the request's body is not valid JSON: expected a key.*\n.*"a": 1,\n> \d+ \| \}/,
    );
  });

  test("lets no control character and none of our frames reach the terminal", () => {
    expect(run.stderr).toMatch(
      /console.log\n.*\/hostile → 200 OK.*\n +\\u001b\]0;title\\u0007.*%s\n\n +at others.feature:\d+/,
    );
    expect(run.stderr).not.toMatch(/[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]|dist\/|node_modules/);
  });
});

test("BEHAT_API_DEBUG prints every exchange through Jest's console", async () => {
  const suite = project(
    { "a.feature": feature({ S: 'When I request "/order"\nAnd I request "/photo"' }) },
    { baseUri: (await api()).baseUri },
  );
  expect((await suite.passes(1, [], { BEHAT_API_DEBUG: "1" })).stderr).toMatch(
    /GET .*\/order → 200 OK[^]*< Content-Type: application\/json[^]*GET .*\/photo/,
  );
});
