// What PHP expressions come to, as far as that can be told without running them.
import path from "node:path";
import {
  child,
  children,
  nameOf,
  placeIn,
  resolveName,
  type PhpNode,
  type PhpScope,
} from "./syntax";

/** A value that only running the code would tell. */
export class Unknown {
  constructor(readonly place: string) {}
}

export interface PhpCall {
  name: string;
  args: unknown[];
  named: Record<string, unknown>;
  place: string;
}

/** An object, as the record of its construction and of the methods called on it. */
export class PhpObject {
  readonly calls: PhpCall[] = [];

  constructor(readonly construction: PhpCall) {}
}

class Closure {
  constructor(
    readonly node: PhpNode,
    readonly variables: Map<string, unknown>,
  ) {}
}

const MAX_CALL_DEPTH = 20;
const DECLARATIONS = ["usegroup", "declare", "noop", "inline", "function", "class"];

const isScalar = (value: unknown): boolean => ["string", "number"].includes(typeof value);
const isArray = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) || (value as object | null)?.constructor === Object;

function arrayFrom(entries: [key: string | undefined, value: unknown][]): unknown {
  if (entries.every(([key]) => key === undefined)) return entries.map(([, value]) => value);
  return Object.fromEntries(entries.map(([key, value], index) => [key ?? index, value]));
}

const entriesOf = (array: object): [string | undefined, unknown][] =>
  Object.entries(array).map(([key, value]) => [/^\d+$/.test(key) ? undefined : key, value]);

export class PhpReader {
  constructor(
    private readonly scope: PhpScope,
    /** Told of each statement that is passed over, and of each fallback that is taken. */
    private readonly note: (text: string) => void,
    private readonly variables = new Map<string, unknown>(),
    private readonly depth = 0,
  ) {}

  /** Goes through the statements, and gives what they return. */
  read(statements: PhpNode[]): unknown {
    for (const statement of statements) {
      if (statement.kind === "return") return this.field(statement, "expr");
      if (!this.follow(statement)) {
        this.note(`${this.placeOf(statement)} would have to be run, and was passed over.`);
      }
    }
    return undefined;
  }

  value(node: PhpNode): unknown {
    const value = this.readers[node.kind]?.(node);
    return value === undefined ? new Unknown(this.placeOf(node)) : value;
  }

  private follow(statement: PhpNode): boolean {
    const expression = statement.kind === "expressionstatement" && child(statement, "expression");
    if (!expression) return DECLARATIONS.includes(statement.kind);
    if (expression.kind === "assign") return this.assign(expression) !== undefined;
    return !(this.value(expression) instanceof Unknown);
  }

  private placeOf(node: PhpNode): string {
    return placeIn(this.scope, node.loc.start.line);
  }

  private field(node: PhpNode, name: string): unknown {
    const inner = child(node, name);
    return inner && this.value(inner);
  }

  private readonly readers: Record<string, (node: PhpNode) => unknown> = {
    string: ({ value }) => value,
    nowdoc: ({ value }) => value,
    boolean: ({ value }) => value,
    nullkeyword: () => null,
    number: ({ value }) => Number(String(value).replaceAll("_", "")),
    magic: ({ value }) => (value === "__DIR__" ? path.dirname(this.scope.file) : undefined),
    variable: (node) => this.variables.get(nameOf(node)),
    assign: (node) => this.assign(node),
    array: (node) => this.array(node),
    bin: (node) => this.binary(node),
    retif: (node) => (node.trueExpr ? undefined : this.fallback(node, "test", "falseExpr")),
    encapsed: (node) =>
      this.join(children(node, "value").map((part) => this.field(part, "expression"))),
    staticlookup: (node) =>
      nameOf(child(node, "offset")) === "class" ? this.className(node) : undefined,
    new: (node) => new PhpObject(this.callOf(node, this.className(node))),
    call: (node) => this.call(node),
    arrowfunc: (node) => new Closure(node, new Map(this.variables)),
    closure: (node) => new Closure(node, new Map(this.variables)),
  };

  private className(node: PhpNode): string {
    return resolveName(this.scope, nameOf(child(node, "what")));
  }

  private assign(node: PhpNode): unknown {
    const target = child(node, "left");
    if (target?.kind !== "variable" || node.operator !== "=") return undefined;
    const value = this.field(node, "right");
    this.variables.set(nameOf(target), value);
    return value;
  }

  private join(parts: unknown[]): string | undefined {
    return parts.every(isScalar) ? parts.join("") : undefined;
  }

  private array(node: PhpNode): unknown {
    const entries = children(node, "items").flatMap((item): [string | undefined, unknown][] => {
      const [key, value] = [this.field(item, "key"), this.field(item, "value")];
      if (item.unpack && isArray(value)) return entriesOf(value);
      if (key instanceof Unknown) return [[undefined, key]];
      return [[key === undefined ? undefined : String(key), value]];
    });
    return arrayFrom(entries);
  }

  /** `getenv("URL") ?: "http://localhost"` counts as its default. */
  private fallback(node: PhpNode, first: string, second: string): unknown {
    const value = this.field(node, first);
    if (!(value instanceof Unknown)) return value || this.field(node, second);
    this.note(
      `${this.placeOf(node)} has a value that is known only when it runs. Its default was taken.`,
    );
    return this.field(node, second);
  }

  private binary(node: PhpNode): unknown {
    if (node.type === "??") return this.fallback(node, "left", "right");
    const [left, right] = [this.field(node, "left"), this.field(node, "right")];
    if (node.type === ".") return this.join([left, right]);
    if (node.type !== "+" || !isArray(left) || !isArray(right)) return undefined;
    return { ...right, ...left };
  }

  private callOf(node: PhpNode, name: string): PhpCall {
    const call: PhpCall = { name, args: [], named: {}, place: this.placeOf(node) };
    for (const argument of children(node, "arguments")) {
      if (argument.kind === "namedargument") {
        call.named[nameOf(argument)] = this.field(argument, "value");
      } else if (argument.kind === "variadic") {
        call.args.push(...[this.field(argument, "what")].flat());
      } else call.args.push(this.value(argument));
    }
    return call;
  }

  private call(node: PhpNode): unknown {
    const callee = child(node, "what") as PhpNode;
    if (callee.kind === "propertylookup") {
      // Behat's config objects return themselves from every method.
      const target = this.field(callee, "what");
      if (!(target instanceof PhpObject)) return undefined;
      target.calls.push(this.callOf(node, nameOf(child(callee, "offset"))));
      return target;
    }
    const { name, args } = this.callOf(node, nameOf(callee).replace(/^\\/, ""));
    if (callee.kind !== "name") return this.apply(this.value(callee), args);
    if (name === "array_merge" && args.every(isArray)) return arrayFrom(args.flatMap(entriesOf));
    const isDirname = name === "dirname" && args.length === 1 && isScalar(args[0]);
    return isDirname ? path.dirname(String(args[0])) : undefined;
  }

  private apply(closure: unknown, args: unknown[]): unknown {
    if (!(closure instanceof Closure) || this.depth >= MAX_CALL_DEPTH) return undefined;
    const variables = new Map(closure.variables);
    for (const [index, parameter] of children(closure.node, "arguments").entries()) {
      variables.set(nameOf(parameter), args[index] ?? this.field(parameter, "value"));
    }
    const reader = new PhpReader(this.scope, this.note, variables, this.depth + 1);
    const body = child(closure.node, "body") as PhpNode;
    return body.kind === "block" ? reader.read(children(body, "children")) : reader.value(body);
  }
}
