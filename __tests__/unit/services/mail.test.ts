// How an email is read and shown. e2e/mail.test.ts sends real ones.
import { engine } from "../../support/engine";

const { emailContains, hasAttachment, isSentTo, onlyLink } =
  engine<typeof import("../../../src/services/mail/checks")>("services/mail/checks");
const { EMAILS } = engine<typeof import("../../../src/services/mail/email")>("services/mail/email");
const { linksInText, readHtml } =
  engine<typeof import("../../../src/services/mail/links")>("services/mail/links");

const email = (given: object) =>
  ({
    from: "a@x.test",
    to: [],
    subject: "Hi",
    text: "",
    html: "",
    htmlWords: "",
    links: [],
    attachments: [],
    ...given,
  }) as never;

test.each([
  ["See HTTP://x.test/a.", "HTTP://x.test/a"],
  ["Is it https://x.test/a?!", "https://x.test/a"],
  ["(https://x.test/a_(b)), or", "https://x.test/a_(b)"],
  ["[https://x.test/?a[]=1.](more)", "https://x.test/?a[]=1"],
  ["<https://x.test/a>", "https://x.test/a"],
])("the link in %j is %s", (text, link) => expect(linksInText(text)).toEqual([link]));

describe("HTML", () => {
  test.each([
    ["<b>un</b>us<span>ual</span>", "unusual"],
    ["one<br>two<table><tr><td>three</td></tr></table>four", "one\ntwo\nthree\nfour"],
    ["one<article>two</article>", "one\ntwo"],
    [" one \n\t two <i> three</i>", "one two three"],
    ["<title>t</title><style>s</style>one<script>s</script>", "one"],
    ["<noscript>one</noscript><title-bar>two</title-bar>", "one\ntwo"],
  ])("%j says %j", (html, words) => expect(readHtml(html).words).toBe(words));

  test.each([
    ['<a href=" http://x.test/\na ">https://label.test</a>', ["http://x.test/a"]],
    ['<area href="HTTPS://x.test">', ["HTTPS://x.test"]],
    ['<link href="https://x.test/a.css"><a href="mailto:a?b=https://x.test">a</a>', []],
    ['<a name="top">https://x.test</a>', ["https://x.test"]],
    [
      '<a href="#">a<b>b</b>https://label.test</a>https://x.test<a href="#">c</a>d',
      ["https://x.test"],
    ],
    ["<script>https://x.test</script>", []],
  ])("%j has the links %j", (html, links) => expect(readHtml(html).links).toEqual(links));
});

test.each([
  ["ADA@x.test", true],
  ["ada@y.test", false],
  ["da@x.test", false],
])("an email to bob and ada@X.test is sent to %s: %s", (address, result) => {
  expect(isSentTo(address)(email({ to: ["bob@x.test", "ada@X.test"] }))).toBe(result);
});

test.each(["ada", "Ada ada@x.test", "ada@x.test, bob", "*@x.test"])(
  "%j is no address",
  (address) => {
    expect(() => isSentTo(address)).toThrow("is not one email address");
  },
);

test.each([
  [{ text: " Hello \n" }, 'Expected the email "Hi" to contain "bye", but it says "Hello".'],
  [
    { text: "\n", htmlWords: "Hallo" },
    'Expected the email "Hi" to contain "bye", but it says "Hallo".',
  ],
  [{ html: "<i>bye</i>" }, 'Expected the email "Hi" not to contain "bye", but it does.'],
])("the text of %j is explained", (given, message) => {
  expect(emailContains(email(given), "bye").explain()).toBe(message);
});

test.each([
  [[], "none"],
  [[{ filename: "b.pdf" }], '"b.pdf"'],
])("a missing attachment is shown beside %j", (attachments, names) => {
  expect(hasAttachment(email({ attachments }), "a.pdf").explain()).toBe(
    `Expected the email "Hi" to have the attachment "a.pdf", but it has ${names}.`,
  );
});

test.each([
  [[], undefined, ", but it has none."],
  [
    ["a", "b"],
    undefined,
    ', but it has 2.\nIts links:\n  a\n  b\nPick one with: I follow the link in the email that contains "…"',
  ],
  [["a1", "a2"], "a", ' that contains "a", but it has 2.\nIts links:\n  a1\n  a2'],
])("the links %j have no single one with %j", (links, part, rest) => {
  const message = `Expected the email "Hi" to have one link${rest}`;
  expect(() => onlyLink(email({ links }), part)).toThrow(expect.objectContaining({ message }));
});

test("a report has an email's head, attachments and bodies", () => {
  const attachments = [
    { filename: "a.pdf", contentType: "application/pdf", content: Buffer.alloc(2) },
  ];
  expect(
    EMAILS.details!(email({ to: ["b@x.test", "c@x.test"], html: " <p>Hello</p>\n", attachments })),
  ).toBe(
    "From: a@x.test\nTo: b@x.test, c@x.test\nSubject: Hi\nAttachment: a.pdf (application/pdf, 2 bytes)\n\n<p>Hello</p>",
  );
});

describe("a raw message", () => {
  const { readEmail } =
    engine<typeof import("../../../src/services/mail/decode")>("services/mail/decode");
  const read = (raw: string) => readEmail({ from: "bounce@x.test", to: [] }, Buffer.from(raw));

  test("without headers has the envelope's sender, and empty parts", async () => {
    expect(await read("\r\n")).toMatchObject({ from: "bounce@x.test", subject: "", html: "" });
  });

  test("may have an attachment without a name", async () => {
    const { attachments } = await read("Content-Type: application/pdf\r\n\r\n%PDF");
    expect(attachments).toMatchObject([{ filename: "", contentType: "application/pdf" }]);
  });
});

test.each([
  ["text", "one\n  two"],
  ["htmlWords", "one two"],
  ["subject", "one two"],
  ["links", ["one two"]],
])("a text is found in the %s", (part, value) => {
  expect(emailContains(email({ [part]: value }), "one  two").holds).toBe(true);
});
