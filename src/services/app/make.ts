// Gets the app out of the module that the option names.
import fs from "node:fs";
import { Failure } from "../../errors/failure";
import type { AppContext } from "./types";

const hasDefault = (value: unknown): value is { default: unknown } =>
  Object(value) === value && "default" in (value as object);

/** A request listener takes a request and a response. A function that makes an app takes less. */
function isFactory(value: unknown): value is (context: AppContext) => unknown {
  return typeof value === "function" && value.length < 2;
}

const SPLIT_ADVICE = `It exports nothing. If it starts the API, as bootstrap() in Nest's src/main.ts does, split it in two:

  // src/app.ts: name this file in the "app" option
  export default async function createApp() {
    const app = await NestFactory.create(AppModule); // or express(), Fastify(), …
    // Move everything that comes before listen() here: pipes, filters, middleware and the prefix.
    return app;
  }

  // src/main.ts
  createApp().then((app) => app.listen(process.env.PORT ?? 3000));

What stays behind in src/main.ts is not tested.`;

/** Such a module is an entry point. Loading it would start the API on its real port. */
export function refuseEntryPoint(file: string): void {
  const code = fs.readFileSync(file, "utf8").replace(/^\s*\/\/.*|^export \{\s*\}/gm, "");
  if (!/\bexports?\b/.test(code)) throw new Failure(SPLIT_ADVICE);
}

/** The app that a module exports, or that its export makes. */
export async function makeApp(exports: unknown, context: AppContext): Promise<unknown> {
  const exported = hasDefault(exports) ? exports.default : exports;
  const app: unknown = await (isFactory(exported) ? exported(context) : exported);
  if (app === undefined && isFactory(exported))
    throw new Failure("Its default export returned nothing. It must return the app.");
  return app;
}
