import fc from "fast-check";
import { HeaderList } from "../../src/http/headers";
import { curlCommand } from "../../src/output/curl";
import { noteStepProse } from "../../src/runtime/step-prose";
import { noteStepSecrets } from "../../src/runtime/step-secrets";
import { Secrets } from "../../src/secrets/secrets";
import { engine } from "../support/engine";
import { runsOf } from "../support/property-runs";
import { FORMATS, WRAPPERS } from "../support/secret-formats";

const fresh = (names: string[] = []) => new Secrets({ secrets: names, showSecrets: false });

function learnt(text: string, names?: string[]) {
  const secrets = fresh(names);
  secrets.noteText(text);
  return secrets;
}
const shown = (text: string) => learnt(text).hide(text);

describe("by name", () => {
  test.each(Object.keys(FORMATS))("%s hides a value in place, and where it is echoed", (format) => {
    const between = fc.constantFrom(
      ..." \"'\\/&<>=:;,+%#{}[]|é日$".split(""),
      " a=",
      "%41",
      "&amp;",
      "\\n",
    );
    fc.assert(
      fc.property(
        fc.constantFrom("password", "apiKey", "client_secret", "pin"),
        fc.array(between, { maxLength: 3 }),
        fc.constantFrom(...Object.keys(WRAPPERS)),
        (name, marks, wrapper) => {
          const value = `hush${marks.map((mark) => `${mark}hush`).join("")}`;
          const text = WRAPPERS[wrapper](FORMATS[format](name, value));
          const secrets = learnt(text, ["pin"]);
          const outputs = [text, `Got ${JSON.stringify(value)}`, `?q=${encodeURIComponent(value)}`];
          return outputs.every((output) => !secrets.hide(output).includes("hush"));
        },
      ),
      { seed: 12, numRuns: runsOf(150) },
    );
  });

  test.each([
    [
      '<E><w:Password Type="Text">hunter2</w:Password></E>',
      '<E><w:Password Type="Text">***</w:Password></E>',
    ],
    ['login(name: "ada", password: "a b") { id }', 'login(name: "ada", password: "***") { id }'],
    ["password=correct horse battery&name=ada", "password=***&name=ada"],
    ['{"a":"{\\"token\\":\\"x\\",\\"id\\":7}"}', '{"a":"{\\"token\\":\\"***\\",\\"id\\":7}"}'],
    ['{"token":12345,"id":7}', '{"token":"***","id":7}'],
    ['{"name":"password","value":"x","id":"7"}', '{"name":"password","value":"***","id":"7"}'],
    ["<a>{&quot;token&quot;:&quot;x&quot;}</a>", "<a>{&quot;token&quot;:&quot;***&quot;}</a>"],
    ["<a>&lt;token&gt;x&lt;/token&gt;</a>", "<a>&lt;token&gt;***&lt;/token&gt;</a>"],
    ['<a><![CDATA[{"token":"x"}]]></a>', '<a><![CDATA[{"token":"***"}]]></a>'],
    ['<a token="x\\" id="7"/>', '<a token="***"7"/>'],
    ["Server=a; Password=my word; Database=b", "Server=a; Password=***; Database=b"],
    ["level=info token=abc1 user=ada", "level=info token=*** user=ada"],
    ["It refused the token: 9f8e7d6c5b (expired)", "It refused the token: *** (expired)"],
    ["-H 'Authorization: Bearer abc' -v", "-H 'Authorization: Bearer ***' -v"],
    ["http://ada:p%40ss@a.test/", "http://ada:***@a.test/"],
    ['"token": "abc… (2 kB in all)\n"next"', '"token": "***… (2 kB in all)\n"next"'],
  ])("%s", (text, expected) => expect(shown(text)).toBe(expected));

  test.each([
    '{"token_type":"Bearer","password":null,"title":"The password"}',
    '{"required":["password","email"]}',
    '{"name":"The Secret Garden","value":12}',
    '[{"name":"password"},{"name":"age","value":12}]',
    '{"token":"{{ token }}","Authorization":"Bearer {{ token }}"}',
    "Scenario Outline: as <password>\n  When I send <body>\n  <b>bold</b>",
    "mutation ($password: String!) {\n  login(\n    password: $password\n  ) { token }\n}",
    'I post to "/token":\n"""\nwords\n"""',
    "TokenExpiredError: jwt expired",
    "Invalid password: too short",
    "at tokens.feature:12\ntokens.feature:3  Undefined step\nhttp://token-service:8080/",
    'I request "/a?token=" using "GET"',
    '{"url":"http://a.test:80","mail":"ada@a.test"}',
    "Bad token, sorry\nTry again, later",
  ])("%s holds no secret", (text) => expect(shown(text)).toBe(text));

  test("the words after a value in a message stay", () => {
    const secrets = learnt("http://a.test/?token=abc");
    expect(secrets.hide("GET http://a.test/?token=abc → 200 OK")).toBe(
      "GET http://a.test/?token=*** → 200 OK",
    );
  });
});

