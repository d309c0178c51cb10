import { feature, project, run } from "../support/run";
import { closedAddress, serve } from "../support/servers";

const lines = (...steps: string[]) => steps.map((step) => `* ${step}`).join("\n");
const post = (url: string) => `I send a POST request to "${url}"`;
const TO_ADA = 'an email should have been sent to "ada@example.test"';
const NONE = "no email should have been sent";

/** `/late` sends 150 ms after its response, and `/bg` without waiting. */
const app = (transport = "{}", email = "{}") => `
  const { hostname: host, port } = new URL(process.env.SMTP_URL);
  const transport = require("nodemailer").createTransport({ host, port, ...${transport} });
  const send = () => transport
    .sendMail({ from: "Shop <shop@example.test>", to: "ada@example.test", subject: "Hi", text: "Hello", ...${email} })
    .catch(() => undefined);
  module.exports = async ({ url }, response) => {
    if (url === "/send") await send();
    response.end(JSON.stringify({ url }));
    if (url === "/bg") send();
    if (url === "/late") setTimeout(send, 150);
  };`;

const inApp = (scenarios: Record<string, string>, source = app(), options = {}, config = {}) =>
  project(
    { "app.js": source, "a.feature": feature(scenarios) },
    { app: "app.js", dialect: "strict", mail: {}, ...options },
    config,
  );

/** What `mail()` makes of each of these raw messages. */
async function decoded(...raws: Buffer[]) {
  const seen: import("../../src").Email[] = [];
  await inApp({ s: lines("they are sent") })
    .withSteps(({ When, mail }) =>
      When("they are sent", async () => {
        const transport = require("nodemailer").createTransport(mail().url);
        const envelope = { from: "bounce@example.test", to: "ada@example.test" };
        for (const raw of raws) await transport.sendMail({ envelope, raw });
        seen.push(...mail().messages);
      }),
    )
    .passes(1);
  return seen;
}
const message = (type: string, encoding: string, body: string, subject = "Hi") =>
  Buffer.from(
    `Subject: ${subject}\r\nContent-Type: ${type}\r\nContent-Transfer-Encoding: ${encoding}\r\n\r\n${body}`,
    "latin1",
  );

test("bodies are decoded from their charset and transfer encoding", async () => {
  const emails = await decoded(
    message("text/plain; charset=iso-8859-1", "quoted-printable", "bl=E5b=\r\n=E6r"),
    message("text/plain; charset=windows-1252", "8bit", "5 \x80"),
    message("text/plain; charset=koi8-r", "base64", "zcnS"),
    message("text/plain; charset=shift_jis", "base64", "k/qWew=="),
    message("text/plain; charset=iso-2022-jp", "7bit", "\x1b$BF|K\\\x1b(B"),
    message("text/plain; format=flowed; delsp=yes", "7bit", "one \r\nword"),
    message("text/plain", "7bit", "a\r\n.\r\n..b"),
  );
  expect(emails.map(({ text }) => text.trim())).toEqual([
    "blåbær",
    "5 €",
    "мир",
    "日本",
    "日本",
    "oneword",
    "a\n.\n..b",
  ]);
});

test("subjects are decoded", async () => {
  const subjects = [
    "=?iso-8859-1?Q?p=E5_tur?=",
    "=?utf-8?B?w6U=?=\r\n =?utf-8?B?w7g=?=",
    "\xc3\xa6",
  ];
  const emails = await decoded(...subjects.map((each) => message("text/plain", "7bit", "", each)));
  expect(emails.map(({ subject }) => subject)).toEqual(["på tur", "åø", "æ"]);
});

test("links are found as a reader would click them", async () => {
  const cases: [string, string, string[]][] = [
    [
      "plain",
      "See https://a.test/x. Or <http://b.test/?a=1>!",
      ["https://a.test/x", "http://b.test/?a=1"],
    ],
    [
      "plain",
      "(https://a.test/a_(b)), [c](https://a.test/c?d[]=1)",
      ["https://a.test/a_(b)", "https://a.test/c?d[]=1"],
    ],
    ["plain", "https://a.test/?a=1&amp;b=2", ["https://a.test/?a=1&amp;b=2"]],
    [
      "html",
      "<A HREF=' https://a.test/?a=1&amp;b=&#50;&copy=3 '>x</A>",
      ["https://a.test/?a=1&b=2&copy=3"],
    ],
    ["html", '<a href="https://a.test/x.">https://shown.test</a>', ["https://a.test/x."]],
    ["html", "<p>https://a.test/<b>x</b></p><p>next</p>", ["https://a.test/x"]],
    [
      "html",
      '<img src="https://a.test/i"><style>a{b:url(https://a.test/f)}</style><!-- https://a.test -->',
      [],
    ],
    ["html", '<a href="/relative">x</a><a href="#top">y</a><a href="tel:1">z</a>', []],
  ];
  const emails = await decoded(
    ...cases.map(([type, body]) => message(`text/${type}`, "7bit", body)),
  );
  expect(emails.map(({ links }) => links)).toEqual(cases.map(([, , links]) => links));
});

