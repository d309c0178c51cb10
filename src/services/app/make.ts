import { Failure } from "../../errors/failure";
import type { AppContext } from "./types";

const hasDefault = (value: unknown): value is { default: unknown } =>
  Object(value) === value && "default" in (value as object);

/** A request listener takes a request and a response. A function that makes an app takes less. */
function isFactory(value: unknown): value is (context: AppContext) => unknown {
  return typeof value === "function" && value.length < 2;
}

/** The app that a module exports, or that its export makes. */
export async function makeApp(exports: unknown, context: AppContext): Promise<unknown> {
  const exported = hasDefault(exports) ? exports.default : exports;
  const app: unknown = await (isFactory(exported) ? exported(context) : exported);
  if (app === undefined && isFactory(exported))
    throw new Failure("Its default export returned nothing. It must return the app.");
  return app;
}