describe("by value", () => {
  const token = Array.from({ length: 100 }, (_, n) => `x${n}`).join("");

  test("a long secret is hidden wherever a message cuts it", () => {
    const secrets = learnt(`token=${token}`);
    for (let length = 8; length < token.length; length++)
      expect(secrets.hide(`got ${token.slice(0, length)}… so`)).toBe("got ***… so");
  });

  test("a secret of several lines is hidden when it is indented", () => {
    const secrets = learnt(JSON.stringify({ privateKey: "first line\r\nsecond line" }));
    expect(secrets.hide("  first line\n  second line")).toBe("  ***\n  ***");
  });

  test("a short secret is hidden as a word, and a very short one beside its name or as a cell", () => {
    const secrets = learnt("token=word&password=e");
    expect(secrets.hide('a word, a sword\nwith password "e"\nthe "e"\n| e | ee |')).toBe(
      'a ***, a sword\nwith password "***"\nthe "e"\n| *** | ee |',
    );
  });

  test("a checkpoint forgets later names and values, each time", () => {
    const secrets = learnt("token=earlier");
    const restore = secrets.checkpoint();
    for (const round of [1, 2]) {
      secrets.names.add(["pin"]);
      secrets.note(`later${round}`);
      expect(secrets.hide(`earlier later${round} pin=1`)).toBe("*** *** pin=***");
      restore();
      expect(secrets.hide(`earlier later${round} pin=1`)).toBe(`*** later${round} pin=1`);
    }
  });

  test("a checkpoint can keep hiding a value in all but what is committed", () => {
    const secrets = fresh();
    const restore = secrets.checkpoint();
    secrets.note("later");
    restore({ keepsHiding: true });
    expect([secrets.hide("later"), secrets.hideAlways("later")]).toEqual(["***", "later"]);
  });

  test("hideAlways ignores the switch that shows secrets", () => {
    const secrets = new Secrets({ secrets: [], showSecrets: true });
    expect([secrets.hide("token=a"), secrets.hideAlways("token=a")]).toEqual([
      "token=a",
      "token=***",
    ]);
  });
});

describe("cookies", () => {
  test.each([
    ["Cookie", "lang=en; sid=a=b", "lang=***; sid=***"],
    ["Set-Cookie", 'sid="abc"; Path=/; HttpOnly', 'sid="***"; Path=/; HttpOnly'],
    [
      "Set-Cookie",
      "a=1; Expires=Mon, 01 Jan 2035 00:00:00 GMT, b=2",
      "a=***; Expires=Mon, 01 Jan 2035 00:00:00 GMT, b=***",
    ],
    ["Cookie", "YWJjZA==", "***"],
  ])("%s: %s keeps its names", (name, value, expected) => {
    expect(fresh().hideNamed(name, value)).toBe(expected);
    expect(shown(`${name}: ${value}`)).toBe(`${name}: ${expected}`);
    expect(fresh().hide(`< ${name}: ${expected}`)).toBe(`< ${name}: ${expected}`);
  });

  test.each([
    ['the cookie "language" should exist', 'the cookie "language" should exist'],
    ['the cookie "language" is set to "norsk"', 'the cookie "language" is set to "***"'],
    ['I send the cookie "language=norsk"', 'I send the cookie "language=***"'],
    ['my cookie is "abcdef"', 'my cookie is "***"'],
    ['my "X-Api-Key" header is "abcdef"', 'my "X-Api-Key" header is "***"'],
  ])("in the step %s", (text, expected) => {
    const secrets = fresh();
    noteStepSecrets({ text }, undefined, secrets);
    expect(secrets.hide(text)).toBe(expected);
  });

  test("a list of cookies keeps its names", () => {
    expect(shown('{"cookies":[{"name":"lang","value":"en"}]}')).toBe(
      '{"cookies":[{"name":"lang","value":"***"}]}',
    );
  });
});

