import fs from "node:fs";
import path from "node:path";
import { readBytes } from "../files/read";
import { readPackageJson, writeFile } from "./files";

const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\]]/g;

/** The positions of an object's braces. */
interface Span {
  open: number;
  close: number;
}

/** Where the manifest and its "scripts" stand in its text. */
function spansOf(json: string): { manifest?: Span; scripts?: Span } {
  const spans: { manifest?: Span; scripts?: Span } = {};
  const opened: { open: number; key: string }[] = [];
  let previous = "";
  for (const { 0: token, index } of json.matchAll(TOKEN)) {
    if (token === "{" || token === "[") opened.push({ open: index, key: previous });
    previous = token;
    const closed = token === "}" || token === "]" ? opened.pop() : undefined;
    if (!closed) continue;
    const span = { open: closed.open, close: index };
    if (opened.length === 0) spans.manifest = span;
    if (opened.length === 1 && closed.key === '"scripts"') spans.scripts = span;
  }
  return spans;
}

/** `margins` are the white space before a member and before the closing brace, if it is empty. */
function withMember(
  json: string,
  { open, close }: Span,
  member: string,
  margins: string[],
): string {
  const body = json.slice(open + 1, close);
  const members = body.replace(/[ \t\r\n]+$/, "");
  if (members === "") return json.slice(0, open + 1) + margins.join(member) + json.slice(close);
  const end = open + 1 + members.length;
  return `${json.slice(0, end)},${/^\s*/.exec(body)?.[0]}${member}${json.slice(end)}`;
}

/** Adds one line, in the file's own layout. Writing the parsed file again would reformat it. */
function withScript(json: string, script: string): string | undefined {
  const { manifest, scripts } = spansOf(json);
  const [, newline = "", unit = ""] = /^[^{]*\{[ \t]*(\r?\n)([ \t]*)/.exec(json) ?? [];
  const margin = (depth: number): string => newline + unit.repeat(depth);
  if (scripts) return withMember(json, scripts, script, [margin(2), margin(1)]);
  const member = `"scripts": {${margin(2)}${script}${margin(1)}}`;
  return manifest && withMember(json, manifest, member, [margin(1), margin(0)]);
}

/** Gives a config its npm script where that harms nothing. `command` runs it in any case. */
export function addScriptFor(config: string, folder: string): { command: string; added?: string } {
  const script = `jest --config ${config}`;
  const { scripts = {} } = readPackageJson(folder);
  const entries = Object.entries(scripts ?? {});
  const existing = entries.find(([, each]) => each === script);
  if (existing) return { command: `npm run ${existing[0]}` };

  // A script such as `run-s test:*` would run the new one too.
  const runsAll = entries.some(([, each]) => /test:\*|\/\^?test:/.test(each));
  const names = runsAll ? ["api-test"] : ["test:api", "test:features"];
  const name = names.find((each) => !entries.some(([taken]) => taken === each));
  const file = path.join(folder, "package.json");
  if (!name || !scripts || !fs.existsSync(file)) return { command: `npx ${script}` };

  // Latin-1 gives each byte back as it was.
  const edited = withScript(readBytes(file).toString("latin1"), `"${name}": "${script}"`);
  if (!edited) return { command: `npx ${script}` };
  writeFile(file, Buffer.from(edited, "latin1"));
  return { command: `npm run ${name}`, added: `Added   the script "${name}" to package.json` };
}
