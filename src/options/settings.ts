import fs from "node:fs";
import path from "node:path";
import type { Options } from "./types";
import { httpUrl, OptionFailure } from "./validate";

export type Environment = Record<string, string | undefined>;

export const DEFAULT_STEPS = "features/steps/**/*.{ts,js,mts,mjs,cts,cjs}";

export type Settings = ReturnType<typeof resolveSettings>;

const isOn = (value: string | undefined): boolean => !["", "0", "false"].includes(value ?? "");

/** Valid options with their defaults, the environment's overrides and absolute paths. */
export function resolveSettings(options: Options, rootDir: string, env: Environment) {
  const absolute = (file: string): string => path.resolve(rootDir, file.replace("<rootDir>", "."));
  const optional = (file: string | undefined): string | undefined => file && absolute(file);
  if (env.BEHAT_API_BASE_URI) httpUrl(env.BEHAT_API_BASE_URI, "BEHAT_API_BASE_URI");
  if (!/^\d*$/.test(env.BEHAT_API_LINE ?? ""))
    throw new OptionFailure("BEHAT_API_LINE must be the line number of a scenario or an example row.");
  const givenBaseUri = env.BEHAT_API_BASE_URI || options.baseUri;
  const perWorker = Boolean(options.server?.perWorker) && givenBaseUri === undefined;
  const dialects = [options.dialect].flat();
  const openapi = typeof options.openapi === "string" ? { path: options.openapi } : options.openapi;
  const { login, server, tls, reports } = options;
  return {
    rootDir,
    baseUri: givenBaseUri ?? "http://localhost:8080",
    baseUriGiven: givenBaseUri !== undefined,
    imboDialect: dialects.includes("imbo") ? ("imbo" as const) : ("imbo1" as const),
    restDialect: dialects.includes("behatch") ? ("behatch" as const) : ("webapi" as const),
    steps: [options.steps ?? DEFAULT_STEPS].flat().map((glob) => glob.replace("<rootDir>/", "")),
    filesPath: absolute(options.filesPath ?? "."),
    tags: env.BEHAT_API_TAGS || options.tags,
    onlyLine: env.BEHAT_API_LINE ? Number(env.BEHAT_API_LINE) : undefined,
    headers: options.headers ?? {},
    variables: options.variables ?? {},
    timeout: options.timeout ?? 30_000,
    stepTimeout: options.stepTimeout ?? 120_000,
    followRedirects: options.followRedirects,
    cookies: options.cookies,
    login: { path: login?.path ?? "login", tokenNode: login?.tokenNode ?? "token", reuse: login?.reuse ?? false },
    server: server && {
      command: server.command,
      readyPath: server.readyPath,
      timeout: server.timeout ?? 60_000,
      perWorker,
    },
    parallel: options.parallel ?? perWorker,
    concurrency: options.concurrency ?? 1,
    openapi: openapi && { path: absolute(openapi.path), minCoverage: openapi.minCoverage },
    forbiddenKeys: options.forbiddenKeys ?? [],
    secrets: options.secrets ?? [],
    tls: {
      ca: optional(tls?.ca),
      cert: optional(tls?.cert),
      key: optional(tls?.key),
      insecure: tls?.insecure ?? false,
    },
    proxy: options.proxy,
    maxResponseBytes: options.maxResponseBytes ?? 100_000_000,
    reports: reports && {
      html: optional(reports.html),
      junit: optional(reports.junit),
      messages: optional(reports.messages),
    },
    debug: isOn(env.BEHAT_API_DEBUG),
    showSecrets: isOn(env.BEHAT_API_SHOW_SECRETS),
  };
}

/** A file that a step names. Behatch looks for uploads below its files path and for schemas below the project, so both are tried. */
export function findFile(name: string, { filesPath, rootDir }: Pick<Settings, "filesPath" | "rootDir">): string {
  const [first, second] = [path.resolve(filesPath, name), path.resolve(rootDir, name)];
  return first === second || fs.existsSync(first) || !fs.existsSync(second) ? first : second;
}
