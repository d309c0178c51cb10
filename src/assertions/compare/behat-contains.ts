import { Failure } from "../../errors/failure";
import { isObject, type JsonContainer } from "../../json/value";
import { IMBO1_RULES, IMBO6_RULES, MATCHER_RULES } from "./contains-rules";
import { findUnequalEntries } from "./equal";
import { comparisonVerdict } from "./findings";
import { IMBO1_FUNCTIONS, IMBO6_FUNCTIONS } from "./matcher-functions";
import { containsIn, type JsonCheck, type Vocabulary } from "./vocabulary";

const IMBO1: Vocabulary = {
  rules: IMBO1_RULES,
  functions: IMBO1_FUNCTIONS,
  readsLazily: true,
  isLenient: true,
};

const IMBO6: Vocabulary = {
  rules: IMBO6_RULES,
  functions: IMBO6_FUNCTIONS,
  hasJwt: true,
  isLenient: true,
};

/** For the `expect` matchers. */
export const BOTH_IMBOS: Vocabulary = {
  rules: MATCHER_RULES,
  functions: new Map([...IMBO1_FUNCTIONS, ...IMBO6_FUNCTIONS]),
  hasJwt: true,
  isLenient: true,
};

export const containsAsImbo1: JsonCheck = (node, expected, scope) => {
  if (!isObject(expected))
    throw new Failure(
      'The doc string must be a JSON object. For the items of a list, use keys such as "[0]".',
    );
  return containsIn(IMBO1)(node, expected, scope);
};

export const containsAsImbo6 = containsIn(IMBO6);

/** Both must be objects or lists. */
export const containsAsWebApi: JsonCheck = ({ name, value }, expected) => {
  const differences = findUnequalEntries(expected as JsonContainer, value as JsonContainer);
  return comparisonVerdict(name, "contain", expected, differences);
};
