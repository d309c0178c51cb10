// The conformance cases as units of work, one for each scenario.
const { hash } = require("node:crypto");
const path = require("node:path");
const { allowPort } = require("./fence.cjs");
const { collect } = require("./globals.cjs");

let conformance, conformanceServer;
collect("conformance", () => {
  conformance = require("../support/conformance.ts");
  ({ conformanceServer } = require("../support/servers.ts"));
});
const { actualVerdict, casesOf, expectedVerdict, filesOf, FOLDERS, projectOfCases } = conformance;

let baseUri;
const projects = new Map();

async function projectOf(batch) {
  baseUri ??= await conformanceServer();
  allowPort(new URL(baseUri).port);
  const setup = "beforeEach(() => globalThis.onCase?.(expect.getState().testPath));";
  if (!projects.has(batch))
    projects.set(batch, projectOfCases(path.basename(batch), baseUri, { isolate: false }, setup));
  return projects.get(batch);
}

const resultOf = ({ file, index }, { files }) =>
  files.find(({ name }) => path.basename(name) === file)?.assertionResults[index];

function errorOf(unit, run) {
  const result = resultOf(unit, run);
  const verdict = result ? actualVerdict(result, unit.reason) : run.stderr;
  return verdict === unit.verdict ? undefined : verdict;
}

exports.list = () => Object.keys(FOLDERS).map((folder) => `conformance/${folder}`);

exports.survey = async (batch, measure) => {
  const folder = path.basename(batch);
  const units = filesOf(folder).flatMap((file) =>
    casesOf(folder, file).map((each, index) => {
      const steps = each.steps.map(({ text, docString, table }) => [text, docString, table]);
      const version = hash("sha1", JSON.stringify([steps, each.reason])).slice(0, 6);
      const name = `${batch}/${file} (${version}) ${each.title}`;
      return { batch, file, index, name, reason: each.reason, verdict: expectedVerdict(each) };
    }),
  );
  const suite = await projectOf(batch);
  const waiting = [...units];
  let endCase = () => undefined;
  const startCase = (unit) => {
    endCase();
    void measure(unit, () => new Promise((resolve) => (endCase = resolve)));
  };
  // The start of the services counts for the first case.
  startCase(units[0]);
  suite.globals.onCase = (testPath) => {
    const next = waiting.findIndex(({ file }) => file === path.basename(testPath));
    if (next >= 0) startCase(waiting.splice(next, 1)[0]);
    return new Promise(setImmediate);
  };
  const run = await suite.jest(["--ci"]);
  delete suite.globals.onCase;
  endCase();
  await new Promise(setImmediate);
  return units.map((unit) =>
    Object.assign(unit, { error: errorOf(unit, run), fullName: resultOf(unit, run)?.fullName }),
  );
};

const escape = (text) => text.replace(/[^\w ]/g, (mark) => (mark < "\x7f" ? `\\${mark}` : mark));

exports.run = async (units, onStart) => {
  const suite = await projectOf(units[0].batch);
  const names = units.map(({ fullName }) => `^${escape(fullName)}$`).join("|");
  const run = await suite.jest(["--ci", "-t", names, ...units.map(({ file }) => `/${file}$`)]);
  for (const unit of units) {
    onStart(unit);
    const error = errorOf(unit, run);
    if (error) throw new Error(error);
  }
};
