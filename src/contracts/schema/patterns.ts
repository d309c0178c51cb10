import { messageOf } from "../../errors/failure";
import { quote } from "../../text/words";
import type { Place } from "../place";
import type { Draft } from "./drafts";
import { testWithDeadline } from "../../pcre/deadline";
import { translate } from "../../pcre/translate";
import { memoize } from "../../util/memoize";

const PCRE = "pcre:";
const ECMA = "ecma:";

function ecmaExpression(source: string): RegExp {
  try {
    // Schemas escape any punctuation, which the u flag refuses.
    const strict = source.replace(/\\(.)/g, (escape, character: string) =>
      /[ !"#%&',\-:;<=>@_`~]/.test(character)
        ? `\\x${character.charCodeAt(0).toString(16)}`
        : escape,
    );
    return new RegExp(strict, "u");
  } catch {
    return looseExpression(source);
  }
}

/** Documents that PHP or Java wrote hold their own syntax, such as (?i) and \A. */
function looseExpression(source: string): RegExp {
  try {
    return translate(source, "u");
  } catch {
    return new RegExp(source);
  }
}

const compiled = new Map<string, { test(subject: string): boolean }>();

export const writtenPattern = (marked: string): string => marked.slice(PCRE.length);

/**
 * Ajv's engine for patterns. It has one for all schemas, so each pattern is marked with its syntax.
 */
export function compilePattern(marked: string): { test(subject: string): boolean } {
  return memoize(compiled, marked, () => {
    const source = writtenPattern(marked);
    const expression = marked.startsWith(PCRE) ? translate(source, "u") : ecmaExpression(source);
    // Ajv tells patterns apart by their text.
    return Object.assign(
      { test: testWithDeadline(expression, source) },
      { toString: () => marked },
    );
  });
}

/** Fails if the pattern, which is written at `place`, is invalid. */
export function markPattern(source: string, place: Place, { asBehatch }: Draft): string {
  const marked = (asBehatch ? PCRE : ECMA) + source;
  try {
    compilePattern(marked);
  } catch (error) {
    place.fail(`the pattern ${quote(source)} is invalid (${messageOf(error)})`);
  }
  return marked;
}
