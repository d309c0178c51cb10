import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import type { Config } from "@jest/types";
import { isFile } from "../../files/paths";
import type { Settings } from "../../options/settings";
import { warn } from "../../output/warn";
import { Configuration } from "../../services/configure";
import { optionsIn } from "../../services/options";
import { jestCommand } from "../internals/installed-jest";
import { configArguments } from "./config-arguments";
import { warnOfUnseenChanges } from "./unseen-changes";

/** What the feature files of one project depend on. */
export interface ProjectInputs extends Pick<Settings, "rootDir" | "steps"> {
  roots: string[];
  /** Beside the step files. */
  files: string[];
}

interface ShownConfig {
  configs: Config.ProjectConfig[];
  globalConfig: Config.GlobalConfig;
}

const OTHER_FILE = /\$ref["']?\s*:\s*["']?([^#"'\s,}]+)/g;

/** Jest reads a config asynchronously and an extractor cannot wait, so another Jest is asked. */
function showConfig(args: string[]): ShownConfig | undefined {
  const command = [jestCommand(), "--showConfig", ...args];
  const { stdout } = spawnSync(process.execPath, command, { encoding: "utf8", windowsHide: true });
  // The config itself may print something first.
  const json = /^\{\n {2}"configs"[^]*^\}/m.exec(stdout ?? "")?.[0];
  return json === undefined ? undefined : (JSON.parse(json) as ShownConfig);
}

/** A document and those that it refers to. */
function documentFiles(file: string, found = new Set<string>()): Set<string> {
  if (found.has(file) || !isFile(file)) return found;
  found.add(file);
  for (const [, name = ""] of fs.readFileSync(file, "utf8").matchAll(OTHER_FILE))
    documentFiles(path.resolve(path.dirname(file), name), found);
  return found;
}

function inputsOf(config: Config.ProjectConfig, selectsByChange: boolean): ProjectInputs {
  const { rootDir, roots, moduleFileExtensions, setupFiles, setupFilesAfterEnv } = config;
  const options = optionsIn(config.testEnvironmentOptions);
  const { settings, all } = new Configuration(options, rootDir, process.env);
  const { openapi, steps } = settings;
  const inputs = all.flatMap((service) => service.inputs?.(moduleFileExtensions) ?? []);
  const named = [
    openapi?.path,
    openapi?.baseline,
    ...inputs.flatMap(({ documents = [] }) => documents),
  ];
  const own = [
    ...inputs.flatMap(({ modules = [] }) => modules),
    ...named.flatMap((file) => (file ? [...documentFiles(file)] : [])),
  ];
  if (selectsByChange) {
    for (const { unseen } of inputs) if (unseen) warn(unseen);
    warnOfUnseenChanges(own, config);
  }
  const files = [...own, ...setupFiles, ...setupFilesAfterEnv];
  return { rootDir, roots, steps, files };
}

export function readInputs(): ProjectInputs[] {
  // A tool that runs Jest in its own process has arguments that Jest does not know.
  const shown = showConfig(process.argv.slice(2)) ?? showConfig(configArguments());
  if (!shown) return [];
  const { onlyChanged, findRelatedTests } = shown.globalConfig;
  return shown.configs.flatMap((config) => {
    try {
      return inputsOf(config, onlyChanged || findRelatedTests);
    } catch (error) {
      // Without its inputs a project may have no test to run, and would then say nothing.
      warn((error as Error).message);
      return [];
    }
  });
}
