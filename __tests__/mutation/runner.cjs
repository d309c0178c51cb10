// Stryker's test runner. It runs the in-process tests in plain Node, and for each mutant evaluates the
// engine anew, which takes some tens of milliseconds where a start of Jest takes a second.
const { hash } = require("node:crypto");
const { readReport, writeReport } = require("./reports.cjs");
const fence = require("./fence.cjs");
const { choose } = require("./choose.cjs");
const { forgetEngine, switches } = require("./modules.cjs");
const cases = require("./cases.cjs");
const testFiles = require("./test-files.cjs");

/** Stryker replaces this process now and then, and surveys only once. */
const PLAN = "plan.json";
const DEFINITIONS = "unit/step-definitions.test.ts";
const WANTED = new RegExp(process.env.MUTATE_TESTS ?? "");
/** The likeliest tests run first. Each of these ranks starts a new round through the batches. */
const ROUNDS = [0, 1, 5, 30];

const kindOf = (batch) => (batch.startsWith("conformance/") ? cases : testFiles);

let failCurrent = () => undefined;
process.removeAllListeners("uncaughtException").removeAllListeners("unhandledRejection");
process.on("uncaughtException", (error) => failCurrent(error));
process.on("exit", fence.cleanUp);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** The time spent working and waiting. Unlike the clock, it leaves out other processes' turns. */
function effort() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000 + performance.eventLoopUtilization().idle;
}

class TimeUp extends Error {}

function withLimit(limit, work) {
  const { setInterval, clearInterval } = require("node:timers");
  const end = effort() + limit;
  let watch;
  return new Promise((resolve, reject) => {
    failCurrent = reject;
    watch = setInterval(() => effort() > end && reject(new TimeUp("It takes too long.")), 200);
    Promise.resolve().then(work).then(resolve, reject);
  }).finally(() => clearInterval(watch));
}

async function survey() {
  const units = [];
  let count = 0;
  const measure = async (unit, work) => {
    switches.currentTestId = unit.id ??= String(count++);
    const start = effort();
    await withLimit(60_000, work).catch((error) => (unit.error = String(error)));
    return Object.assign(unit, { cost: effort() - start });
  };
  for (const batch of [...cases.list(), ...testFiles.list()].filter((each) => WANTED.test(each))) {
    forgetEngine();
    switches.currentTestId = undefined;
    try {
      units.push(...(await kindOf(batch).survey(batch, measure)));
    } catch (error) {
      units.push({ name: batch, error: String(error) });
    }
  }
  switches.currentTestId = undefined;
  return units;
}

function reachedBy(units) {
  const reached = new Map();
  for (const unit of units) {
    const ids = Object.keys(switches.mutantCoverage?.perTest[unit.id] ?? {}).map(Number);
    unit.path = hash("sha1", ids.join());
    for (const id of ids) {
      if (!reached.has(id)) reached.set(id, []);
      reached.get(id).push(unit);
    }
  }
  return reached;
}

exports.capabilities = () => ({ reloadEnvironment: true });

exports.dryRun = async () => {
  const all = await survey();
  const leftOut = all
    .filter(({ error }) => error)
    .map(({ name, error }) => `${name}: ${error.slice(0, 200).replace(/\s+/g, " ")}\n`);
  writeReport("left-out.txt", leftOut.join(""));
  const units = all.filter(({ error }) => !error);
  const onLoad = new Set(Object.keys(switches.mutantCoverage?.static ?? {}).map(Number));
  const ofDefinitions = units.filter(({ batch, isBlock }) => batch === DEFINITIONS && isBlock);
  const chosen = [...choose(reachedBy(units), onLoad, ofDefinitions)].map(([id, own]) => [
    id,
    own.map((unit) => unit.id),
  ]);
  writeReport(PLAN, JSON.stringify({ units, chosen }));
  const perTest = {};
  for (const [id, own] of chosen) for (const unit of own) (perTest[unit] ??= {})[id] = 1;
  const tests = units.map(({ id, name, cost }) => ({ id, name, timeSpentMs: cost, status: 0 }));
  return { status: "complete", tests, mutantCoverage: { static: {}, perTest } };
};

function readPlan() {
  const { units, chosen } = JSON.parse(readReport(PLAN));
  return { units: new Map(units.map((unit) => [unit.id, unit])), chosen: new Map(chosen) };
}

function batchesOf(units) {
  return ROUNDS.flatMap((start, round) => {
    const own = units.slice(start, ROUNDS[round + 1]);
    const names = new Set(own.map(({ batch }) => batch));
    return [...names].map((name) => own.filter(({ batch }) => batch === name));
  });
}

function activate(activeMutant) {
  Object.assign(switches, { activeMutant, hitCount: 0, hitLimit: 5_000_000 });
  forgetEngine();
}

/** The first of a batch's units that fails, and its error. */
async function failureIn(batch) {
  let [unit] = batch;
  const limit = 8000 + 3 * batch.reduce((sum, { cost }) => sum + cost, 0);
  try {
    await withLimit(limit, () => kindOf(unit.batch).run(batch, (next) => (unit = next)));
  } catch (error) {
    return { unit, error };
  }
}

let plan;
let lastKiller;
/** A test has not ended, or an earlier mutant may have broken this process. */
let isSpoilt = false;

exports.mutantRun = async ({ activeMutant: { id } }) => {
  // Stryker then tries this mutant again, in a new process.
  if (isSpoilt) process.exit(1);
  plan ??= readPlan();
  const ids = plan.chosen.get(Number(id)) ?? [];
  const inOrder = ids.includes(lastKiller) ? [...new Set([lastKiller, ...ids])] : ids;
  activate(id);
  for (const batch of batchesOf(inOrder.map((each) => plan.units.get(each)))) {
    const { unit, error } = (await failureIn(batch)) ?? {};
    if (!unit) continue;
    if (error instanceof TimeUp) {
      isSpoilt = true;
      return { status: "timeout", reason: unit.name };
    }
    // A failure counts only if the same tests pass without the mutant.
    activate(undefined);
    if (!(await failureIn(batch))) {
      lastKiller = unit.id;
      const failureMessage = String(error).slice(0, 200);
      return { status: "killed", killedBy: [unit.id], failureMessage, nrOfTests: ids.length };
    }
    isSpoilt = true;
    activate(id);
  }
  return { status: "survived", nrOfTests: ids.length };
};

exports.dispose = async () => fence.cleanUp();