describe("the curl line", () => {
  function curl(bytes: Buffer, type = "text/plain") {
    const headers = HeaderList.from({ "Content-Type": type });
    const request = { method: "POST", url: "http://a.test/?token=", headers, body: { bytes } };
    const secrets = fresh();
    secrets.noteRequest(request);
    const command = curlCommand(request, { tls: {}, proxy: undefined }, secrets);
    return { command, shown: secrets.hide(command) };
  }

  test.each(Object.keys(FORMATS))("keeps its quoting around %s", (format) => {
    const { command, shown } = curl(Buffer.from(FORMATS[format]("password", "hush 'hush")));
    expect(command).not.toContain("hush");
    expect(shown).toBe(command);
  });

  test.each([
    ["latin1", "iso-8859-1"],
    ["utf16le", "utf-16le"],
  ] as const)("leaves out a %s body that holds a secret", (encoding, charset) => {
    const { command } = curl(
      Buffer.from("password=hushé", encoding),
      `text/plain; charset=${charset}`,
    );
    expect(command).toMatch(/^curl .*'@body-1' # save the \d+ bytes/);
  });
});

// How the time grows is measured by __tests__/bench/secrets.mjs.
test.each<[string, string]>(require("../support/secret-shapes.cjs"))(
  "a secret is found before a run of %j and %j",
  (start, piece) => {
    const text = `{"password":"hush-hush"}\n${start}${piece.repeat(5000 / piece.length)}`;
    expect(learnt(text).hide(`hush-hush ${text}`)).toMatch(/^\*\*\* \{"password":"\*\*\*"\}/);
  },
);

describe("the built-in steps", () => {
  const { builtInSteps } = engine<typeof import("../../src/services/steps")>("services/steps");
  const sourcesOf = (isWrong: (step: (typeof builtInSteps)[number]) => unknown) =>
    builtInSteps.filter(isWrong).map(({ pattern }) => pattern.source);

  test("declare each argument that has a secret's name", () => {
    const { names } = fresh();
    const isSecret = (name = "") => names.has(name) && !/^cookie$/i.test(name);
    expect(sourcesOf(({ secrets }) => secrets)).not.toEqual([]);
    expect(
      sourcesOf(({ pattern, secrets = [] }) =>
        pattern.names.some((name) => isSecret(name) && !secrets.includes(name!)),
      ),
    ).toEqual([]);
  });

  test("declare the value of a cookie, and of whatever another argument names", () => {
    const NAMES = ["name", "header", "node", "key", "element", "attribute", "parameter", "field"];
    const VALUES = ["value", "text", "expected"];
    expect(
      sourcesOf(({ pattern: { names }, secrets = [], namedBy = {} }) => {
        const values = names.filter((name) => VALUES.includes(name!));
        const isNamed = names.some((name) => [...NAMES, "cookie"].includes(name!));
        return isNamed && values.some((name) => !secrets.includes(name!) && !(name! in namedBy));
      }),
    ).toEqual([]);
  });

  test("declare only arguments that they have, and a table if their example has one", () => {
    expect(
      sourcesOf(({ pattern, secrets = [], namedBy = {}, table, docString, example, wraps }) => {
        const known = [...pattern.names, table && "table", docString && "docString"];
        const declared = [...secrets, ...Object.entries(namedBy).flat()];
        return (
          declared.some((name) => !known.includes(name)) ||
          (!wraps && !table && /\n\s*\|/.test(example!))
        );
      }),
    ).toEqual([]);
  });
});

describe("an ordinary word", () => {
  function knowing(word: string) {
    const secrets = fresh();
    secrets.note(word);
    return secrets;
  }

  test.each([
    ["password", "Refuses a weak password"],
    ["password", `curl 'http://a.test/reset-password' --data-raw '{"old":["password"]}'`],
    ["password", 'Expected the JSON node "password" to exist'],
    ["password", "| user | password |"],
    ["password", '{"error":"Invalid password","password":null}'],
    ["admin", '{"token":null,"role":"admin","roles": ["user", "admin"]}'],
    ["admin", 'the node "role" should be "admin"\nthe token is administered'],
    ["Secret", "The Secret Garden"],
  ])("%s stays in %s", (word, text) => expect(knowing(word).hide(text)).toBe(text));

  test.each([
    ["password", '{"password":"password"}', '{"password":"***"}'],
    ["password", "password=password&a=password", "password=***&a=password"],
    ["password", "| password | password |", "| password | *** |"],
    ["password", "| pw |\n| password |", "| pw |\n| *** |"],
    ["admin", "| admin |", "| *** |"],
    ["admin", 'as "admin" with password "admin":', 'as "admin" with password "***":'],
    [
      "admin",
      'Expected "token" to be "x", but it is "admin".',
      'Expected "token" to be "x", but it is "***".',
    ],
    ["admin", "Wrong password admin for admin", "Wrong password *** for admin"],
    ["admin", "The token is admin", "The token is ***"],
    ["admin", "Got Bearer admin", "Got Bearer ***"],
    ["admin", "http://admin:admin@a.test", "http://admin:***@a.test"],
    ["password", `Got ${btoa("password")}`, "Got ***="],
  ])("%s is hidden where it is the secret in %s", (word, text, expected) => {
    expect(knowing(word).hide(text)).toBe(expected);
  });

  test.each(["swordfish", "hunter", "password1", "admin-key"])("is not %s", (secret) => {
    expect(knowing(secret).hide(`GET /${secret} said ${secret}`)).toBe("GET /*** said ***");
  });

  test("is also what the feature says in the open, until a checkpoint forgets it", () => {
    const secrets = knowing("dragon");
    const restore = secrets.checkpoint();
    noteStepProse("a Dragon sleeps", [], secrets);
    expect(secrets.hide("a dragon")).toBe("a dragon");
    restore();
    expect(secrets.hide("a dragon")).toBe("a ***");
  });

  test.each([
    ['I request "/dragon"', "dragon"],
    ['I request "/a/dragon/7"', "dragon"],
    ['I request "/a/feed-dragon"', "dragon"],
    ['I request "/verify/dragon"', "***"],
    ['I request "/a?b=dragon"', "***"],
    ['I see "a dragon"', "***"],
    ["my password is dragon", "***"],
    ["I log in with dragon as an argument", "***"],
  ])("after the step %s it is shown as %s", (text, expected) => {
    const secrets = knowing("dragon");
    noteStepProse(text, text.includes("argument") ? ["dragon"] : [], secrets);
    expect(secrets.hide("dragon")).toBe(expected);
  });
});

describe("in a snapshot", () => {
  const stored = (text: string, isJson = true) => {
    const secrets = learnt(text, ["pin"]);
    return secrets.hideInSnapshot({ text, isJson });
  };
  const pretty = (value: unknown) => JSON.stringify(value, undefined, 2);

  test.each<unknown>([
    { total_tokens: 1200, price: 1200, max_token: -1.5e-7 },
    { authorization: { amount: 4999, approved: true, parts: [1000, 3999] } },
    { authorization: 5, has_password: false, tokens: [1234, 2] },
  ])("the numbers and booleans of %j stay", (body) => {
    expect(stored(pretty(body))).toBe(pretty(body));
  });

  test.each<[unknown, unknown]>([
    [
      { token: 1234, pin: [12, 3] },
      { token: "***", pin: ["***", "***"] },
    ],
    [
      { accessToken: 1, "X-Api-Key": 2 },
      { accessToken: "***", "X-Api-Key": "***" },
    ],
    [{ credentials: { pin: 1234, n: 1 } }, { credentials: { pin: "***", n: 1 } }],
    [
      { name: "password", value: 1234 },
      { name: "password", value: "***" },
    ],
    [
      { sms_token: "1234", url: "/?sms_token=1234" },
      { sms_token: "***", url: "/?sms_token=***" },
    ],
    [{ a: '{"sms_token":1234}' }, { a: '{"sms_token":***}' }],
  ])("%j is %j", (body, expected) => expect(stored(pretty(body))).toBe(pretty(expected)));

  test.each([
    [
      "<total_tokens>120</total_tokens><token>7</token>",
      "<total_tokens>120</total_tokens><token>***</token>",
    ],
    ["authorization:\n  approved: true\n  id: abc", "authorization:\n  approved: true\n  id: ***"],
    ['data: {"total_tokens":120,"pin":1234}', 'data: {"total_tokens":120,"pin":"***"}'],
    ['<a sms_token="1234"/>', '<a sms_token="***"/>'],
  ])("the text %j is %j", (text, expected) => expect(stored(text, false)).toBe(expected));
});
