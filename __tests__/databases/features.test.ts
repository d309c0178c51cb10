// The conformance cases of the database steps on every engine, and the cases of single engines.
import fs from "node:fs";
import path from "node:path";
import { actualVerdict, CASES, casesOf, expectedVerdict, filesOf } from "../support/conformance";
import { createDatabase, dropDatabases } from "../support/databases";
import { project } from "../support/run";

const SHARED = path.join(CASES, "database");
const OWN = "../databases/features";
const DRIVERS = {
  sqlite: "node-sqlite3-wasm",
  postgres: "pg",
  mysql: "mysql2",
  mongodb: "mongodb",
};

afterAll(dropDatabases);

describe.each(Object.keys(DRIVERS))("%s", (engine) => {
  const isSql = engine !== "mongodb";
  const files = [
    ...filesOf("database").flatMap((file) =>
      isSql || file !== "columns.feature" ? [["database", file]] : [],
    ),
    ...filesOf(OWN).flatMap((file) => (file === `${engine}.feature` ? [[OWN, file]] : [])),
  ];
  let run;

  beforeAll(async () => {
    const schema = path.join(SHARED, "schemas", engine);
    const { url } = await createDatabase(
      engine,
      isSql ? fs.readFileSync(`${schema}.sql`, "utf8") : require(schema),
    );
    const suite = project({}, { dialect: "strict", app: "app.js", database: url });
    fs.cpSync(SHARED, suite.root, { recursive: true, filter: (name) => !/\.feature$/.test(name) });
    for (const [folder, file] of files)
      fs.copyFileSync(path.join(CASES, folder, file), suite.path(file));
    run = await suite.link(DRIVERS[engine]).jest(["--ci"]);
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
