import { Failure, messageOf, userFrames } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { withinStepTimeout } from "../../runtime/deadline";
import type { StepSuite } from "../../runtime/suite";
import { makeApp } from "../../services/app/make";
import { refusingExit } from "../../services/app/refuse-exit";
import { serveApp, type ServedApp } from "../../services/app/serve";
import { lazy } from "../../util/memoize";
import { toSandbox } from "../../util/realm";
import { findAppFile } from "../app-file";
import { contracts } from "../contracts";
import type { Host } from "./host";
import { explainLoadFailure } from "./load-failure";

/** A plugin takes two arguments, and so passes for a request listener. */
const PLUGIN_ADVICE = "\nIf it is a Fastify plugin, export () => Fastify().register(plugin).";

/** The user's own error, with its frames, under a line that says what it stopped. */
function failureOf(heading: string, error: unknown): Failure {
  const { stack, cause } = Object(error) as Partial<Error>;
  const reason = messageOf(error) + (cause ? `\nCaused by: ${messageOf(cause)}` : "");
  const failure = new Failure(`${heading}:\n\n${reason}`);
  const frames = userFrames(stack?.replace(messageOf(error), ""));
  // Of a stack without frames, Jest would print the message's later lines a second time.
  const lines = frames.length > 0 ? [`Error: ${failure.message}`, ...frames] : [];
  return Object.assign(failure, { stack: lines.join("\n") });
}

/** The app of one sandbox. It starts on first use. */
export class SandboxApp {
  private served?: ServedApp;
  private isClosed = false;

  constructor(
    private readonly app: string,
    private readonly host: Host,
    private readonly suite: StepSuite,
  ) {}

  private get name(): string {
    return `The app of ${displayPath(this.app)}`;
  }

  /** Gives the base URI. */
  readonly start = lazy(async (): Promise<string> => {
    const { settings } = this.suite;
    try {
      await withinStepTimeout(settings.stepTimeout, "Its start", () =>
        this.host.outsideTests(() => refusingExit(this.host.global.process, () => this.serve())),
      );
    } catch (error) {
      throw failureOf(
        `${this.name} did not start`,
        explainLoadFailure(error, "It", "the default export"),
      );
    }
    if (settings.openapi?.url) await contracts().prepareContract(this.suite, settings.baseUri);
    return settings.baseUri;
  });

  private async serve(): Promise<void> {
    const { suite, host } = this;
    const file = findAppFile(this.app, host.config.moduleFileExtensions);
    const exports = await host.load(file);
    const app = await makeApp(exports, toSandbox({ mocks: toSandbox({ ...suite.mocks?.urls }) }));
    this.served = await serveApp(app);
    // It came up after its time had run out, and would keep Jest from exiting.
    if (this.isClosed) return this.close();
    suite.app = app;
    suite.settings.baseUri = this.served.origin + suite.settings.basePath;
  }

  /** Why the app left a request without an answer. */
  crashReport(): string | undefined {
    const [error] = this.served?.crashes.splice(0) ?? [];
    if (error === undefined) return undefined;
    const [frame = ""] = userFrames((Object(error) as Partial<Error>).stack);
    const message = messageOf(error);
    const advice = message.endsWith(".register is not a function") ? PLUGIN_ADVICE : "";
    return `${this.name} threw: ${message}${frame.replace(/^\s+at /, "\nThrown in ")}${advice}`;
  }

  async close(): Promise<void> {
    const { served, suite } = this;
    this.isClosed = true;
    if (!served) return;
    this.host.allowLoading();
    try {
      await withinStepTimeout(suite.settings.stepTimeout, "Closing it", () => served.close());
    } catch (error) {
      throw failureOf(`${this.name} did not close`, error);
    }
  }
}
