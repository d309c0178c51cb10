// Which calls a mock's pattern stands for, and what it replies. conformance/mocks has the steps.
import { engine } from "../../support/engine";

const { HeaderList } = engine<typeof import("../../../src/http/headers")>("http/headers");
const { parseJson } = engine<typeof import("../../../src/json/parse")>("json/parse");
const { missingInBody } = engine<typeof import("../../../src/services/mocks/call-body")>(
  "services/mocks/call-body",
);
const { CallPattern } = engine<typeof import("../../../src/services/mocks/call-pattern")>(
  "services/mocks/call-pattern",
);
const { expectedFields, missingInForm } = engine<
  typeof import("../../../src/services/mocks/form-data")
>("services/mocks/form-data");
const { mocksRule } =
  engine<typeof import("../../../src/services/mocks/options")>("services/mocks/options");
const { replyOf, responseTo } =
  engine<typeof import("../../../src/services/mocks/reply")>("services/mocks/reply");

const FORM = "application/x-www-form-urlencoded";

const call = (path: string, body = "", type?: string) => ({
  method: "GET",
  url: `http://mock.test${path}`,
  headers: HeaderList.from({ "Content-Type": type }),
  body: { bytes: Buffer.from(body) },
});

describe("a pattern", () => {
  test.each([
    ["a/b", "/a/b", true],
    ["/a/:long_id2", "/a/7", true],
    ["/a/b:cancel", "/a/b7", false],
    ["/a/:7", "/a/8", false],
    ["/{file.name}.json", "/a%0Ab.json", true],
    ["/{id}.json", "/.json", false],
    ["/{id}.json", "/axjson", false],
    ["/a", "/ab", false],
    ["/a", "/a/b", false],
    ["/a/*", "/a", false],
    ["/a/%2A", "/a/b", false],
    ["/a/{id}", "/a", false],
    ["/a/b", "/a/xb", false],
    ["/a?key=x=*", "/a?key=1", false],
    ["/a?key", "/a?key=1", true],
    ["/a?key={long-id}", "/a?key=1", true],
    ["/a?key=*", "/a?other=1", false],
    ["/a?key=*x", "/a?key=1", false],
    ["/a?key=%2A", "/a?key=1", false],
    ["/a?key=1&key=2", "/a?key=2&key=1", true],
    ["/a?to=http://x.test/?b", "/a?to=http://x.test/?b", true],
  ])("%s stands for %s: %s", (pattern, path, matches) => {
    expect(new CallPattern("get", pattern).matches(call(path))).toBe(matches);
  });

  test.each([
    ["POST", "/a", "/a", "The method is GET, and not POST.", 3],
    ["GET", "/a/b?c", "/x/b/y?c", "The path is /x/b/y, and not /a/b.", 8],
    ["GET", "/?a=1", "/?a=2&a=3", "The query has a=2, a=3, and not a=1.", 1],
    ["GET", "/?a", "/", "The query has no a.", 1],
  ])("%s %s says how %s differs", (method, pattern, path, text, weight) => {
    expect([...new CallPattern(method, pattern).mismatches(call(path))]).toEqual([
      { text, weight },
    ]);
  });

  test("is more specific by its literal segments, and then by its query and body", () => {
    const body = { written: "{}", missingIn: () => undefined };
    expect(new CallPattern("GET", "/a/*/{id}.json?b=1&c&d=*", body).specificity).toEqual([
      1, 2, 2, 3,
    ]);
  });
});

describe("a call's body", () => {
  const missing = (body: string, type: string | undefined, expected: string) =>
    missingInBody(call("/", body, type), parseJson(expected), new Map());

  test.each([
    ["a=5&b=true&c=x", '{"a": 5, "b": true, "c": "x"}'],
    ["a=1", '{"a": [1]}'],
    ['{"a": 5}', '{"a": 5}'],
  ])("%s, typed as a form, contains %s", (body, expected) => {
    expect(missing(body, FORM, expected)).toBeUndefined();
  });

  test("that is no form and no JSON is named", () => {
    expect(missing("a=5", undefined, '{"a": 5}')).toContain("Its body is not JSON");
  });

  test.each([
    ["a=1&b=x%3Dy", " b=x=y \n \na=%31", undefined],
    ["a=1", "a=1\na=1", 'a: expected "1", received "1"'],
    ["a=+1&b=2", "a=+1\nc=2", 'a: expected "+1", received " 1"\nc: missing. The form has a, b'],
    ["", "a=1", "a: missing. The form has no fields"],
  ])("%j, for the fields %j, lacks %j", (body, fields, problem) => {
    expect(missingInForm(call("/", body, FORM), expectedFields(fields))).toBe(problem);
  });

  test("without a type is no form", () => {
    expect(missingInForm(call("/"), [])).toBe("Its Content-Type is missing, and no form.");
  });
});

