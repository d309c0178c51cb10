import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { exec, feature, Project, ROOT, temporaryFolder } from "../support/project";
import { serve } from "../support/servers";

const STEP = `import { expect } from "@jest/globals";
import { Then } from "behat-api-jest";
Then("it has {int} keys", ({ response }, count) => {
  expect(Object.keys(response.json<object>())).toHaveLength(count);
  expect(response).toHaveStatus("success");
});`;

let tarball: string;

async function succeed(command: string, args: string[], cwd: string) {
  const result = await exec(command, args, cwd);
  expect({ code: result.code, output: result.code === 0 ? "" : result.output }).toEqual({
    code: 0,
    output: "",
  });
  return result.stdout.trim();
}

beforeAll(async () => {
  const folder = temporaryFolder();
  tarball = path.join(
    folder,
    await succeed("npm", ["pack", "--silent", "--pack-destination", folder], ROOT),
  );
});

async function install(manifest: object, ...packages: string[]) {
  const { baseUri } = await serve();
  const suite = new Project(temporaryFolder())
    .configure({ baseUri, reports: { html: "report.html", junit: "junit.xml" } })
    .write({
      "package.json": manifest,
      "a.feature": feature({
        passes: 'When I request "/"\nThen it has 4 keys\nAnd the response should not be in XML',
        fails: 'When I request "/"\nThen it has 5 keys',
      }),
      "a.test.js": 'test("plain", () => expect({ a: 1 }).toContainJson({ a: 1 }));',
      "features/steps/a.ts": STEP,
    });
  await succeed(
    "npm",
    ["install", "--prefer-offline", "--no-audit", "--no-fund", "--save-dev", ...packages],
    suite.root,
  );
  const run = await suite.jest(["-w", "2"]);
  expect({ passed: run.passed, log: run.failed.length === 1 || run.stderr }).toEqual({
    passed: ["passes", "plain"],
    log: true,
  });
  expect(run.message("fails")).toMatch(/a.feature:8[^]*features\/steps\/a.ts:4/);
  expect(await succeed("npx", ["behat-api-jest", "check"], suite.root)).toContain(
    "2 scenarios, 5 steps: 0 undefined",
  );
  return suite;
}

test.each([
  ["jest@29.7", "typescript@5", {}],
  ["jest@30", "typescript@7", { type: "module" }],
])(
  "the packed package works with %s and %s, whose compiler accepts its types",
  async (jest, typescript, manifest) => {
    const suite = await install(manifest, jest, typescript, tarball);
    await succeed(
      "npx",
      [
        "tsc",
        "--noEmit",
        "--strict",
        "--skipLibCheck",
        "--target",
        "es2022",
        "--module",
        "nodenext",
        "features/steps/a.ts",
      ],
      suite.root,
    );
  },
);

test("it installs from a git URL, with Jest and nothing else", async () => {
  const repository = temporaryFolder();
  for (const name of [
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    ".gitignore",
    ".ci",
    "src",
    "preset",
    "examples",
  ]) {
    fs.cpSync(path.join(ROOT, name), path.join(repository, name), { recursive: true });
  }
  await succeed(
    "sh",
    [
      "-c",
      "git init -q && git add -A && git -c user.name=test -c user.email=test@example.test commit -qm start",
    ],
    repository,
  );
  await install({}, "jest", `git+${pathToFileURL(repository)}`);
});

test("publint and attw accept the package", async () => {
  await succeed("npx", ["publint", "run", tarball, "--strict"], ROOT);
  await succeed("npx", ["attw", tarball], ROOT);
});
