import fc from "fast-check";
import { engine } from "../support/engine";
import { runsOf } from "../support/property-runs";

const { findMissing } = engine<typeof import("../../src/assertions/compare/contains")>(
  "assertions/compare/contains",
);
const { IMBO1_RULES, IMBO6_RULES, MATCHER_RULES } = engine<
  typeof import("../../src/assertions/compare/contains-rules")
>("assertions/compare/contains-rules");
const { belowBase } = engine<typeof import("../../src/http/url")>("http/url");
const { findNode } = engine<typeof import("../../src/json/json-path")>("json/json-path");
const { parseJson, tryParseJson } = engine<typeof import("../../src/json/parse")>("json/parse");
const { printJson } = engine<typeof import("../../src/json/print")>("json/print");
const { readPattern } = engine<typeof import("../../src/pcre/pattern")>("pcre/pattern");
const { render } = engine<typeof import("../../src/templates/render")>("templates/render");
const { Failure } = engine<typeof import("../../src/errors/failure")>("errors/failure");
const { Xml } = engine<typeof import("../../src/xml/document")>("xml/document");

// A property with thousands of runs returns its verdict, as `expect` would take most of the time.
fc.configureGlobal({ seed: 20240229, numRuns: 300 });

const from = (pieces: string) =>
  fc.array(fc.constantFrom(...pieces.split(" ")), { maxLength: 12 }).map((parts) => parts.join(""));
const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  from("\" \\ / . .. & < > ' % ? # {{ }} \n \r \t ]]> é"),
);
const plainKey = fc.stringMatching(/^[a-z0-9_]{0,4}$/);

const jsonText = fc.letrec<{ value: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.stringMatching(/^-?(0|[1-9]\d{0,24})(\.\d{1,20})?([eE][-+]?\d{1,2})?$/),
    fc.constantFrom("true", "false", "null"),
    anyText.map((text) => JSON.stringify(text)),
    fc.array(tie("value"), { maxLength: 4 }).map((items) => `[${items}]`),
    fc
      .uniqueArray(fc.tuple(plainKey, tie("value")), { maxLength: 4, selector: ([key]) => key })
      .map((entries) => `{${entries.map(([key, value]) => `"${key}":${value}`)}}`),
  ),
})).value;

/** Runs `work`, and tells whether it ended with a result or a proper failure. */
function endsWell(work: () => unknown) {
  try {
    work();
    return true;
  } catch (error) {
    return error instanceof Failure;
  }
}

const withValue = (text: string) => ({
  variables: new Map([["v", { json: text, form: "node" as const }]]),
  env: {},
});

test("JSON comes back exactly as it was written", () => {
  fc.assert(
    fc.property(
      jsonText,
      (text) =>
        void expect(printJson(parseJson(printJson(parseJson(text), { pretty: true })))).toBe(text),
    ),
  );
});

test("the parser accepts what JSON.parse accepts, and nothing else", () => {
  const isJson = (text: string) => {
    try {
      return JSON.parse(text) !== undefined;
    } catch {
      return false;
    }
  };
  const nearJson = from('{ } [ ] , : " "a" \\ \\u0 0 1 - . e + true nul null \n');
  fc.assert(
    fc.property(nearJson, (text) => tryParseJson(text) instanceof Failure !== isJson(text)),
    { numRuns: runsOf(5000) },
  );
});

test("a document contains every subset of itself", () => {
  type Json = ReturnType<typeof parseJson>;
  const subset = (value: Json, keeps: () => boolean): Json => {
    if (Array.isArray(value))
      return value
        .filter(keeps)
        .map((item) => subset(item, keeps))
        .reverse();
    if (typeof value !== "object" || value === null || !("entries" in value)) return value;
    const copy = parseJson("{}") as typeof value;
    for (const [key, child] of value)
      if (copy.size === 0 || keeps()) copy.set(key, subset(child, keeps));
    return copy;
  };
  fc.assert(
    fc.property(jsonText, fc.infiniteStream(fc.boolean()), (text, choices) => {
      const document = parseJson(text);
      const part = subset(document, () => choices.next().value);
      expect([
        ...findMissing(part, document, IMBO6_RULES),
        ...findMissing(part, document, MATCHER_RULES),
        ...findMissing(document, document, IMBO1_RULES),
      ]).toEqual([]);
    }),
  );
});

test("searching a list through its index gives the verdicts of searching it item by item", () => {
  const scalar = fc.constantFrom(
    "0",
    "-0",
    "1",
    "1.0",
    '"1"',
    '"1e0"',
    '"a"',
    "null",
    "false",
    "9007199254740992",
    "9007199254740993",
  );
  const item = fc.oneof(
    scalar,
    scalar.map((value) => `{"a":${value}}`),
    fc.tuple(scalar, scalar).map(([a, b]) => `{"a":[${a}],"b":{"c":${b}}}`),
  );
  fc.assert(
    fc.property(
      fc.array(item, { minLength: 5 }),
      fc.array(item),
      fc.constantFrom(IMBO1_RULES, IMBO6_RULES, MATCHER_RULES),
      (wanted, present, rules) => {
        const list = parseJson(`[${[...present, ...Array(500).fill('"filler"')]}]`);
        const missing = (items: string[]) =>
          findMissing(parseJson(`[${items}]`), list, rules).length;
        expect(missing(wanted)).toBe(wanted.filter((one) => missing([one]) > 0).length);
      },
    ),
  );
});

test("any value survives a template into JSON", () => {
  fc.assert(
    fc.property(
      anyText,
      (text) =>
        void expect(JSON.parse(render('["<{{ v }}>", {{ v }}]', withValue(text)))).toEqual([
          `<${text}>`,
          text,
        ]),
    ),
  );
});

test("any value survives a template into a URL", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const url = belowBase(
        "http://api.test/base",
        render("/a/{{ v }}/b?q={{ v }}&r", withValue(text), { role: "url" }),
      );
      expect(
        /^http:\/\/api.test\/base\/a\/([^/?#]*)\/b\?q=([^&#]*)&r$/
          .exec(url)
          ?.slice(1)
          .map(decodeURIComponent),
      ).toEqual([text, text]);
    }),
  );
});

test("any value that XML can hold survives a template into it", async () => {
  await fc.assert(
    fc.asyncProperty(
      anyText.filter((text) => !/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/.test(text)),
      async (text) => {
        const xml = await Xml.read(
          Buffer.from(render("<a b='-{{ v }}'>-{{ v }}</a>", withValue(text))),
        );
        if (typeof xml === "string") throw new Error(xml);
        expect([xml.attributes("/a", "b")[0], xml.find("/a")[0].content]).toEqual([
          `-${text}`,
          `-${text}`,
        ]);
        xml.dispose();
      },
    ),
  );
});

test("node paths never crash", () => {
  const path = fc.oneof(anyText, from("root $ . .. -> [ ] 0 -1 * a ? @ ' == ( ) __proto__"));
  fc.assert(
    fc.property(jsonText, path, (text, written) =>
      endsWell(() => findNode(parseJson(text), written)),
    ),
    { numRuns: runsOf(2000) },
  );
});

test("patterns never crash", () => {
  const body = fc.oneof(
    anyText,
    from(
      "( ) (? (?< (?P< > [ ] [^ [: : \\ \\Q \\E \\p{ \\x{ \\1 \\k< { } 2 , * + ? | ^ $ - i a é =",
    ),
  );
  fc.assert(
    fc.property(body, from("i m s x u U D A"), anyText, (source, flags, subject) =>
      endsWell(() => readPattern(`~${source}~${flags}`)(subject)),
    ),
    { numRuns: runsOf(3000) },
  );
});
