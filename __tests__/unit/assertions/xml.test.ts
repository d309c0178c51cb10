import {
  attributeExists,
  attributeTexts,
  bodyIsXml,
  elementExists,
  elementHasChildren,
  elementText,
  elementTexts,
  hasDtd,
  usesNamespace,
  withXmlOf,
  xmlIsValid,
} from "../../../src/assertions/xml";
import { type Xml } from "../../../src/xml/document";
import { expectError, expectFails, expectHolds, provideEsModule, response } from "./helpers";

beforeAll(() => provideEsModule("libxml2-wasm"));

const DEPOT =
  '<d xmlns:t="urn:t" xmlns:u="urn:u"><c>Tea</c><c id="1" t:x="2">Rice</c><c id="3"/></d>';
const on = (check: (xml: Xml) => void, body: string | Buffer = DEPOT, ...headerLines: string[]) =>
  withXmlOf(response(body, ...headerLines), check);
const textOf = (body: Buffer, ...headerLines: string[]) =>
  withXmlOf(response(body, ...headerLines), (xml) => elementText(xml, "/a").text);

test("a body is well-formed or says why not", async () => {
  const problem =
    /^Expected the response body to be XML, but it is not well-formed XML \(line 1: .+\)\.$/;
  expectHolds(
    await bodyIsXml(response("<a/>"), false),
    "Expected the response body not to be XML, but it is.",
  );
  expect((await bodyIsXml(response("<a>"), false)).explain()).toMatch(problem);
  await expect(on(() => undefined, "<a>")).rejects.toThrow(problem);
});

test.each(["UTF-8", "ISO-8859-1"])(
  "white space before a declaration of %s needs trimming",
  async (charset) => {
    const body = `\n<?xml version="1.0" encoding="${charset}"?><a>x</a>`;
    expect([
      (await bodyIsXml(response(body), true)).holds,
      (await bodyIsXml(response(body), false)).holds,
    ]).toEqual([true, false]);
    expect(await textOf(Buffer.from(body))).toBe("x");
  },
);

test("the header's charset goes before the document's", async () => {
  const declaring = (charset: string) =>
    Buffer.from(` <?xml version="1.0" encoding = '${charset}'?><a>\x80</a>`, "latin1");
  expect(await textOf(declaring("windows-1252"))).toBe("€");
  expect(
    await textOf(declaring("windows-1252"), "Content-Type: text/xml; charset=windows-1251"),
  ).toBe("Ђ");
  expect(await textOf(Buffer.from("<a>é</a>"))).toBe("é");
  expect(await textOf(Buffer.from("\uFEFF<a>é</a>\n", "utf16le"))).toBe("é");
  expect(await textOf(Buffer.from('<a>é<![CDATA[<?xml encoding="cp1252"]]></a>'))).toMatch(/^é</);
});

test("a document is freed, also after a failure", async () => {
  const dispose = jest.fn();
  const failing = on((xml) => {
    dispose.mockImplementation(xml.dispose.bind(xml));
    xml.dispose = dispose;
    elementText(xml, "//x");
  });
  await expect(failing).rejects.toThrow("nothing matches");
  expect(dispose).toHaveBeenCalledTimes(1);
});

test("elements are found, read and counted", () =>
  on((xml) => {
    expectHolds(
      elementExists(xml, "c"),
      'Expected the XML element "c" not to exist, but it has 3 matches.',
    );
    expectHolds(
      elementExists(xml, "/d"),
      'Expected the XML element "/d" not to exist, but it has 1 match.',
    );
    expectFails(
      elementExists(xml, "//x"),
      'Expected the XML element "//x" to exist, but nothing matches.',
    );
    expect(elementText(xml, "c")).toEqual({ name: 'the XML element "c"', text: "Tea" });
    expect(elementTexts(xml, "c").map(({ text }) => text)).toEqual(["Tea", "Rice", ""]);
    expect(elementHasChildren(xml, "/d", 2, "*[@id]").holds).toBe(true);
    expectFails(
      elementHasChildren(xml, "/d", 2, "*"),
      'Expected the XML element "/d" to have 2 children, but it has 3.',
    );
    expectFails(
      elementHasChildren(xml, "c", 1, "*"),
      'Expected the XML element "c" to have 1 child, but it has 0.',
    );
  }));

test.each([
  ["//Error", "//*[local-name()='Error']"],
  ["//s:E/R/Error", "//*[name()='s:E']/*[local-name()='R']/*[local-name()='Error']"],
  ["//Fault", "//*[local-name()='Fault']"],
  ["//s:Inner", "//*[name()='s:Inner']"],
])("%s misses its element only by a namespace", (xpath, meant) =>
  on((xml) => {
    expectError(
      () => elementExists(xml, xpath),
      `"${xpath}" selects nothing, but only because its elements are in a namespace. Write "${meant}".`,
    );
    expect([elementExists(xml, meant).holds, elementExists(xml, "//Other").holds]).toEqual([
      true,
      false,
    ]);
  }, '<s:E xmlns:s="urn:s"><R xmlns="urn:r"><Error/></R><s:Fault/><s:Inner xmlns:s="urn:i"/></s:E>'),
);

test("attributes are read from the matches that have them", () =>
  on((xml) => {
    const absent = 'Expected the XML attribute "x" on "c" to exist, but no match has it.';
    expectHolds(
      attributeExists(xml, "c", "t:x"),
      'Expected the XML attribute "t:x" on "c" not to exist, but it is "2".',
    );
    expectFails(attributeExists(xml, "c", "x"), absent);
    expect(attributeTexts(xml, "c", "id")).toEqual(
      ["1", "3"].map((text) => ({ name: 'the XML attribute "id" on "c"', text })),
    );
    expectError(() => attributeTexts(xml, "c", "x"), absent);
  }));

test("a name that no attribute can have fails", () =>
  on((xml) => {
    for (const name of ["@id", "a b", ""])
      expectError(
        () => attributeExists(xml, "c", name),
        `"${name}" is not the name of an attribute, such as "id" or "xml:lang".`,
      );
    for (const name of ["xmlns", "xmlns:t"])
      expectError(
        () => attributeExists(xml, "c", name),
        `${name} is no attribute. Write: the XML should use the namespace "…".`,
      );
    for (const name of ["myxmlns", "xmlnsy"])
      expect(attributeExists(xml, "c", name).holds).toBe(false);
  }));

test("a namespace is used by an element or an attribute, and named by its URI", () =>
  on((xml) => {
    expectHolds(
      usesNamespace(xml, "urn:t"),
      'Expected the XML not to use the namespace "urn:t", but it does.',
    );
    expectFails(
      usesNamespace(xml, "urn:u"),
      'Expected the XML to use the namespace "urn:u", but no element or attribute is in it.',
    );
    expectError(() => usesNamespace(xml, "t"), '"t" is a prefix. Name its namespace: "urn:t".');
    expectError(() => usesNamespace(xml, ""), "Name a namespace by its URI.");
  }));

test("a document has a DTD or none", async () => {
  await on((xml) => expectFails(hasDtd(xml), "Expected the XML to have a DTD, but it has none."));
  await on(
    (xml) => expectHolds(hasDtd(xml), "Expected the XML not to have a DTD, but it has one."),
    "<!DOCTYPE a []><a/>",
  );
});

test("violations are listed", () => {
  expect(xmlIsValid([], "its DTD").holds).toBe(true);
  expectFails(
    xmlIsValid(["a", "b"], "its DTD"),
    "The XML is not valid according to its DTD:\n  a\n  b",
  );
});
