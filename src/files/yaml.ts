import yaml from "js-yaml";
import { Failure } from "../errors/failure";
import { displayPath } from "./paths";

const exactInteger = new yaml.Type("tag:yaml.org,2002:int", {
  kind: "scalar",
  resolve: (text: string | null) => /^[-+]?\d+$/.test(text ?? ""),
  construct: (text: string) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text)),
});
export const MERGE_KEY = new yaml.Type("tag:yaml.org,2002:merge", {
  kind: "scalar",
  resolve: (text) => text === "<<",
});
// The core schema keeps dates as the text that was written.
const schema = yaml.CORE_SCHEMA.extend({ implicit: [exactInteger, MERGE_KEY] });

function tryParse(text: string, options?: yaml.LoadOptions): unknown {
  try {
    return yaml.load(text, { schema, ...options });
  } catch (error) {
    if (error instanceof yaml.YAMLException) return error;
    throw error;
  }
}

export function parseYaml(text: string, file: string, options?: yaml.LoadOptions): unknown {
  // YAML forbids indenting with tabs, but editors do it, at any width. And a no-break space would
  // join a key to its value.
  const mended = text.replace(/^([ \t]*(?:- +)?[^\s:#]+:)\u00a0/gm, "$1 ");
  const withTabWidth = (width: number): unknown =>
    tryParse(
      mended.replace(/^\t+/gm, (tabs) => " ".repeat(width * tabs.length)),
      options,
    );
  const results = /^\t/m.test(mended) ? [2, 4, 8].map(withTabWidth) : [tryParse(mended, options)];
  const index = results.findIndex((result) => !(result instanceof yaml.YAMLException));
  if (index >= 0) return results[index];
  const { mark, reason } = results[0] as yaml.YAMLException;
  throw new Failure(`${displayPath(file)}:${(mark?.line ?? 0) + 1} is not valid YAML: ${reason}.`);
}