test("mail() serves a plain test, and each test has its own messages", () =>
  project(
    {
      "app.js": app(
        "{}",
        '{ bcc: "log@example.test", replyTo: "help@example.test", html: "<a href=https://a.test>x</a>", attachments: [{ filename: "a.csv", content: "1" }] }',
      ),
      "a.test.js": `const { createApi, mail } = require("behat-api-jest");
        let early;
        beforeAll(() => { try { mail().messages; } catch (error) { early = error.message; } });
        test("one on its way", async () => {
          await createApi().post("/bg");
          expect(await mail().received()).toStrictEqual([{
            from: "shop@example.test",
            to: ["ada@example.test", "log@example.test"],
            subject: "Hi",
            text: expect.stringMatching(/^Hello/),
            html: expect.stringMatching(/^<a href/),
            links: ["https://a.test"],
            attachments: [{ filename: "a.csv", contentType: "text/csv", content: Buffer.from("1") }],
            headers: expect.objectContaining({ "reply-to": "help@example.test" }),
          }]);
        });
        test("the next", () => expect(mail().messages).toStrictEqual([]));
        test("outside tests", () => expect(early).toContain("Emails last one scenario or test"));`,
    },
    { app: "app.js", mail: {} },
  ).passes(3));

test.each(["PLAIN", "LOGIN", "CRAM-MD5"])("any credentials are taken, by %s", (authMethod) =>
  inApp(
    { s: lines(post("/send"), TO_ADA) },
    app(JSON.stringify({ authMethod, auth: { user: "a", pass: "b" } })),
  ).passes(1),
);

test("a pooled connection serves one scenario after another", () => {
  const steps = lines(NONE, post("/bg"), "1 email should have been sent");
  return inApp({ a: steps, b: steps }, app("{ pool: true }")).passes(2);
});

test("an email that no step waits for does not reach the next scenario", () => {
  const pairs = [1, 2, 3].flatMap((n) => [
    [`sends ${n}`, lines(post("/bg"))],
    [`has none ${n}`, lines(NONE)],
  ]);
  return inApp(Object.fromEntries(pairs)).passes(6);
});

describe("an email whose dialogue is slow", () => {
  /** Connects before it responds, and then pauses before each command. */
  const SLOW = `const { port } = new URL(process.env.SMTP_URL);
    module.exports = (_, response) => {
      const commands = ["HELO a", "MAIL FROM:<>", "RCPT TO:<ada@example.test>", "DATA", "Subject: Hi\\r\\n\\r\\n."];
      const socket = require("net").connect(port, "127.0.0.1", () => response.end());
      socket.on("data", () => setTimeout(() => (commands[0] ? socket.write(commands.shift() + "\\r\\n") : socket.end()), 40));
      socket.on("error", () => {});
    };`;

  test("is waited for by a check", async () => {
    const { message } = await inApp({ s: lines(post("/"), NONE) }, SLOW).jest();
    expect(message("s")).toContain("but 1 was");
  });

  test("is waited for by the end of its scenario", async () => {
    const { stderr } = await inApp({ a: lines(post("/")), b: lines(NONE) }, SLOW).passes(2);
    expect(stderr).not.toContain("while no scenario or test was running");
  });
});

test("an international domain is the same in either spelling", () =>
  inApp(
    {
      s: lines(
        post("/send"),
        'an email should have been sent to "ÅSE@Blåbær.test"',
        'an email should have been sent to "åse@xn--blbr-roah.test"',
      ),
    },
    app("{}", '{ to: "åse@blåbær.test" }'),
  ).passes(1));

test("a link keeps its own path, and its host is never asked", async () => {
  const other = await serve();
  await inApp(
    { s: lines(post("send"), "it is sent", "I follow the link in the email", "it has led there") },
    app("{}", `{ text: "${other.baseUri}//a/%2e%2e/b?c='d'&e=å#f" }`).replace(
      '"/send"',
      '"/v1/send"',
    ),
    { basePath: "/v1" },
  )
    .withSteps(
      `Then("it is sent", ({ step }) => step(${JSON.stringify(TO_ADA)}));
      Then("it has led there", ({ response }) => expect(response.json().url).toBe("//a/%2e%2e/b?c='d'&e=%C3%A5"));`,
    )
    .passes(1);
  expect(other.requests).toEqual([]);
});

test("under within, no email may come for all of its time", async () => {
  const { message } = await inApp({ s: lines(post("/late"), `within 1 second, ${NONE}`) }).jest();
  expect(message("s")).toContain("Expected no email to have been sent, but 1 was");
});

test("a failure lists the emails that came", async () => {
  const { message } = await inApp({
    some: lines(post("/send"), "the response status code should be 500"),
    none: lines(TO_ADA),
  }).jest();
  expect(message("some")).toContain('Emails that were sent:\n  to ada@example.test: "Hi"');
  expect(message("none")).toContain("No email was sent.");
});

