// `@file:` tags that are misspelt or misplaced, so that their rows would never run.
import type { Examples, Scenario, Tag } from "@cucumber/messages";
import type { SyntaxProblem } from "../errors/gherkin-failure";
import { isNearMiss } from "../text/near-miss";
import { quote } from "../text/words";
import { DATA_FILE, FILE_TAG } from "./examples-file";
import { likelyPlaceholders } from "./placeholders";

const isExact = ({ name }: Tag): boolean => name.startsWith(FILE_TAG);
const namesDataFile = ({ name }: Tag): boolean => DATA_FILE.test(name);
const namesAnyFile = (tag: Tag): boolean =>
  namesDataFile(tag) || /[:=].+\.(txt|xlsx?|ods|ya?ml)$/i.test(tag.name);
const saysFile = ({ name }: Tag): boolean => isNearMiss(/\p{L}+/u.exec(name)?.[0] ?? "", "file", 4);
const isMeantAsFileTag = (tag: Tag): boolean => saysFile(tag) && namesDataFile(tag);

/** A file's rows have been written into its Examples by now. */
const isEmpty = ({ tableHeader }: Examples): boolean => !tableHeader;

function misspelt(examples: Examples): SyntaxProblem[] {
  const advice = `Write ${FILE_TAG} and the file's name, as in ${FILE_TAG}users.csv, above Examples without a table.`;
  const isSuspect = (tag: Tag): boolean =>
    isEmpty(examples) ? saysFile(tag) || namesAnyFile(tag) : !isExact(tag) && isMeantAsFileTag(tag);
  const problems = examples.tags.filter(isSuspect).map(({ name, location }) => ({
    line: location.line,
    message: `the tag ${quote(name)} reads no file. ${advice}`,
  }));
  const title = [examples.name, examples.description].find((text) => DATA_FILE.test(text.trim()));
  if (problems.length > 0 || !isEmpty(examples) || title === undefined) return problems;
  const message = `${quote(title.trim())} is read as description. ${advice}`;
  return [{ line: examples.location.line, message }];
}

/**
 * `inherited` are the tags of the scenario and of all above it. `previous` is the scenario before
 * it: a tag that is written under that one's Examples belongs to this one.
 */
export function fileTagMistakes(
  scenario: Scenario,
  inherited: readonly Tag[],
  previous: Scenario | undefined,
): SyntaxProblem[] {
  const lacksRows = [scenario.examples, previous?.examples.slice(-1) ?? []].flat().some(isEmpty);
  const wantsRows = (): boolean =>
    scenario.examples.length > 0 || likelyPlaceholders(scenario).size > 0;
  // Elsewhere such a tag may be a label for the suite's own hooks.
  const isMisplaced = (tag: Tag): boolean =>
    lacksRows
      ? isExact(tag) || isMeantAsFileTag(tag)
      : isExact(tag) && namesDataFile(tag) && wantsRows();
  const misplaced = inherited.filter(isMisplaced).map(({ name, location }) => ({
    line: location.line,
    message: `the tag ${quote(name)} reads no file here. The ${FILE_TAG} tag belongs right above Examples without a table.`,
  }));
  return [...misplaced, ...scenario.examples.flatMap(misspelt)];
}
