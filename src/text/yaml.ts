import yaml from "js-yaml";
import { Failure } from "./failure";
import { displayPath } from "./files";

const exactInteger = new yaml.Type("tag:yaml.org,2002:int", {
  kind: "scalar",
  resolve: (text: string | null) => /^[-+]?\d+$/.test(text ?? ""),
  construct: (text: string) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text)),
});
const mergeKey = new yaml.Type("tag:yaml.org,2002:merge", { kind: "scalar", resolve: (text) => text === "<<" });
// The core schema keeps dates as the text that was written.
const schema = yaml.CORE_SCHEMA.extend({ implicit: [exactInteger, mergeKey] });

export function parseYaml(text: string, file: string): unknown {
  // YAML forbids indenting with tabs, but editors do it.
  const spaced = text.replace(/^\t+/gm, (tabs) => "    ".repeat(tabs.length));
  try {
    return yaml.load(spaced, { schema });
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw error;
    throw new Failure(`${displayPath(file)}:${(error.mark?.line ?? 0) + 1} is not valid YAML: ${error.reason}.`);
  }
}
