import { Failure, messageOf } from "../errors/failure";
import { quote } from "../text/words";
import { lazy } from "../util/memoize";

const tagExpressions = lazy(
  () => require("@cucumber/tag-expressions") as typeof import("@cucumber/tag-expressions"),
);

export type TagFilter = (tags: string[]) => boolean;

const escapeTag = (tag: string): string => tag.replace(/[\s()\\]/g, "\\$&");

/** In Behat's syntax `,` is or, `&&` is and, `~` is not, and the `@` is optional. */
function fromBehat(expression: string): string {
  const term = (written: string): string => {
    const [, not, tag] = /^(~?)\s*@?([^@~]+)$/.exec(written.trim()) ?? [];
    if (!tag) throw new Error(`${quote(written.trim())} is no tag.`);
    return `${not ? "not " : ""}@${escapeTag(tag)}`;
  };
  return expression
    .split("&&")
    .map((group) => `(${group.split(",").map(term).join(" or ")})`)
    .join(" and ");
}

/** A tag expression of either syntax, in Cucumber's. */
export function toCucumberSyntax(expression: string): string {
  const isCucumber = /(^|[\s)])(and|or|not)([\s(]|$)|^\s*\(|\\|^\s*$/.test(expression);
  return isCucumber ? expression : fromBehat(expression);
}

export function readTagFilter(expression: string): TagFilter {
  try {
    const cucumber = toCucumberSyntax(expression);
    // Cucumber takes "smoke" or "@a,@b" for a tag that nothing has, which would select the wrong
    // scenarios in silence.
    const stray = cucumber
      .match(/(?:\\.|[^\s()])+/g)
      ?.find((word) => !/^(and|or|not|@[^@]+)$/.test(word));
    if (stray) throw new Error(`${quote(stray)} is no tag.`);
    const node = tagExpressions().parse(cucumber);
    return (tags) => node.evaluate(tags);
  } catch (error) {
    const reason = messageOf(error).replace(/^.*syntax error: /, "");
    throw new Failure(
      `The tag expression ${quote(expression)} is invalid: ${reason} Write "@a and not @b", or as in Behat "@a&&~@b".`,
    );
  }
}
