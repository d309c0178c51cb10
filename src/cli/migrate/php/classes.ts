import { globSync } from "tinyglobby";
import { textIfThere } from "../../files";
import {
  child,
  children,
  codeOf,
  nameOf,
  parsePhp,
  placeIn,
  resolveName,
  shortName,
  type PhpNode,
  type PhpScope,
} from "./syntax";
import { PhpReader } from "./values";

/** One of Behat's annotations or attributes. */
export interface Annotation {
  /** Spelt as Behat does, such as `Given` or `BeforeScenario`. */
  kind: string;
  argument: string;
  place: string;
}

export interface PhpMethod {
  name: string;
  /** Such as `FeatureContext::logIn`. */
  label: string;
  place: string;
  /** From its signature to its closing brace. */
  code: string;
  /** The code of each statement in its body. */
  statements: string[];
  parameters: { name: string; type: string }[];
  annotations: Annotation[];
  /** The text of its file. */
  source: string;
}

/** A class or a trait. All names are full ones. */
export interface PhpClass {
  name: string;
  parent?: string;
  traits: string[];
  methods: PhpMethod[];
}

const HOOKS = ["Suite", "Feature", "Scenario", "Step"].flatMap((unit) => [
  `Before${unit}`,
  `After${unit}`,
]);
const KINDS = ["Given", "When", "Then", "Transform", ...HOOKS];
const IN_DOC_BLOCK = new RegExp(
  String.raw`^[\s/*]*@(${KINDS.join("|")})(?:\s+(.*?))?\s*(?:\*/)?$`,
  "i",
);
/** Spares parsing the whole application. */
const MAY_BE_CONTEXT = new RegExp(
  String.raw`behat|(class|extends) +[\w\\]*Context\b|(@|#\[)(${KINDS.join("|")})\b`,
  "i",
);

const kindOf = (written: string): string | undefined =>
  KINDS.find((kind) => kind.toLowerCase() === written.toLowerCase());

function docBlockAnnotations(scope: PhpScope, method: PhpNode): Annotation[] {
  const comments = [method, ...children(method, "attrGroups")].flatMap((node) =>
    children(node, "leadingComments"),
  );
  const docBlock = comments.findLast(({ value }) => String(value).startsWith("/**"));
  if (!docBlock) return [];
  // A backslash continues a pattern on the next line.
  const lines = String(docBlock.value)
    .replace(/\\\n[ \t]*\*[ \t]*/g, "")
    .split("\n");
  return lines.flatMap((line, index) => {
    const [, written = "", argument = ""] = IN_DOC_BLOCK.exec(line) ?? [];
    const kind = kindOf(written);
    return kind ? [{ kind, argument, place: placeIn(scope, docBlock.loc.start.line + index) }] : [];
  });
}

function attributeAnnotations(scope: PhpScope, method: PhpNode): Annotation[] {
  const attributes = children(method, "attrGroups").flatMap((group) => children(group, "attrs"));
  return attributes.flatMap((attribute) => {
    const kind = kindOf(shortName(resolveName(scope, nameOf(attribute))));
    const [first] = children(attribute, "args");
    const node = first?.kind === "namedargument" ? child(first, "value") : first;
    const value = node && new PhpReader(scope, () => undefined).value(node);
    const argument = typeof value === "string" ? value : "";
    return kind ? [{ kind, argument, place: placeIn(scope, attribute.loc.start.line) }] : [];
  });
}

/** The method's lines, without the margin of its class. */
function methodCode({ source }: PhpScope, method: PhpNode): string {
  const { start } = (child(method, "name") as PhpNode).loc;
  const { end } = (child(method, "body") ?? method).loc;
  const code = source.slice(source.lastIndexOf("\n", start.offset) + 1, end.offset);
  const margin = /^[ \t]*/.exec(code)?.[0] ?? "";
  return code.replace(new RegExp(`^${margin}`, "gm"), "");
}

function methodFrom(scope: PhpScope, owner: string, node: PhpNode): PhpMethod {
  const statements = children(child(node, "body"), "children").filter(
    ({ kind }) => kind !== "noop",
  );
  return {
    name: nameOf(node),
    label: `${owner}::${nameOf(node)}`,
    place: placeIn(scope, (child(node, "name") as PhpNode).loc.start.line),
    code: methodCode(scope, node),
    statements: statements.map((statement) => codeOf(scope, statement)),
    parameters: children(node, "arguments").map((parameter) => ({
      name: nameOf(parameter),
      type: shortName(nameOf(child(parameter, "type"))),
    })),
    annotations: [...docBlockAnnotations(scope, node), ...attributeAnnotations(scope, node)],
    source: scope.source,
  };
}

function classFrom(scope: PhpScope, node: PhpNode): PhpClass {
  const members = (kind: string): PhpNode[] =>
    children(node, "body").filter((member) => member.kind === kind);
  const resolve = (name: PhpNode): string => resolveName(scope, nameOf(name));
  const parent = child(node, "extends");
  return {
    name: [scope.namespace, nameOf(node)].filter(Boolean).join("\\"),
    parent: parent && resolve(parent),
    traits: members("traituse").flatMap((use) => children(use, "traits").map(resolve)),
    methods: members("method").map((method) => methodFrom(scope, nameOf(node), method)),
  };
}

/** The project's classes that may have to do with Behat. Composer's packages are not read. */
export function readClasses(base: string, todo: Set<string>): PhpClass[] {
  const ignore = ["**/vendor", "**/node_modules", "var"];
  const files = globSync("**/*.php", { cwd: base, absolute: true, ignore }).sort();
  return files.flatMap((file) => {
    const source = textIfThere(file) ?? "";
    if (!MAY_BE_CONTEXT.test(source)) return [];
    const scopes = parsePhp(source, file);
    if ("problem" in scopes) {
      if (/\bclass .*Context\b/.test(source)) {
        todo.add(`${scopes.problem}. Look through it for steps, hooks and overrides.`);
      }
      return [];
    }
    return scopes.flatMap((scope) =>
      scope.statements
        .filter(({ kind }) => kind === "class" || kind === "trait")
        .map((node) => classFrom(scope, node)),
    );
  });
}
