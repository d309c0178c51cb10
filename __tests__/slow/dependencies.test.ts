import fs from "node:fs";
import path from "node:path";
import { ES_MODULES } from "../../src/util/es-modules";
import { exec, ROOT } from "../support/project";

const built = ["dist", "preset"].flatMap((folder) =>
  fs
    .readdirSync(path.join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".js"))
    .map((file) => fs.readFileSync(path.join(ROOT, folder, file), "utf8")),
);
/** Jest provides its globals itself, and `${` is in code that we write for the user. */
const required = [
  ...new Set(built.join("\n").match(/(?<=\brequire\(")(?!\.|\$\{|node:|@jest\/globals)[^"]+/g)),
];

test("each package that is required is declared", () => {
  const { dependencies, peerDependencies } = require("../../package.json");
  const packages = required.map((name) => /^(?:@[^/]+\/)?[^/]+/.exec(name)![0]);
  expect(packages).toContain("axios");
  expect(packages.filter((name) => !(name in { ...dependencies, ...peerDependencies }))).toEqual(
    [],
  );
});

test("each ES module that is required is on the list for Yarn PnP", async () => {
  const script = `const isEsm = (name) => util.types.isModuleNamespaceObject(require(name));
    JSON.stringify(${JSON.stringify(required)}.filter(isEsm).sort())`;
  const { stdout } = await exec(process.execPath, ["-p", script], ROOT);
  expect(JSON.parse(stdout)).toEqual(ES_MODULES.toSorted());
});
