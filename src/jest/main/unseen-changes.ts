// A run of related tests passes if it selects none, so it warns of the changes that it cannot see.
import { createRequire } from "node:module";
import path from "node:path";
import type { Config } from "@jest/types";
import { displayPath, isInside } from "../../files/paths";
import type { Settings } from "../../options/settings";
import { warn } from "./wiring";

function canLoad(name: string, from: string): boolean {
  try {
    return Boolean(createRequire(from).resolve(name));
  } catch {
    return false;
  }
}

function whyUnseen(file: string, config: Config.ProjectConfig): string | undefined {
  if (!config.roots.some((root) => isInside(root, file))) return 'it lies outside Jest\'s "roots"';
  if (!config.moduleFileExtensions.includes(path.extname(file).slice(1)))
    return '"moduleFileExtensions" lacks its extension';
  return undefined;
}

/** `files` are the app's module and the OpenAPI documents. */
export function warnOfUnseenChanges(
  { server, app }: Settings,
  files: string[],
  config: Config.ProjectConfig,
): void {
  if (server) {
    warn(
      'Jest cannot know the source of the "server" option\'s API, so a change to it selects no feature file. Run them all, or use the "app" option.',
    );
  }
  if (app && canLoad("@fastify/autoload", app)) {
    warn(
      "Jest cannot know the files that @fastify/autoload loads, so a change to one selects no feature file. Run them all.",
    );
  }
  const unseen = files.find((file) => whyUnseen(file, config));
  if (unseen)
    warn(
      `a change to ${displayPath(unseen)} selects no feature file, as ${whyUnseen(unseen, config)}.`,
    );
}
