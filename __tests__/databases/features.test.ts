// The conformance cases of the database steps on every engine, and the cases of single engines.
import fs from "node:fs";
import path from "node:path";
import { actualVerdict, CASES, casesOf, expectedVerdict, filesOf } from "../support/conformance";
import { dropDatabases } from "../support/databases";
import { ENGINES, shop } from "../support/shop";

const OWN = "../databases/features";

afterAll(dropDatabases);

describe.each(ENGINES)("%s", (engine) => {
  const isSql = engine !== "mongodb";
  const files = [
    ...filesOf("database").flatMap((file) =>
      isSql || file !== "columns.feature" ? [["database", file]] : [],
    ),
    ...filesOf(OWN).flatMap((file) => (file === `${engine}.feature` ? [[OWN, file]] : [])),
  ];
  let run;

  beforeAll(async () => {
    const suite = await shop(engine, {});
    for (const [folder, file] of files)
      fs.copyFileSync(path.join(CASES, folder, file), suite.path(file));
    run = await suite.jest(["--ci"]);
  });

  test.each(files)("%s/%s has the known verdicts, for the known reasons", (folder, file) => {
    const cases = casesOf(folder, file);
    const results = run.files.find(({ name }) => path.basename(name) === file)?.assertionResults;
    if (!results?.length) throw new Error(`${file} did not run.\n${run.stderr}`);
    expect(results.map((result, index) => actualVerdict(result, cases[index]?.reason))).toEqual(
      cases.map(expectedVerdict),
    );
  });

  test("the run warns of nothing", () => {
    expect(run.stderr).not.toContain("behat-api-jest:");
  });
});
