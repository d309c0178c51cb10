import type { PhpMethod } from "./php/classes";

/** One definition in the step file. */
export interface Stub {
  /** The function of this package that it calls. */
  definer?: string;
  /** How the list of things to do names it. */
  title: string;
  code: string;
}

/** Line comments: no character of the text can end one, as `*` and `/` would end a block. */
export function comment(...paragraphs: (string | undefined)[]): string {
  const lines = paragraphs.flatMap((text) => text?.split(/\r\n|[\n\r\u2028\u2029]/) ?? []);
  return lines.map((line) => `// ${line}`.trimEnd()).join("\n");
}

/** Where a stub comes from, advice on it, and the PHP that it stands for. */
export function phpComment(method: PhpMethod, ...advice: (string | undefined)[]): string {
  const code = method.code.replace(/^/gm, "  ");
  return comment(`From ${method.label}, ${method.place}`, ...advice, "", code);
}

export const failingBody = (what: string): string =>
  `{\n  throw new Error("This ${what} is not written yet.");\n}`;

export function stepFileSource(stubs: Stub[]): string {
  const definers = [...new Set(stubs.flatMap(({ definer }) => definer ?? []))].sort();
  const imports =
    definers.length > 0 ? [`import { ${definers.join(", ")} } from "behat-api-jest";`] : [];
  return `${[...imports, ...stubs.map(({ code }) => code)].join("\n\n")}\n`;
}
