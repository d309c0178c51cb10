import type { Xml } from "./document";

/** An XPath that selects something in a valid feed, and the complaint if it does not. */
type Requirement = [xpath: string, complaint: string];

const ATOM = { a: "http://www.w3.org/2005/Atom" };

const eachHasOne = (parent: string, children: string[], prefix = ""): Requirement[] =>
  children.map((child) => [
    `not(${parent}[count(${prefix}${child}) != 1])`,
    `each <${parent.replace(/.*[/:]/, "")}> needs exactly one <${child}>`,
  ]);

const RSS: Requirement[] = [
  ["/rss[@version = '2.0']", 'the root must be <rss version="2.0">'],
  ...eachHasOne("/rss", ["channel"]),
  ...eachHasOne("/rss/channel", ["title", "link", "description"]),
  ...eachHasOne("/rss/channel/image", ["url", "title", "link"]),
  [
    "not(/rss/channel/item[not(title or description)])",
    "each <item> needs a <title> or a <description>",
  ],
  [
    "not(/rss/channel/item/enclosure[not(@url and @length and @type)])",
    "each <enclosure> needs url, length and type",
  ],
];

const ATOM_FEED: Requirement[] = [
  ["/a:feed | /a:entry", `the root must be <feed> or <entry> in the namespace ${ATOM.a}`],
  ...eachHasOne("/a:feed", ["id", "title", "updated"], "a:"),
  ...eachHasOne("//a:entry", ["id", "title", "updated"], "a:"),
  ...eachHasOne("//a:author", ["name"], "a:"),
  [
    "not(//a:entry[not(a:author or a:source/a:author or ../a:author)])",
    "each <entry> needs an <author>, unless the feed has one",
  ],
  ["not(//a:link[not(@href)])", "each <link> needs href"],
  [
    "not(//a:updated[not(starts-with(translate(normalize-space(), '0123456789', '0000000000'), '0000-00-00T00:00:00'))])",
    "<updated> must be an RFC 3339 time",
  ],
];

/** What a feed lacks of the elements that its format requires. */
export function feedViolations(xml: Xml, format: "RSS 2.0" | "Atom"): string[] {
  const requirements = format === "Atom" ? ATOM_FEED : RSS;
  return requirements
    .filter(([xpath]) => xml.document.eval(`boolean(${xpath})`, ATOM) !== true)
    .map(([, complaint]) => complaint);
}
