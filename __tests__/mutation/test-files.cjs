// The test files as units of work. A unit is one test, or a whole block for what its `beforeAll` does.
const { hash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const { collect, resetGlobals } = require("./globals.cjs");
const { ROOT } = require("./modules.cjs");

const TESTS = path.join(ROOT, "__tests__");
const read = (file) => fs.readFileSync(path.join(TESTS, file), "utf8");

/** The end-to-end tests that run in process. ./cases.cjs has the conformance cases. */
const isInProcess = (file) => read(file).includes('support/run"');

exports.list = () =>
  fs
    .readdirSync(TESTS, { recursive: true })
    .filter((file) => file.endsWith(".test.ts"))
    .filter((file) => file.startsWith("unit") || (file.startsWith("e2e") && isInProcess(file)))
    .sort();

function load(file) {
  resetGlobals();
  return collect(file, () => require(path.join(TESTS, file)));
}

/** The place of a block or test is the list of its indexes, such as ["2", "0"], joined: "2.0.". */
async function runBlock(block, place, visitor, outer = { beforeEach: [], afterEach: [] }) {
  const beforeEach = [...outer.beforeEach, ...block.beforeEach];
  const afterEach = [...block.afterEach, ...outer.afterEach];
  const runAll = async (steps) => {
    for (const step of steps) await step();
  };
  try {
    await visitor.visit(block, place, () => runAll(block.beforeAll));
    for (const [index, child] of block.children.entries()) {
      const own = `${place}${index}.`;
      if (!visitor.wants(own)) continue;
      if (child.children) await runBlock(child, own, visitor, { beforeEach, afterEach });
      else
        await visitor.visit(child, own, () =>
          runAll([...beforeEach, child.run]).finally(() => runAll(afterEach)),
        );
    }
  } finally {
    await runAll(block.afterAll);
  }
}

/** Runs all of a file. `measure` runs one unit, and notes what it reaches. */
exports.survey = async (file, measure) => {
  const units = [];
  // Stryker keeps a result as long as the name of its test stays.
  const version = hash("sha1", read(file)).slice(0, 6);
  const visit = async ({ name, children }, place, work) => {
    const unit = {
      batch: file,
      place,
      isBlock: Boolean(children),
      name: `${file} (${version}) ${place} ${name}`,
    };
    units.push(await measure(unit, work));
  };
  await runBlock(load(file), "", { wants: () => true, visit });
  const isAround = (outer, inner) => inner.place.startsWith(outer.place);
  const own = new Map(units.map((unit) => [unit, unit.cost]));
  for (const unit of units) {
    const related = units.filter((other) => isAround(other, unit) || isAround(unit, other));
    unit.cost = related.reduce((sum, other) => sum + own.get(other), 0);
    unit.error ??= related.find((other) => other.isBlock && isAround(other, unit))?.error;
    if (unit.isBlock)
      unit.broken = related.filter((other) => other.error).map(({ place }) => place);
  }
  return units;
};

/** Runs units of one file, and throws at the first failure. */
exports.run = async (units, onStart) => {
  const covers = (unit, place) => place.startsWith(unit.place) && !unit.broken?.includes(place);
  const wants = (place) =>
    units.some((unit) => unit.place.startsWith(place) || covers(unit, place));
  const visit = (_node, place, work) => {
    onStart(units.find((unit) => covers(unit, place)) ?? units[0]);
    return work();
  };
  await runBlock(load(units[0].batch), "", { wants, visit });
};
