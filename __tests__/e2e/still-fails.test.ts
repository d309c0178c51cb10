// Runs the failing conformance cases in the settings that must not change a verdict, as most false
// passes come from two features meeting. ../slow/still-fails.test.ts runs all cases in all settings.
// Here TEST_SEED picks them: a case of each step in every third setting that wraps steps, and two
// of each task in each setting of the run.
import { hash } from "node:crypto";
import type { StepText } from "../../src/gherkin/feature";
import {
  casesOf,
  filesOf,
  FOLDERS,
  oneLine,
  projectOfCases,
  type Case,
} from "../support/conformance";
import { engine } from "../support/engine";
import { conformanceServer } from "../support/servers";
import { asOutline, featureText, type Written } from "../support/write-gherkin";

const { Definitions } = engine<typeof import("../../src/dsl/definitions")>("dsl/definitions");
const { readFeature } = engine<typeof import("../../src/gherkin/feature")>("gherkin/feature");
const { builtInSteps } = engine<typeof import("../../src/services/steps")>("services/steps");

const { TEST_SEED: SEED = "1" } = process.env;

const definitions = new Definitions(() => builtInSteps);
const FAILING = Object.keys(FOLDERS).flatMap((folder) =>
  filesOf(folder).flatMap((file) =>
    casesOf(folder, file)
      .filter(({ tags }) => tags.includes("@fails"))
      .map((each) => ({
        ...each,
        folder,
        file,
        place: `${folder}/${file}:${each.line}`,
        definition: definitions.match(each.steps.at(-1)!.text).definition,
      })),
  ),
);
type Failing = (typeof FAILING)[number];

interface Setting {
  /** The case as it is to run, followed by any helpers that it needs. */
  write?(failing: Failing): Written[];
  appliesTo?(failing: Failing): boolean;
  options?: object;
  setup?: string;
  /** Reasons for which a case may fail here, in the place of its own. */
  otherReasons?: RegExp;
}

/** The steps that the own step `step number N` passes to `step()`. */
const passedOn: StepText[] = [];

function withLastStep(failing: Case, prefix: string, ...before: StepText[]): Written[] {
  const last = failing.steps.at(-1)!;
  const steps = [...failing.steps.slice(0, -1), ...before, { ...last, text: prefix + last.text }];
  return [{ ...failing, steps }];
}

/** `within` repeats only a GET, and many cases get their response by a POST to server.mjs. */
const needsGet = ({ definition, folder, reason }: Failing) =>
  !definition.waits && !("app" in FOLDERS[folder]) && !reason?.includes("never sent twice");

const SETTINGS: Record<string, Setting> = {
  "under within": {
    appliesTo: ({ definition }) => definition.keyword === "Then" && !definition.wraps,
    write: (failing) =>
      withLastStep(
        failing,
        // Time for a second try, unless the machine is busy.
        "within 0.04 seconds, ",
        ...(needsGet(failing) ? [{ text: "the response comes again, to a GET" }] : []),
      ),
    otherReasons:
      /"within" repeats the latest request|Still failing after[^]* none came|Snapshot name/,
  },
  "in afterwards": {
    // A clean-up that gets an error status is only warned of.
    appliesTo: ({ reason }) => !reason?.includes("no step looks at the response"),
    write: (failing) => withLastStep(failing, "afterwards "),
    // The last step would have found the fault of an earlier one.
    otherReasons: /that no request sends/,
  },
  "in a helper": {
    write: (failing) => [
      { ...failing, steps: [{ text: `I run the scenario "${failing.place}"` }] },
      { title: failing.place, tags: ["@helper"], steps: failing.steps },
    ],
    otherReasons: /run each other in a circle/,
  },
  "from step()": {
    write: (failing) => [
      {
        ...failing,
        steps: failing.steps.map((step) => ({ text: `step number ${passedOn.push(step)}` })),
      },
    ],
  },
  "as an outline's row": { write: (failing) => [asOutline(failing)] },
  "under concurrency": { options: { concurrency: 8 }, otherReasons: /share one clock/ },
  "with retries": { setup: "jest.retryTimes(1);" },
  "with isolate on": { options: { isolate: true } },
  "with isolate off": { options: { isolate: false } },
};

let baseUri: string;
beforeAll(async () => {
  baseUri = await conformanceServer();
});

