import fc from "fast-check";
import { project, steps } from "../support/run";
import { FORMATS, WRAPPERS } from "../support/secret-formats";
import { json, serve } from "../support/servers";

interface Plant {
  name: string;
  /** Each of its words starts with "hush", which no escaping changes. */
  value: string;
  /** The value under its name, in some format. */
  document: string;
  id: number;
}

const docString = (text: string) => `\n\`\`\`\n${text}\n\`\`\``;
const cell = (text: string) => text.replace(/[\\|]/g, "\\$&");
const argument = (text: string) =>
  text.includes('"') ? `'${text.replaceAll("'", "")}'` : `"${text}"`;
const SEND = 'When I request "/echo"';

/** The places where a secret can enter a run. */
const POSITIONS: Record<string, (plant: Plant) => string> = {
  body: ({ document }) => `When I request "/echo" using HTTP POST with body:${docString(document)}`,
  "a step that never runs": ({ document }) =>
    `${SEND}\nThen the response code is 500\nAnd the request body is:${docString(document)}`,
  expectation: ({ document }) => `${SEND}\nThen the response body is:${docString(document)}`,
  response: ({ id }) => `When I request "/document/${id}"`,
  "an own step": ({ document }) => `Given I throw:${docString(document)}`,
  file: ({ id }) => `Given the request body contains "${id}.txt"\n${SEND} using HTTP POST`,
  upload: ({ id }) =>
    `Given I attach "${id}.txt" to the request as "file"\n${SEND} using HTTP POST`,
  query: ({ name, value }) => `Given the query parameter "${name}" is ${argument(value)}\n${SEND}`,
  header: ({ name, value }) => `Given the "${name}" request header is ${argument(value)}\n${SEND}`,
  "response header": ({ id }) => `When I request "/header/${id}"`,
  form: ({ name, value }) =>
    `Given the following form parameters are set:\n| name | value |\n| ${name} | ${cell(value)} |\n${SEND}`,
  multipart: ({ name, value }) =>
    `Given the following multipart form parameters are set:\n| name | value |\n| ${name} | ${cell(value)} |\n${SEND}`,
  login: ({ value }) =>
    `Given I am authenticating as "ada" with password ${argument(value)}\n${SEND}`,
};

const SHOW_ALL = `Then print response
And print last response headers
And print the corresponding curl command
And the response code is 500`;

const ISSUES = [
  `When I request "/echo" using HTTP POST with body:${docString('<E><w:Password Type="Text">hush-xml</w:Password></E>')}`,
  `When I send the following GraphQL request:${docString('mutation { login(password: "hush-graphql") { id } }')}`,
  `When I send a POST request to "/echo" with form data:${docString("password=correct hush battery")}`,
];

test("no output holds a secret, in any position and format", async () => {
  const pick = (choices: object) => fc.constantFrom(...Object.keys(choices));
  const choices = fc.record({
    position: pick(POSITIONS),
    format: pick(FORMATS),
    wrapper: pick(WRAPPERS),
    name: fc.constantFrom("password", "apiKey", "client_secret", "pin"),
    marks: fc.array(fc.constantFrom(..." \"'\\/&<>=:;,+%#|é日"), { maxLength: 3 }),
  });
  const plants = fc.sample(choices, { seed: 12, numRuns: 250 }).map((choice, id) => {
    const value = ["", ...choice.marks].map((mark) => `${mark}hush${id}x`).join("");
    const document = WRAPPERS[choice.wrapper](FORMATS[choice.format](choice.name, value));
    return { ...choice, id, value, document };
  });

  const { baseUri, requests } = await serve(({ url, headers, body }, response) => {
    const [, kind, id] = url.split("/");
    const { name, value, document } = plants[Number(id)] ?? {};
    if (kind === "document") return response.end(document);
    if (kind === "header") response.setHeader(name, Buffer.from(value).toString("latin1"));
    json(response, { said: [url, ...Object.values(headers), body.toString()] });
  });
  const scenarios = [...plants.map((plant) => POSITIONS[plant.position](plant)), ...ISSUES];
  const reports = { html: "r.html", junit: "r.xml", messages: "r.ndjson" };
  const suite = project(
    {
      "a.feature": `Feature: F\n${scenarios.map((text, id) => `Scenario: s${id}\n${text}\n${SHOW_ALL}\n`).join("")}`,
      "features/steps/a.js": steps(
        'Given("I throw:", ({ docString }) => { throw new Error(docString); });',
      ),
      ...Object.fromEntries(plants.map(({ id, document }) => [`${id}.txt`, document])),
    },
    { baseUri, reports, secrets: ["pin"] },
  );
  const run = await suite.jest([], { BEHAT_API_DEBUG: "1" });

  expect(run.failed).toHaveLength(scenarios.length);
  expect(run.stderr).not.toContain("Undefined step");
  expect(
    requests.filter((seen) => `${seen.url}${seen.body}`.includes("hush")).length,
  ).toBeGreaterThan(80);
  expect(run.stderr).toContain("curl -X POST");
  const outputs = { console: run.stderr, json: run.stdout };
  for (const file of Object.values(reports)) Object.assign(outputs, { [file]: suite.read(file) });
  for (const [output, text] of Object.entries(outputs)) {
    const leaks = [...text.matchAll(/hush/g)]
      .slice(0, 5)
      .map(({ index }) => text.slice(index - 100, index + 60));
    expect({ output, leaks, hides: text.includes("***") }).toEqual({
      output,
      leaks: [],
      hides: true,
    });
  }
});
