import { memoize } from "../util/memoize";
import { encodeComponent, percentDecode, percentEncode } from "./url";

export type Field<Value = string> = readonly [name: string, value: Value];
export type RawField = readonly [name: string | Buffer, value: string | Buffer];

function encodeFormText(text: string | Buffer): string {
  const bytes = Buffer.from(text).toString("latin1");
  return bytes.replace(/[^\w.-]/g, (byte) =>
    byte === " " ? "+" : percentEncode(Buffer.from(byte, "latin1")),
  );
}

/** As PHP writes a form: only letters, digits and `-._` are kept, and a space is `+`. */
export function encodeForm(fields: Iterable<RawField>): string {
  return Array.from(fields, (field) => field.map(encodeFormText).join("=")).join("&");
}

export function encodeQuery(fields: Iterable<Field>): string {
  return Array.from(fields, (field) => field.map(encodeComponent).join("=")).join("&");
}

export function decodeForm(text: string): [name: Buffer, value: Buffer][] {
  const pairs = text.replaceAll("+", " ").split("&").filter(Boolean);
  return pairs.map((pair) => {
    const [name = "", value = ""] = pair.split(/=(.*)/s);
    return [percentDecode(name), percentDecode(value)];
  });
}

/** Gathers the values of a repeated name into a list, where the name first appeared. */
export function groupRepeated(fields: Iterable<Field>): Field<string | string[]>[] {
  const groups = new Map<string, string[]>();
  for (const [name, value] of fields) memoize(groups, name, () => []).push(value);
  return Array.from(groups, ([name, values]) => [
    name,
    values.length > 1 ? values : values.join(""),
  ]);
}

/** Spells each list out as `name[0]`, `name[1]` and so on. */
export function indexLists(
  fields: Iterable<Field<string | string[]>>,
  suffix = (index: number): string => `[${index}]`,
): Field[] {
  return [...fields].flatMap(([name, value]): Field[] =>
    typeof value === "string"
      ? [[name, value]]
      : value.map((item, index) => [name + suffix(index), item]),
  );
}

type FormTree = Map<string, Buffer | FormTree>;

function flatten(tree: FormTree, prefix?: string): RawField[] {
  return [...tree].flatMap(([key, value]): RawField[] => {
    const name = prefix === undefined ? key : `${prefix}[${key}]`;
    return value instanceof Map ? flatten(value, name) : [[Buffer.from(name, "latin1"), value]];
  });
}

/** The keys of a name such as `a[b][]`. An empty one asks for the next free index. */
function keysOf(name: string): [string, ...string[]] {
  const [, head = name, brackets = ""] = /^([^[]+)((?:\[[^\]]*\])+)$/.exec(name) ?? [];
  return [head, ...Array.from(brackets.matchAll(/\[([^\]]*)\]/g), ([, key = ""]) => key)];
}

/** Reads a query as PHP does: the last of a repeated name wins, and `a[]` takes a free index. */
export function readPhpForm(text: string): RawField[] {
  const root: FormTree = new Map();
  const nextIndex = new Map<FormTree, number>();
  for (const [name, value] of decodeForm(text)) {
    const [head, ...inner] = keysOf(name.toString("latin1"));
    let tree = root;
    let key = head;
    for (const written of inner) {
      if (!(tree.get(key) instanceof Map)) tree.set(key, new Map());
      tree = tree.get(key) as FormTree;
      const next = nextIndex.get(tree) ?? 0;
      key = written || String(next);
      if (/^(0|[1-9]\d*)$/.test(key)) nextIndex.set(tree, Math.max(next, Number(key) + 1));
    }
    tree.set(key, value);
  }
  return flatten(root);
}
