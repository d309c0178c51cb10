// Tells the encoding of a file that has no mark for it. Detectors that count n-grams need whole
// sentences, and a feature file may hold one foreign word among its English, so these rules look
// at the words themselves.
import { decodeCharset } from "../text/charset";

/** The letters beyond ASCII that one Western language uses. */
const WESTERN_ALPHABETS = [
  "àâæçéèêëîïôœùûüÿ",
  "äöüß",
  "áéíñóúüàèòïç",
  "àáâãçéêíóôõú",
  "àèéìòù",
  "åäöæøé",
  "áæðéíóöúýþø",
  "äöõüšž",
];

/** Polish letters such as ł and ż, which Windows-1252 shows as signs inside a word. */
const CENTRAL_EUROPEAN = /[a-z][³¹¿¾][a-zó]/;

/** What Western text does not hold, as Windows-1252 shows it. */
const GARBLED = [
  // A byte without a character.
  /[\uFFFD\x80-\x9f]/,
  // A rare sign beside another character beyond ASCII.
  /[ƒ‚ˆ˜†‡‰¤¦¨¬¯¸¶][^\0-\x7f]|[^\0-\x7f][ƒˆ˜†‡‰¤¦¨¬¯¸¶]|ƒ[@-~]/,
  // A sign that belongs with numbers, beside an accented letter.
  /[±×÷¼½¾¹³§©¥¢£µ][À-ÖØ-öø-ÿŒœŠšŸŽž]|[À-ÖØ-öø-ÿŒœŠšŸŽž][±×÷¼½¾¹³§¥¢£µ¡¿«]/,
  // An opening mark or a capital ligature in the middle of a word.
  /[^\s\xa0“‘„–—(][‘•‹ŒŽŠ][^\s\xa0]|^[^„]*[^\xa0–—‘]“./,
  /[“‘][^\0-\x7f][–—][^A-Za-zÀ-ÿ]/,
  // Two Chinese characters, where signs and letters mix.
  /(?![À-ÿ]{4}|[¼½¾¹²³]{4})(?:[°-×][¡-þ]){2}/,
  // A name of nothing but accented letters.
  /^[À-Þ][à-ÿ]{3,}$/,
  CENTRAL_EUROPEAN,
  // Accented letters that change to capitals and back.
  /[à-öø-ÿ][À-ÖØ-Þ][à-öø-ÿ]|[À-ÖØ-Þ][à-öø-ÿ][À-ÖØ-Þ]/,
];

/** What each encoding's everyday words are made of, as bytes. The first that fits is named. */
const EVERYDAY_TEXT: [name: string, pattern: RegExp][] = [
  ["Shift JIS", /[\x81-\x83\x88-\x98][\x40-\x7e\x80-\xfc]/g],
  [
    "Windows-1251",
    /(?<![A-Za-z\xac-\xff])\xab?(?:[\xc0-\xdf\xa8\xaa\xaf\xb2]?[\xe0-\xff\xb8\xb3\xba\xbf]+|[\xc0-\xdf]{5,})\xbb?(?![A-Za-z\xc0-\xff])| [\x96\x97\xb9]/g,
  ],
  [
    "EUC-JP",
    /(?:[\xb0-\xcf][\xa1-\xfe]){0,4}(?:[\xa4\xa5][\xa1-\xf6]|\xa1\xbc)(?:[\xb0-\xcf][\xa1-\xfe]){0,4}/g,
  ],
  ["GBK", /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/g],
  ["Windows-1251", /(?<![A-Za-z])[\xc0-\xff\xa8\xb8\xb3\xbf]{2,}(?![A-Za-z])/g],
  ["Big5", /[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]/g],
];

const beyondAscii = (text: string): number => text.replace(/[\0-\x7f]+/g, "").length;

/** Whether accented letters follow one another as in no language. */
function isNoLanguage(word: string): boolean {
  const runs = word.toLowerCase().match(/[à-öø-ÿßœšž]{2,}/g) ?? [];
  const letters = [...runs.join("")];
  return !WESTERN_ALPHABETS.some((alphabet) =>
    letters.every((letter) => alphabet.includes(letter)),
  );
}

/** Tests of accents use strings such as "éàüñ". Read as Russian, those cannot be pronounced. */
function isAccentSample(word: string): boolean {
  if (!/^[À-ÖØ-öø-ÿ]+$/.test(word)) return false;
  const letters = word.toLowerCase();
  const hasRussianShape = !/^[éüúû]|[àåèîóûýþÿ][üúû]|[^àåèîóûýþÿ]é|^[^àåèîóûýþÿ]+$/.test(letters);
  const isInOrder = letters.length > 4 && letters === [...letters].sort().join("");
  const isOneCase = word === letters || word === word.toUpperCase();
  return word === letters ? !hasRussianShape || isInOrder : isOneCase && isInOrder;
}

function isGarbled(word: string): boolean {
  if (isAccentSample(word)) return false;
  return isNoLanguage(word) || GARBLED.some((pattern) => pattern.test(word));
}

/** `raw` has a character for each byte. */
function likelyEncoding(raw: string): string | undefined {
  if (CENTRAL_EUROPEAN.test(raw) && !/[\x80-\xff]{4}/.test(raw)) return "Windows-1250";
  const fits = (pattern: RegExp): boolean =>
    beyondAscii(raw.match(pattern)?.join("") ?? "") >= beyondAscii(raw) * 0.7;
  const name = EVERYDAY_TEXT.find(([, pattern]) => fits(pattern))?.[0];
  // Korean uses the lower half of GBK's everyday characters.
  const couldBeKorean = raw.match(/[\xa1-\xfe]{2}/g)?.every((pair) => pair < "\xc9");
  return name === "GBK" && couldBeKorean ? "GBK or EUC-KR" : name;
}

/** The likely encoding of bytes that are not UTF-8, if it is not Windows-1252. */
export function foreignEncodingOf(bytes: Buffer): string | undefined {
  const words = decodeCharset(bytes, "windows-1252")
    .split(/[\t-?|]+/)
    .filter((word) => beyondAscii(word) > 0);
  const total = beyondAscii(words.join(""));
  const garbled = beyondAscii(words.filter(isGarbled).join(""));
  if (garbled * 3 < total) return undefined;

  const isMostlyGarbled = garbled >= 20 && garbled > total * 0.7;
  const name = likelyEncoding(bytes.toString("latin1"));
  return name ?? (isMostlyGarbled ? "another legacy encoding" : undefined);
}
