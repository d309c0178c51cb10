import fs from "node:fs";
import path from "node:path";
import { OptionFailure } from "../errors/option-failure";
import { displayPath, isFile } from "../files/paths";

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
