import fs from "node:fs";
import path from "node:path";
import { OptionFailure } from "../errors/option-failure";
import { apiSettings } from "./api";
import { contractSettings } from "./contracts";
import { absolutePath, optionalPath, type Environment } from "./environment";
import { reportSettings } from "./reports";
import type { CoreOptions } from "./types";
import { userSettings } from "./users";

export const DEFAULT_STEPS = "features/steps/**/*.{ts,js,mts,mjs,cts,cjs}";

export type Settings = Readonly<ReturnType<typeof resolveSettings>>;

export const isOn = (value: string | undefined): boolean =>
  !["", "0", "false"].includes(value ?? "");

function selectionSettings({ tags }: CoreOptions, env: Environment) {
  const place = /^(?:(\d+)(?::(\d+))?)?$/.exec(env.BEHAT_API_LINE ?? "");
  if (!place) {
    throw new OptionFailure(
      "BEHAT_API_LINE must be the line number of a scenario or an example row, or LINE:ROW for a row of a file's examples.",
    );
  }
  const [, line, row] = place;
  return {
    tags: env.BEHAT_API_TAGS || tags,
    onlyLine: line === undefined ? undefined : Number(line),
    onlyRow: row === undefined ? undefined : Number(row),
  };
}

function httpSettings(options: CoreOptions, rootDir: string) {
  const { ca, cert, key, insecure = false } = options.tls ?? {};
  return {
    headers: options.headers ?? {},
    timeout: options.timeout ?? 30_000,
    followRedirects: options.followRedirects,
    cookies: options.cookies,
    tls: {
      ca: optionalPath(ca, rootDir),
      cert: optionalPath(cert, rootDir),
      key: optionalPath(key, rootDir),
      insecure,
    },
    proxy: options.proxy,
    maxResponseBytes: options.maxResponseBytes ?? 100_000_000,
  };
}

/** Valid options with their defaults, the environment's overrides and absolute paths. */
export function resolveSettings(options: CoreOptions, rootDir: string, env: Environment) {
  return {
    rootDir,
    ...apiSettings(options, env),
    ...selectionSettings(options, env),
    ...httpSettings(options, rootDir),
    ...userSettings(options),
    ...contractSettings(options, rootDir),
    ...reportSettings(options, rootDir),
    dialect: options.dialect,
    steps: [options.steps ?? DEFAULT_STEPS].flat().map((glob) => glob.replace("<rootDir>/", "")),
    filesPath: absolutePath(options.filesPath ?? ".", rootDir),
    variables: options.variables ?? {},
    stepTimeout: options.stepTimeout ?? 120_000,
    secrets: options.secrets ?? [],
    /** Values by name, of which those with a secret's name are hidden. */
    namedValues: [options.headers ?? {}, options.variables ?? {}],
    debug: isOn(env.BEHAT_API_DEBUG),
    showSecrets: isOn(env.BEHAT_API_SHOW_SECRETS),
  };
}

/**
 * A file that a step names. Behatch looks for uploads below its files path and for schemas below
 * the project, so both are tried.
 */
export function findFile(
  name: string,
  { filesPath, rootDir }: Pick<Settings, "filesPath" | "rootDir">,
): string {
  const [first, second] = [path.resolve(filesPath, name), path.resolve(rootDir, name)];
  return first === second || fs.existsSync(first) || !fs.existsSync(second) ? first : second;
}
