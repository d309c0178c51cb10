// Compiles the files that hold Stryker's switches over their copies in the sandbox's dist/.
const fs = require("node:fs");
const { compile } = require("./compile.cjs");

/**
 * Stryker counts an arrow function as reached where it is made: `(stryCov_…("7"), () => a)`. This
 * counts it where it is called too, which tells what tests use a step that is defined so.
 */
const countCalls = (ts) => (context) => {
  const { factory } = context;
  const visit = (original) => {
    const node = ts.visitEachChild(original, visit, context);
    const { left, right } = ts.isBinaryExpression(node) ? node : {};
    const isCounted = left?.expression?.text?.startsWith("stryCov_") && ts.isArrowFunction(right);
    if (!isCounted || ts.isBlock(right.body)) return node;
    const body = factory.createParenthesizedExpression(factory.createComma(left, right.body));
    const { modifiers, typeParameters, parameters, type, equalsGreaterThanToken: arrow } = right;
    const parts = [modifiers, typeParameters, parameters, type, arrow, body];
    return factory.createComma(left, factory.updateArrowFunction(right, ...parts));
  };
  return visit;
};

for (const file of fs.readdirSync("src", { recursive: true })) {
  const source = file.endsWith(".ts") ? fs.readFileSync(`src/${file}`, "utf8") : "";
  if (source.includes("stryMutAct_"))
    fs.writeFileSync(`dist/${file.replace(/ts$/, "js")}`, compile(source, countCalls));
}
