// How the first config reaches the API: through the project's app if that can be found, or else
// through a stand-in.
import { globSync } from "tinyglobby";
import { listSome } from "../../text/words";
import { textIfThere } from "../files";
import type { Stack } from "./stack";

export interface ApiSetup {
  /** The lines of the config. */
  options: string[];
  /** What the first scenario checks, once it has sent `GET /`. */
  checks: string[];
  files?: Record<string, string>;
  advice?: string;
}

const FRAMEWORKS = { express: "Express", fastify: "Fastify", koa: "Koa", hono: "Hono" };

/** Nothing is known of a real app's routes. */
const ANY_RESPONSE = ['the response is not "server error"'];

const DEMO_API = `// Something for the first feature to talk to. Delete it once the Jest config points at your own API.
require("node:http")
  .createServer((request, response) => response.writeHead(200, { "Content-Type": "application/json" }).end('{"status":"up"}'))
  .listen(process.env.PORT, "127.0.0.1");
`;

function standIn({ usesTypeScript }: Stack, framework?: string): ApiSetup {
  const app = `src/app.${usesTypeScript ? "ts" : "js"}`;
  return {
    options: [
      '// Put the command that starts your API here, or replace "server" with one of these:',
      `// app: "${app}", // a Node app, to run inside Jest`,
      '// baseUri: "http://localhost:8080", // an API that is already running',
      'server: { command: "node features/demo-api.cjs" },',
    ],
    checks: [
      "the response status code should be 200",
      'the JSON node "status" should be equal to "up"',
    ],
    files: { "features/demo-api.cjs": DEMO_API },
    advice:
      framework &&
      `No module was found that exports your ${framework} app without calling listen(), so the first feature talks to a stand-in. Make the app in such a module, and name it in the "app" option.`,
  };
}

/** A module whose default export is an app, and that does not start it. */
function findAppModule(): string | undefined {
  const exportsApp =
    /^(?:module\.exports =|export default) (?:app|server|(?:create|build)App)\b;?\s*$/m;
  return globSync("{src/,lib/,}{app,application,server}.{ts,mts,js,mjs,cjs}")
    .sort()
    .find((file) => {
      const source = textIfThere(file) ?? "";
      return exportsApp.test(source) && !/\b(?:listen|serve)\(/.test(source);
    });
}

/** What `bootstrap()` does to the app, which an app made from its module alone would lack. */
function bootstrapCalls(): string[] {
  const calls = (textIfThere("src/main.ts") ?? "").matchAll(/\bapp\.((?:use|set|enable)\w*)\(/g);
  const names = Array.from(calls, ([, name]) => `${name}()`);
  return [...new Set(names)].filter((name) => name !== "enableShutdownHooks()");
}

function nestApp({ isEsModule }: Stack, file: string): ApiSetup {
  const source = `// The app that the feature files test.
import { NestFactory } from "@nestjs/core";
import { AppModule } from "../src/app.module${isEsModule ? ".js" : ""}";

export default async () => {
  const app = await NestFactory.create(AppModule, { abortOnError: false, logger: ["error", "warn"] });
  // Pipes, filters and a prefix belong to the app too. Move them from bootstrap() in src/main.ts into
  // a function of another module, and call that in both places. Leave out listen().
  return app;
};
`;
  const calls = bootstrapCalls();
  return {
    options: [`app: "${file}",`],
    checks: ANY_RESPONSE,
    files: { [file]: source },
    advice:
      calls.length > 0
        ? `src/main.ts calls ${listSome(calls, 8, 200)} on the app, and ${file} does not yet. Until it does, the features test a different API from the one that you deploy.`
        : undefined,
  };
}

/** `codeFile` adds the extension that a new file of code is to have. */
export function apiSetupFor(stack: Stack, codeFile: (name: string) => string): ApiSetup {
  const { packages } = stack;
  if (packages.has("@nestjs/core")) {
    const hasModule = /\bexport class AppModule\b/.test(textIfThere("src/app.module.ts") ?? "");
    return hasModule ? nestApp(stack, codeFile("test/api-app")) : standIn(stack, "Nest");
  }
  const [, framework] = Object.entries(FRAMEWORKS).find(([name]) => packages.has(name)) ?? [];
  const app = framework && findAppModule();
  return app ? { options: [`app: "${app}",`], checks: ANY_RESPONSE } : standIn(stack, framework);
}
