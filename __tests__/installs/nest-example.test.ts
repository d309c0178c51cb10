import fs from "node:fs";
import path from "node:path";
import { Project, ROOT, temporaryFolder } from "../support/project";
import { npmInstall, pack } from "./install";

test("the Nest example covers its code, and keeps to the document that it serves", async () => {
  const example = new Project(temporaryFolder());
  const filter = (file: string) => !["node_modules", "coverage"].includes(path.basename(file));
  fs.cpSync(path.join(ROOT, "examples/nest-api"), example.root, { recursive: true, filter });
  example.write({ "package.json": example.read("package.json").replace("../..", await pack()) });
  await npmInstall(example.root, []);

  const run = await example.passes(4, ["--coverage", "--coverageReporters=json-summary"]);
  expect(run.stderr).toContain("API coverage of /openapi.json: 4 of 4 operations");
  const summary = JSON.parse(example.read("coverage/coverage-summary.json"));
  expect(summary[example.path("src/todos.service.ts")].lines.pct).toBe(100);

  const service = example.read("src/todos.service.ts");
  example.write({
    "src/todos.service.ts": service.replace("entry.owner === owner", "entry.owner"),
  });
  expect((await example.jest()).message("A todo belongs to its author")).toContain(
    'to be refused for "grace"',
  );
});
