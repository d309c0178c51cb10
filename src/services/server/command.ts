import path from "node:path";

/** The variables of a user's command. As in an npm script, it finds the project's own programs. */
export function commandEnvironment(
  rootDir: string,
  added: Record<string, string> = {},
): NodeJS.ProcessEnv {
  const given = { ...process.env, ...added };
  const pathName = Object.keys(given).findLast((name) => name.toUpperCase() === "PATH") ?? "PATH";
  const bin = path.join(rootDir, "node_modules/.bin");
  return { ...given, [pathName]: bin + path.delimiter + given[pathName] };
}
