import { readCharacterPattern, readPattern } from "../../src/pcre/pattern";

// Each verdict is that of preg_match in PHP 8.2.
test.each([
  [String.raw`/^(a)?\1b$/`, "b", false],
  [String.raw`/^(?:(a*)x)?\1b$/`, "xb", true],
  [String.raw`/^(<)?a(?(1)>|!)$/`, "<a>", true],
  [String.raw`/^(<)?a(?(1)>|!)$/`, "a>", false],
  [String.raw`/^(a)(?<n>b)\g{-2}\k<n>$/`, "abab", true],
  [String.raw`/^(a)\1$/i`, "aA", true],
  [String.raw`/^a(?i)b|c$/`, "C", true],
  [String.raw`/^(a(?i)b)c$/`, "aBC", false],
  [String.raw`/^[^a]$/i`, "A", false],
  [String.raw`/^é$/i`, "É", false],
  [String.raw`/^[à-ÿ]$/iu`, "É", true],
  [String.raw`/^[\W\d]+$/u`, "é", false],
  [String.raw`/^[^\W\d]+$/u`, "é", true],
  [String.raw`/\bé\b/u`, "a é", true],
  [String.raw`/^\s$/`, "\u00a0", false],
  [String.raw`/^[]a]+$/`, "]a", true],
  [String.raw`/^[\Q^]\E]+$/`, "^]", true],
  [String.raw`/^\Qab\E+$/`, "abb", true],
  [String.raw`/^a{,2}$/`, "a{,2}", true],
  [String.raw`/^a {2} $/x`, "aa", true],
  [String.raw`/^\101\x42\cJ(?#note)$/`, "AB\n", true],
  [String.raw`/\n^/m`, "a\n", false],
  [String.raw`/^b/m`, "a\rb", false],
  [String.raw`/^\R\n$/`, "\r\n", false],
  [String.raw`/(?<=(?>ab))c/`, "abc", true],
  [String.raw`/^\p{Greek}\P{L}$/u`, "α1", true],
])("%s on %j is %s", (pattern, subject, matches) => {
  expect(readPattern(pattern)(subject)).toBe(matches);
});

test.each([
  ["abc", "it needs delimiters"],
  ["/abc", "the closing / is missing"],
  ["/a/g", '"g" is no flag'],
  ["/(a/", "a ( is not closed"],
  ["/a**/", "nothing to repeat"],
  ["/[z-a]/", "a range in a class is invalid"],
  ["/\\x{100}/", "too large without the u flag"],
  ["/(a(?1)?)/", "(?1 is not supported"],
  ["/\\y/", "\\y is not supported"],
])("%s is refused", (pattern, reason) => {
  expect(() => readPattern(pattern)).toThrow(reason);
});

test.each([
  ["^up$", "/^up$/"],
  ["up", "/up/"],
  ["[a-z]+", "/[a-z]+/"],
  [".*a.*", "/.*a.*/"],
  ["^[^/]+\\/$", "/^[^\\/]+\\/$/"],
  ["\\d+", "/\\d+/"],
])("%s lacks its delimiters", (pattern, meant) => {
  for (const read of [readPattern, readCharacterPattern])
    expect(() => read(pattern)).toThrow(`it needs delimiters, as in ${meant}.`);
});

test("a delimiter inside a pattern is pointed out", () => {
  expect(() => readPattern("/users/\\d+/")).toThrow("Write \\/ for a / inside it");
});

test.each([
  ["/^.$/", "😀", true],
  ["/^[é]$/i", "É", true],
  ["/^\\x{20ac}$/", "€", true],
  ["/^\\d$/", "٣", false],
  ["/^\\w$/", "é", false],
  ["/^\\w$/u", "é", true],
  ["/^a$/", "a\n", false],
  ["/^a$/m", "a\nb", true],
])("on characters, %s on %j is %s", (pattern, subject, matches) => {
  expect(readCharacterPattern(pattern)(subject)).toBe(matches);
});