function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key) {
  const groups = new Map<Key, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

/**
 * The seed's choice of `size` cases from each group, in their written order. It keeps to few folders
 * and files, as each of those costs more than a case.
 */
function sample(cases: Failing[], setting: string, groupOf: (each: Failing) => unknown, size = 1) {
  if (SEED === "all") return cases;
  const rank = ({ folder, file, place }: Failing) =>
    [folder, file, place].map((part) => hash("sha1", SEED + setting + part)).join();
  const ranks = new Map(cases.map((each) => [each, rank(each)]));
  const picks = [...groupBy(cases, groupOf).values()].flatMap((group) =>
    group.sort((a, b) => ranks.get(a)!.localeCompare(ranks.get(b)!)).slice(0, size),
  );
  return cases.filter((each) => picks.includes(each));
}

const stepOf = ({ definition }: Failing) => definition;
const taskOf = ({ definition }: Failing) => definition.task;

/** Whether this step's turn is in this setting. The last three that wrap steps share out all of them. */
function hasTurn({ definition }: Failing, setting: string) {
  const turn = hash("sha1", SEED + definition.pattern.source, "buffer")[0];
  return SEED === "all" || (turn + Object.keys(SETTINGS).indexOf(setting)) % 3 === 0;
}

function projectOf(folder: string, { options, setup }: Setting = {}) {
  const suite = projectOfCases(folder, baseUri, { isolate: false, ...options }, setup);
  return suite.withSteps(({ When }) => {
    When("step number {int}", ({ step }, number) => {
      const { text, docString, table } = passedOn[number - 1];
      return step(text, docString ?? table);
    });
    When("the response comes again, to a GET", async ({ hasResponse, response, request }) => {
      if (hasResponse && response.request.method !== "GET") await request.send("GET", "again");
    });
  });
}

/** A table's rows move to other lines, and have none in `step()`. */
const withoutPlaces = (text: string) =>
  oneLine(text).replace(/(the row on line|\brow(?= \d))( \d+)?/g, "a row");

/** What is wrong with the result, if anything. */
function complaint({ place, reason }: Failing, result, otherReasons?: RegExp) {
  if (result?.status !== "failed") return `${place} ${result?.status ?? "did not run"}`;
  // The rest of a message quotes the case.
  const causes = result.failureMessages.join("\n").replace(/^(> +\d+|  +\d+) \|.*/gm, "");
  if (withoutPlaces(causes).includes(withoutPlaces(reason!)) || otherReasons?.test(causes))
    return [];
  return `${place} fails for another reason: ${oneLine(causes).slice(0, 300)}`;
}

async function complaintsOf(folder: string, cases: Failing[], setting: Setting) {
  const { write = (failing) => [failing], otherReasons } = setting;
  const suite = projectOf(folder, setting);
  const byFile = groupBy(cases, ({ file }) => file);
  for (const [file, own] of byFile) {
    const { name, scenarios } = readFeature(suite.path(file), suite.root);
    const helpers = scenarios.filter(({ tags }) => tags.includes("@helper"));
    suite.write({ [file]: featureText(name, [...own.flatMap(write), ...helpers]) });
  }
  const run = await suite.jest(["--ci", ...[...byFile.keys()].map((file) => `/${file}$`)]);
  // Some services serve one scenario at a time, and so fail the whole run.
  if (run.code === 1 && run.stderr.includes('cannot go with a "concurrency" above 1')) return [];
  return [...byFile].flatMap(([file, own]) => {
    const results = run.files.find(({ name }) => name === suite.path(file))?.assertionResults;
    if (!results?.length) return `${folder}/${file} did not run: ${run.stderr.slice(-1000)}`;
    return own.flatMap((failing, index) => complaint(failing, results[index], otherReasons));
  });
}

test.each(Object.keys(SETTINGS))("a failing case still fails %s", async (name) => {
  const setting = SETTINGS[name];
  const all = FAILING.filter(setting.appliesTo ?? Boolean);
  const cases = setting.write
    ? sample(all, name, stepOf).filter((failing) => hasTurn(failing, name))
    : sample(all, name, taskOf, 2);
  const complaints: string[] = [];
  for (const [folder, own] of groupBy(cases, (each) => each.folder))
    complaints.push(...(await complaintsOf(folder, own, setting)));
  expect(cases.length).toBeGreaterThan(20);
  expect(complaints).toEqual([]);
});

const ALONE = [...groupBy(sample(FAILING, "line", taskOf), ({ folder }) => folder)];

test.each(ALONE)("a failing case of %s/ still fails alone, by its line", async (folder, cases) => {
  const suite = projectOf(folder);
  const complaints: string[] = [];
  for (const failing of cases) {
    const env = { BEHAT_API_LINE: String(failing.line) };
    const { tests } = await suite.jest(["--ci", `/${failing.file}$`], env);
    const [result, ...others] = tests.filter(({ status }) => status !== "pending");
    complaints.push(...[complaint(failing, result)].flat());
    if (others.length > 0) complaints.push(`${failing.place} did not run alone`);
  }
  expect(complaints).toEqual([]);
});
