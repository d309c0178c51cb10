import { Failure, messageOf, userFrames } from "./failure";

const REAL_MODULES =
  'or run Jest with real ES modules: NODE_OPTIONS=--experimental-vm-modules, and for TypeScript extensionsToTreatAsEsm: [".ts"]';
const TOP_LEVEL_AWAIT =
  /await is only valid in async|await is not defined|top.level await|\bawait\b.*\n *\^{5}\n/i;
const MODULE_SYNTAX =
  /Cannot use import statement outside|Unexpected token 'export'|Cannot use 'import.meta'|Must use import to load/;
const PACKAGE_IN_PATH =
  /node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/.][^\\/]*)[\\/](?!.*node_modules)/;

function packageNamedIn(text: string): string | undefined {
  const [message = ""] = text.split(/\n\s+at /);
  return PACKAGE_IN_PATH.exec(message.replace(/.*(jest-runtime|@jest).*/g, ""))?.[1];
}

/**
 * The frames of the transformed feature file would make Jest show the feature's first lines as the
 * fault.
 */
function userStack(stack: string): string {
  const isKept = (line: string): boolean =>
    !/^\s+at /.test(line) || (userFrames(line).length > 0 && !line.includes(".feature:"));
  return stack.split("\n").filter(isKept).join("\n");
}

/**
 * The user's modules are compiled to CommonJS, and Jest's own words for what that cannot do run to
 * a page. `subject` names the module, and `place` where it may wait for something.
 */
export function explainLoadFailure(
  error: unknown,
  subject: string,
  place = "a BeforeAll hook",
): unknown {
  const { code, stack = "" } = Object(error) as { code?: string; stack?: string };
  const text = `${messageOf(error)}\n${stack}`;
  if (TOP_LEVEL_AWAIT.test(text)) {
    return new Failure(
      `${subject}, or a file that it imports, uses top-level await, which CommonJS does not have.\nMove that code into ${place}, ${REAL_MODULES}.`,
    );
  }
  if (code === "ERR_REQUIRE_ESM" || MODULE_SYNTAX.test(text)) {
    const name = packageNamedIn(text);
    const pattern = `transformIgnorePatterns: ["/node_modules/(?!${name ?? "its-name"}/)"]`;
    return new Failure(
      `${subject} imports ${name ?? "a package"}, which is an ES module only.\nLet Jest compile it with ${pattern}, ${REAL_MODULES}.`,
    );
  }
  if (code === "ERR_VM_DYNAMIC_IMPORT_CALLBACK_MISSING_FLAG") {
    return new Failure(
      `${subject} uses a package that makes an import() call out of a string, which cannot be compiled.\nGive the package its modules instead of their paths, ${REAL_MODULES}.`,
    );
  }
  return stack ? Object.assign(error as Error, { stack: userStack(stack) }) : error;
}
