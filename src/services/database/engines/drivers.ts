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

/** As ranges in package.json, these would stop npm in projects that never use the database. */
const OLDEST: Record<string, string> = { mongodb: "5.0", mysql2: "3.2", pg: "8.7" };

function refuseOldVersion(name: string, root: string): void {
  const version = findDriver<{ version: string }>(`${name}/package.json`, root)?.version;
  const oldest = OLDEST[name] ?? "0";
  if (version && version.localeCompare(oldest, "en", { numeric: true }) < 0)
    throw new Failure(
      `The database needs ${name} ${oldest} or later, and this project has ${version}. Update it with: npm install ${name}@latest`,
    );
}

export function loadDriver<Driver>(name: string, root: string): Driver {
  const [install = name] = name.split("/");
  refuseOldVersion(install, root);
  const driver = findDriver<Driver>(name, root);
  if (driver) return driver;
  throw new Failure(
    `The database needs the package ${install}. Install it with: npm install --save-dev ${install}`,
  );
}