describe("a reply", () => {
  function sent(given: unknown) {
    const response = responseTo(call("/"), replyOf(given as never));
    return (
      response && [
        response.status,
        response.statusText,
        response.headers.get("content-type"),
        response.text,
      ]
    );
  }

  test.each([
    [undefined, [200, "OK", undefined, ""]],
    [599, [599, "", undefined, ""]],
    [{ status: 204, body: "" }, [204, "No Content", undefined, ""]],
    [{ json: null }, [200, "OK", "application/json", "null"]],
    [{ body: Buffer.from("a"), headers: { "Content-Type": "a/b" } }, [200, "OK", "a/b", "a"]],
    [{ drop: true }, undefined],
  ])("%j is sent as %j", (given, expected) => expect(sent(given)).toEqual(expected));

  test.each([
    ...[199, 600, 1200, 2000].map((status) => [status, "a status from 200 to 599"]),
    [{ status: 304, body: "a" }, "A 304 response has no body"],
    [{ json: 1, body: "a" }, "was given json and body"],
    [{ json: () => 1 }, "The json of the response"],
    [{ body: {} }, 'For an object, use "json".'],
    [[], "a plain object with status, headers, json, body, delayMs, drop."],
    [{ delay: 1 }, 'has no "delay". Did you mean "delayMs"? It takes status, headers,'],
    ...[-1, 2 ** 31, NaN].map((delayMs) => [{ delayMs }, '"delayMs" must be a number']),
  ])("%j is an error", (given, message) => expect(() => sent(given)).toThrow(message as string));
});

test.each([
  [{ a: { env: "A" }, b: {}, c: { env: "A" } }, 'two of the "mocks" have the env A.'],
  [{ a: { port: 4000 }, b: { port: 4000 } }, 'two of the "mocks" have the port 4000.'],
  [{ a: { defaults: [{ path: "/" }] } }, ".method"],
  [{ a: { defaults: [{ method: "GET", path: "/", status: "200" }] } }, "must be a number"],
])("the option %j is an error", (mocks, message) => {
  expect(() => mocksRule(mocks, "mocks")).toThrow(message);
});

describe("among answers", () => {
  const { chooseAnswer, configuredAnswer, nearestAnswer, otherAnswers } =
    engine<typeof import("../../../src/services/mocks/answers")>("services/mocks/answers");
  const answersTo = (...lines: string[]) =>
    lines
      .map((line) => line.split(" "))
      .map(([method, path]) => configuredAnswer({ method, path }));

  test.each([
    ["GET /a/b", "GET /a/*"],
    ["GET /a/{id}b", "GET /a/*"],
    ["GET /a/b?c=1", "GET /a/b?c"],
    ["GET /a/b?c", "GET /a/b"],
  ])("the default %s wins over %s, in either order", (...lines) => {
    const path = lines[0].includes("{") ? "/a/7b" : "/a/b?c=1";
    const chosen = [lines, lines.toReversed()].map((each) =>
      chooseAnswer(answersTo(...each), call(path)),
    );
    expect(chosen.map((answer) => String(answer!.pattern))).toEqual([lines[0], lines[0]]);
  });

  test.each([
    [[], ""],
    [["GET /a", "PUT /a", "GET /a"], ", only to GET /a, PUT /a"],
  ])("%j are listed as %j", (lines, text) => expect(otherAnswers(answersTo(...lines))).toBe(text));

  test("the nearest is the one with the least that differs, and all of that is named", () => {
    const answers = answersTo("POST /a?b=1", "GET /a?long-name=2&other", "GET /b?b=1");
    expect(nearestAnswer(answers, call("/a?b=1"))).toBe(
      "The nearest answer is to GET /a?long-name=2&other:\n  The query has no long-name.\n  The query has no other.",
    );
  });

  test("the body with fewer differences is nearer", () => {
    const lacking = (missing: string) => ({
      pattern: new CallPattern("GET", "/", { written: missing, missingIn: () => missing }),
      reply: {},
    });
    expect(nearestAnswer([lacking("a\nb"), lacking("a long one")], call("/"))).toBe(
      "The nearest answer is to GET / containing a long one:\n  The body differs:\n  a long one",
    );
  });
});

test.each([
  ["a=1\n\nb", { message: "Each line of form data is name=value.", line: 3 }],
  [" \n", { message: "The doc string names no field, so it would check nothing.", line: 1 }],
])("the form data %j is an error", (text, error) => {
  expect(() => expectedFields(text)).toThrow(expect.objectContaining(error));
});

test("only a mock with env gets a variable", () => {
  const { mockEnvironment } = engine<Record<string, CallableFunction>>("services/mocks/addresses");
  expect(mockEnvironment([{ env: "A", url: "a" }, { url: "b" }])).toEqual({ A: "a" });
});
