import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { OptionFailure } from "../../errors/option-failure";
import { displayPath, isFile } from "../../files/paths";
import type { Inputs } from "../service";

/** The module of the `app` option. As in an import, its extension or `index` may be left out. */
export function findAppFile(app: string, extensions: readonly string[]): string {
  const candidates = [app, path.join(app, "index")].flatMap((name) =>
    extensions.map((extension) => `${name}.${extension}`),
  );
  const found = [app, ...candidates].find(isFile);
  if (!found)
    throw new OptionFailure(`"app" names ${displayPath(app)}, and there is no such file.`);
  // Jest knows each module by its real path, and would load a link as a second copy.
  return fs.realpathSync(found);
}

function canLoad(name: string, from: string): boolean {
  try {
    return Boolean(createRequire(from).resolve(name));
  } catch {
    return false;
  }
}

export function appInputs(app: string, extensions: readonly string[]): Inputs {
  const file = findAppFile(app, extensions);
  const unseen = canLoad("@fastify/autoload", file)
    ? "Jest cannot know the files that @fastify/autoload loads, so a change to one selects no feature file. Run them all."
    : undefined;
  return { modules: [file], unseen };
}
