import { doc, feature, run } from "../support/run";
import { json, serve } from "../support/servers";

const SEND = `When I send the following GraphQL request:${doc("{ a }")}`;
const VARIABLES = `Given I have the following GraphQL variables:${doc('{"id": 7}')}`;
const steps = `
  Then("I read the body", ({ response }) => expect(response.json().errors).toHaveLength(1));
  Then("I match the body", ({ response }) => expect(response).toContainJson({ data: null }));
  Then("I match the status", ({ response }) => expect(response).toHaveStatus(200));
  Then("I rule something out", ({ response }) => expect(response).not.toContainJson({ a: 1 }));`;

async function against(
  body: unknown,
  scenarios: Record<string, string>,
  status = 200,
  options = {},
) {
  const { baseUri, requests } = await serve((_seen, response) => json(response, body, status));
  const result = await run(
    feature(scenarios),
    { baseUri, dialect: "strict", ...options },
    { steps },
  );
  return Object.assign(result, { requests });
}

const after = (...checks: string[]) =>
  Object.fromEntries(checks.map((check) => [check, `${SEND}Then ${check}`]));

describe("errors in a response", () => {
  const ERRORS = { errors: [{ message: "No such field" }], data: null };

  test("fail the step that sent the request", async () => {
    const result = await against(ERRORS, { S: `${SEND}And I send a GET request to "/next"` });
    expect(result.message("S")).toContain(
      'This GraphQL request got errors, and no step checks what its body holds: "No such field"',
    );
    expect(result.requests).toHaveLength(1);
  });

  test("are not excused by a check of the status, or a negative one", async () => {
    const scenarios = after(
      "the response status code should be 200",
      'the header "Content-Type" should contain "json"',
      "the response should be in JSON",
      'the JSON node "data.a" should not exist',
      'the JSONPath "$.data.*" should select 0 nodes',
      "I match the status",
      "I rule something out",
    );
    expect((await against(ERRORS, scenarios)).failed).toEqual(Object.keys(scenarios));
  });

  test("are expected once a step has checked the body", async () => {
    const scenarios = after(
      'the JSON node "errors" should exist',
      'the response should contain "No such"',
      "the response should match its snapshot",
      "I read the body",
      "I match the body",
    );
    expect((await against(ERRORS, scenarios)).passed).toEqual(Object.keys(scenarios));
  });

  test("are expected with an error status that a step has checked", async () => {
    const scenarios = after(
      "the response status code should be 400",
      "the response code is not 500",
    );
    expect((await against(ERRORS, scenarios, 400)).passed).toEqual([Object.keys(scenarios)[0]]);
  });

  test.each([{ errors: [] }, { errors: null }, { data: { errors: [1] } }, "not JSON"])(
    "are not in %j",
    async (body) => {
      expect((await against(body, { S: SEND })).passed).toEqual(["S"]);
    },
  );

  test("are not excused by a hook that logs each response", async () => {
    const { baseUri } = await serve((_seen, response) => json(response, ERRORS));
    const hook = 'require("behat-api-jest").AfterStep(({ response }) => void response.text);';
    const result = await run(feature({ S: SEND }), { baseUri, dialect: "strict" }, { steps: hook });
    expect(result.message("S")).toContain("This GraphQL request got errors");
  });

  test("pass in the Behat dialects", async () => {
    expect((await against(ERRORS, { S: SEND }, 200, { dialect: "behatch" })).passed).toEqual(["S"]);
  });

  test("do not fail a clean-up, but are named", async () => {
    const result = await against(ERRORS, { S: SEND.replace("When", "* afterwards") });
    expect(result.passed).toEqual(["S"]);
    expect(result.stderr).toMatch(/a.feature:3: the clean-up's POST \S+graphql got GraphQL errors/);
  });
});

describe("variables", () => {
  test("that are never sent fail the step that gave them", async () => {
    const result = await against({}, { S: `${SEND}${VARIABLES}` });
    expect(result.message("S")).toContain(
      "This step prepares GraphQL variables that no request sends.",
    );
  });

  test("that are given twice fail before anything is sent", async () => {
    const result = await against({}, { S: VARIABLES + VARIABLES + SEND });
    expect(result.message("S")).toContain("A GraphQL request has one set of variables");
  });

  test("wait for their request while others are sent", async () => {
    const { requests } = await against({}, { S: `${VARIABLES}And I request "/a"\n${SEND}` });
    expect(JSON.parse(String(requests[1].body)).variables).toEqual({ id: 7 });
  });

  test("that a failed scenario left behind do not go with its clean-up", async () => {
    const S = `${SEND.replace("When", "* afterwards")}${VARIABLES}Then I match the status`;
    const { requests } = await against({}, { S });
    expect(JSON.parse(String(requests[0].body))).toEqual({ query: "{ a }" });
  });
});

describe("the request", () => {
  const sent = async (source: string, options = {}) =>
    (await against({ data: {} }, { S: source }, 200, options)).requests[0];
  const TO_QUERY = `When I send the following GraphQL request to "/query":${doc("{ a }")}`;

  test("goes to graphqlPath", async () =>
    expect((await sent(SEND, { graphqlPath: "/v1/gql" })).url).toBe("/v1/gql"));

  test("goes to the step's own URL, if it has one", async () =>
    expect((await sent(TO_QUERY, { graphqlPath: "/v1/gql" })).url).toBe("/query"));

  test("fails for errors at that URL too", async () =>
    expect((await against({ errors: [{}] }, { S: TO_QUERY })).failed).toEqual(["S"]));

  test("asks for GraphQL's media type in the strict dialect", async () =>
    expect((await sent(SEND)).headers.accept).toBe(
      "application/graphql-response+json, application/json",
    ));

  test("keeps an Accept that is set", async () =>
    expect((await sent(SEND, { headers: { accept: "a/b" } })).headers.accept).toBe("a/b"));

  test("asks for nothing in a Behat dialect", async () =>
    expect((await sent(SEND, { dialect: "webapi" })).headers.accept).toBeUndefined());
});