test("the reports have each email as text, without its secrets", async () => {
  const html = "<script>alert(1)</script><a href='https://a.test/?token=made-up-reset'>x</a>";
  const suite = inApp(
    { s: lines(post("/send"), 'the email should contain "x made-up-smtp"') },
    app(
      '{ auth: { user: "a", pass: "made-up-smtp" } }',
      JSON.stringify({ html, text: "Use made-up-reset.", subject: "Password: made-up-first" }),
    ),
    { reports: { messages: "out.ndjson" } },
  );
  const { stderr } = await suite.jest();
  const envelopes = suite
    .read("out.ndjson")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const { attachment } = envelopes.find((each) => each.attachment?.fileName?.startsWith("Email"));
  expect(attachment).toMatchObject({
    mediaType: "text/plain",
    body: expect.stringContaining("<script>alert(1)</script>"),
  });
  expect(stderr + JSON.stringify(attachment)).not.toContain("made-up");
});

describe("a check that none was sent cannot pass by accident", () => {
  test.each([
    ["is too large", "{}", "more than 500 bytes", '{ text: "x".repeat(999) }'],
    ["needs STARTTLS", "{ requireTLS: true }", "it asked for TLS", "{}"],
    ["starts with TLS", "{ secure: true }", "it asked for TLS", "{}"],
    [
      "has no valid recipient",
      "{}",
      "Bad recipient address",
      '{ envelope: { from: "a@a.test", to: "@" } }',
    ],
  ])("when the email %s", async (_, transport, reason, email) => {
    const { message } = await inApp({ s: lines(post("/send"), NONE) }, app(transport, email), {
      maxResponseBytes: 500,
    }).jest();
    expect(message("s")).toContain(reason);
  });

  test("without the option", async () => {
    const { message } = await run(feature({ s: lines(NONE) }));
    expect(message("s")).toContain('Reading email needs the "mail" option');
  });

  test.each([
    [undefined, "SMTP_URL", "smtp://127.0.0.1:1"],
    [{ SMTP_PORT: "{{ mail.port }}" }, "SMTP_PORT", "1"],
  ])("when the app has overwritten its variable: %j", async (env, name, value) => {
    const source = `process.env.${name} = "${value}"; module.exports = (_, response) => response.end();`;
    const { passed, stderr } = await inApp({ s: lines(post("/"), NONE) }, source, {
      mail: { env },
    }).jest();
    expect(passed).toEqual([]);
    expect(stderr).toContain(`The variable ${name} leads the app`);
  });

  test("when the API was started by someone else, and cannot know the port", async () => {
    const { baseUri } = await serve();
    const { message } = await run(feature({ s: lines(post("/"), NONE) }), { baseUri, mail: {} });
    expect(message("s")).toContain("The API cannot know where the mail server is");
  });
});

test("a fixed port serves an API that someone else has started", async () => {
  const port = Number(new URL(await closedAddress()).port);
  const transport = require("nodemailer").createTransport({ host: "127.0.0.1", port });
  const { baseUri } = await serve(async (_, response) => {
    await transport.sendMail({ from: "a@example.test", to: "ada@example.test" });
    response.end();
  });
  const source = feature({ s: lines(NONE, post("/"), TO_ADA) });
  await project({ "a.feature": source }, { baseUri, mail: { port } }).passes(1);
});

test("a map of variables gets the host, the port and the URL", () =>
  inApp(
    { s: lines(post("/"), 'the JSON node "root" should match "#^(127.0.0.1:\\d+) smtp://\\1$#"') },
    "module.exports = (_, response) => response.end(JSON.stringify(process.env.A + ' ' + process.env.B));",
    { mail: { env: { A: "{{ mail.host }}:{{ mail.port }}", B: "{{ mail.url }}" } } },
  ).passes(1));

test("an email from BeforeAll is taken, and belongs to no scenario", async () => {
  const { stderr } = await inApp({ s: lines(NONE) })
    .withSteps('BeforeAll(() => createApi().post("/send"));')
    .passes(1);
  expect(stderr).toContain("sent an email while no scenario or test was running");
});

test("a retry starts with no email", async () => {
  const { failed } = await inApp({ s: lines(post("/send"), "2 emails should have been sent") })
    .withSteps("jest.retryTimes(1);")
    .jest();
  expect(failed).toEqual(["s"]);
});

test.each([
  [{ concurrency: 2 }, '"mail" cannot go with a "concurrency" above 1'],
  [{ mail: { port: 1 }, parallel: true }, 'while the workers share one API or "mail.port"'],
  [{ mail: true }, '"mail" must be an object'],
  [{ mail: { env: { A: "{{ mail.hots }}" } } }, '"mail.env.A" cannot be used'],
  [{ mocks: { a: { env: "SMTP_URL" } } }, "sets the variable SMTP_URL, as another option does"],
])("%j stops the run", async (options, reason) => {
  const { stderr, tests } = await inApp({ s: lines(NONE) }, app(), options).jest();
  expect(stderr).toContain(reason);
  expect(tests).toEqual([]);
});

test("a port that is taken stops the run", async () => {
  const { baseUri } = await serve();
  const port = Number(new URL(baseUri).port);
  const { stderr } = await run(feature({ s: lines(NONE) }), { baseUri, mail: { port } });
  expect(stderr).toContain(`The mail server cannot listen on port ${port}`);
});
