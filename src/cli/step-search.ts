import type { Definition } from "../dsl/definitions";

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Enough to let "uploads", "polling" and "saved" find "upload", "poll" and "save". */
const stem = (word: string): string =>
  word.length > 4 ? word.replace(/(ing|ed|es|s|e)$/, "") : word;

/** 0 if the pattern or its keywords have all the words, 1 if the rest of its entry helps. */
function distance(definition: Definition, wanted: string[]): number | undefined {
  const {
    pattern,
    keywords = [],
    description = "",
    example = "",
    origin = "",
    task = "",
  } = definition;
  const near = [pattern.source, ...keywords].join(" ");
  const texts = [near, [near, description, example, origin, task].join(" ")].map((text) =>
    text.toLowerCase(),
  );
  const index = texts.findIndex((text) => wanted.every((word) => text.includes(word)));
  return index < 0 ? undefined : index;
}

export interface Found {
  recommended: Definition[];
  own: Definition[];
  others: Definition[];
}

/**
 * The steps that have all the words. One that only mentions them is not put forward as recommended.
 */
export function searchSteps(definitions: Definition[], query: string): Found {
  const wanted = wordsOf(query).map(stem);
  const ranked = [0, 1].map((rank) =>
    definitions.filter((definition) => distance(definition, wanted) === rank),
  );
  const [near = [], far = []] = ranked;
  const recommended = (near.length > 0 ? near : far).filter((definition) => definition.recommended);
  const rest = [...near, ...far].filter((definition) => !recommended.includes(definition));
  return {
    recommended,
    own: rest.filter(({ origin }) => !origin),
    others: rest.filter(({ origin }) => origin),
  };
}
