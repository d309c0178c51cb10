import type { Scenario } from "@cucumber/messages";

type Outline = Pick<Scenario, "name" | "location" | "steps">;

/** The strings of an outline in which placeholders are filled, each with its line. */
function templatesOf({ name, location, steps }: Outline): { text: string; line: number }[] {
  const inSteps = steps.flatMap(({ text, location: { line }, docString, dataTable }) => {
    const fence = docString?.location.line ?? 0;
    const docStringLines = docString?.content.split("\n") ?? [];
    const cells = dataTable?.rows.flatMap((row) => row.cells) ?? [];
    return [
      { text, line },
      ...docStringLines.map((content, index) => ({ text: content, line: fence + 1 + index })),
      ...cells.map((cell) => ({ text: cell.value, line: cell.location.line })),
    ];
  });
  return [{ text: name, line: location.line }, ...inSteps];
}

/** All that stands between angle brackets in an outline, markup too, with its first line. */
function placeholdersOf(outline: Outline): Map<string, number> {
  const lines = new Map<string, number>();
  for (const { text, line } of templatesOf(outline)) {
    for (const [, name = ""] of text.matchAll(/<([^<>]+)>/g)) {
      if (!lines.has(name)) lines.set(name, line);
    }
  }
  return lines;
}

/** `$example.title` or `$example['first name']`, inside a template's braces. */
const CELL_VALUE = /\{\{[\s{#^&]*\$example(?:\.([^\s|{}]+)|\[\s*(['"])(.*?)\2)/g;

/** The names that an outline would take from a row, as `<name>` or as `{{ $example.name }}`. */
export function columnsUsedBy(outline: Outline): Set<string> {
  const asValues = templatesOf(outline).flatMap(({ text }) =>
    Array.from(text.matchAll(CELL_VALUE), ([, name, , quoted = ""]) => name ?? quoted),
  );
  return new Set([...placeholdersOf(outline).keys(), ...asValues]);
}

/** The placeholders, without what is plainly markup or another syntax. */
export function likelyPlaceholders(outline: Outline): Map<string, number> {
  const written = templatesOf(outline)
    .map(({ text }) => text)
    .join("\n");
  const isOtherSyntax = (name: string): boolean => {
    const forms = [`</${name}>`, `<<${name}>>`, `?P<${name}>`, `(?<${name}>`];
    return /^[/!?]|[="'{}@]|\/$/.test(name) || forms.some((form) => written.includes(form));
  };
  return new Map([...placeholdersOf(outline)].filter(([name]) => !isOtherSyntax(name)));
}
