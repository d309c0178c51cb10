import { createRequire } from "node:module";
import path from "node:path";
import { Failure } from "../../../errors/failure";

/** A package of the user's project, or undefined if it is not installed. */
export function findDriver<Driver>(name: string, root: string): Driver | undefined {
  const load = createRequire(path.join(root, "package.json"));
  try {
    load.resolve(name);
  } catch {
    return undefined;
  }
  return load(name) as Driver;
}

export function loadDriver<Driver>(name: string, root: string): Driver {
  const driver = findDriver<Driver>(name, root);
  if (driver) return driver;
  const [install] = name.split("/");
  throw new Failure(
    `The database needs the package ${install}. Install it with: npm install --save-dev ${install}`,
  );
}
