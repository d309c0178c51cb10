// ESLint rules for the imports of src/. They count `import type`, `typeof import()` and a lazy
// `require` too, which the rules of eslint-plugin-import pass over.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const SOURCE = path.resolve(import.meta.dirname, "../src");

const folderOf = (file) => path.relative(SOURCE, file).split(path.sep)[0];

/** Each import's name and offset, and its file if it is one of the source. */
function importsOf(file, text = fs.readFileSync(file, "utf8")) {
  return ts.preProcessFile(text, true, true).importedFiles.map(({ fileName: name, pos }) => {
    const base = path.resolve(path.dirname(file), name);
    const candidates = name.startsWith(".") ? [`${base}.ts`, path.join(base, "index.ts")] : [];
    return { name, offset: pos, target: candidates.find((each) => fs.existsSync(each)) };
  });
}

/** A rule that reports what `problemWith` finds in an import. */
function importRule(problemWith) {
  const create = ({ filename, sourceCode, options, report }) => ({
    Program() {
      for (const imported of importsOf(filename, sourceCode.text)) {
        const message = problemWith(filename, imported, options[0]);
        if (message) report({ message, loc: sourceCode.getLocFromIndex(imported.offset) });
      }
    },
  });
  return { meta: { schema: false }, create };
}

const isInAService = (file) =>
  /^services\/[^/]+\//.test(path.relative(SOURCE, file).replaceAll(path.sep, "/"));

function layerProblem(file, { name, target }, { rows, owners }) {
  const folder = folderOf(file);
  if (folder.endsWith(".ts")) return undefined;
  const rowOf = (wanted) => rows.findIndex((row) => row.includes(wanted));
  if (rowOf(folder) < 0) return `src/${folder} needs a row in eslint.config.mjs.`;
  const allowed = owners.find(({ packages }) => packages.test(name))?.folders ?? [folder];
  if (!allowed.includes(folder)) return `Only ${allowed.join(", ")} may know ${name}.`;
  if (target && folder !== "services" && isInAService(target))
    return "The core names no service. Add what it needs to the interface in services/service.ts.";
  const other = target ? folderOf(target) : folder;
  if (other === folder || other === "sandbox.ts" || rowOf(other) > rowOf(folder)) return undefined;
  return `src/${folder} may import only from the rows below its own. See docs/architecture.md.`;
}

const graph = new Map();

function targetsOf(file) {
  const changedAt = fs.statSync(file).mtimeMs;
  if (graph.get(file)?.changedAt !== changedAt)
    graph.set(file, { changedAt, targets: importsOf(file).flatMap(({ target }) => target ?? []) });
  return graph.get(file).targets;
}

/** The files on a way of imports from one file to another, if there is one. */
function wayBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of targetsOf(from)) {
    const rest = wayBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

function cycleProblem(file, { target }) {
  const way = target && wayBetween(target, file)?.map((each) => path.relative(SOURCE, each));
  return way && `This import closes a circle: ${way.join(" → ")}.`;
}

export default {
  rules: { layers: importRule(layerProblem), "no-cycle": importRule(cycleProblem) },
};
