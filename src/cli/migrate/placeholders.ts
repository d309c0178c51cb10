import { count, indent } from "../../text/words";
import { placeOfFinding, type StepUse } from "../survey";

/** php-matcher's patterns look like placeholders. */
const PHP_MATCHER =
  /^@(string|integer|number|double|boolean|null|array|uuid|ulid|date|datetime|time|timezone|tz|json|wildcard|array_previous|array_previous_repeat)@$/;

/** The forms that projects give to values that their PHP fills in. */
const FORMS = [
  /%\{([\w.:-]+)\}/g,
  /\$\{([\w.:-]+)\}/g,
  /<<([\w.: -]+)>>/g,
  /@@([A-Za-z_][\w.-]*)@@/g,
  /(?<!@)@([A-Za-z_][\w-]*)@(?!@)/g,
  // Not an escape such as %C3%A9.
  /(?<!%[\dA-F]{2})%(?![\dA-F]{2}(?![a-z]))([A-Za-z_][\w.]{2,})%(?![\dA-F]{2})/g,
  /\[\[([A-Za-z_][\w.]*)\]\]/g,
];
/** Elsewhere, this is as often a URI template that the API returns. */
const IN_A_PATH = /(?<=\brequest\b.*"[^"]*\/)\{([A-Za-z_]\w*)\}/g;

function placeholdersIn({ text, step }: StepUse): { form: RegExp; written: string }[] {
  const all = [text, step.docString ?? "", ...(step.table?.flat() ?? [])].join("\n");
  return [...FORMS, IN_A_PATH].flatMap((form) => {
    const found = (form === IN_A_PATH ? text : all).match(form) ?? [];
    const written = found.find((each) => !PHP_MATCHER.test(each));
    return written ? [{ form, written }] : [];
  });
}

/** A warning if steps hold what looks like the project's own placeholders. */
export function warnOfPlaceholders(uses: StepUse[]): string | undefined {
  const byForm = new Map<RegExp, { written: string; places: Set<string> }>();
  for (const use of uses) {
    for (const { form, written } of placeholdersIn(use)) {
      const found = byForm.get(form) ?? { written, places: new Set() };
      byForm.set(form, found);
      found.places.add(placeOfFinding(use));
    }
  }
  // A few such paths are tests of a URI template.
  if ((byForm.get(IN_A_PATH)?.places.size ?? 0) < 5) byForm.delete(IN_A_PATH);
  if (byForm.size === 0) return undefined;
  const lines = Array.from(byForm.values(), ({ written, places }) => {
    const [first] = places;
    return `such as ${written} in ${count(places.size, "step")}, first at ${first}`;
  });
  return `Warning: these look like placeholders, and are sent and compared as they stand. If your PHP filled them in, do that with defineTransform:\n${indent(lines.join("\n"))}`;
}
