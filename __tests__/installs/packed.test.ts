import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { MORE_PACKAGES, ROOT, temporaryFolder } from "../support/project";
import { expectToWork, npmInstall, pack, smallSuite, succeed } from "./install";

let tarball: string;

beforeAll(async () => {
  tarball = await pack();
});

async function install(manifest: object, ...packages: string[]) {
  const suite = await smallSuite(manifest);
  await npmInstall(suite.root, packages);
  await expectToWork(suite, "npx");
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

test("it compiles TypeScript where ts-jest is hoisted beside TypeScript 7", async () => {
  const suite = await install({}, "--legacy-peer-deps", "jest", "typescript@7", tarball);
  expect(suite.has("node_modules/ts-jest")).toBe(true);
});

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
  await succeed("npx", ["publint", "run", tarball, "--strict"], MORE_PACKAGES);
  await succeed("npx", ["attw", tarball], MORE_PACKAGES);
});
