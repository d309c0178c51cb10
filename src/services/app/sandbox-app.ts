import { Failure, messageOf, userFrames } from "../../errors/failure";
import { explainLoadFailure } from "../../errors/load-failure";
import { displayPath } from "../../files/paths";
import { withinStepTimeout } from "../../runtime/deadline";
import type { RunningApi } from "../../suite/open-service";
import type { Suite } from "../../suite/suite";
import { toSandbox } from "../../util/realm";
import type { Sandbox } from "../service";
import { findAppFile } from "./find";
import { AppHandles } from "./handles";
import { makeApp, refuseEntryPoint } from "./make";
import { refusingExit } from "./refuse-exit";
import { serveApp, type ServedApp } from "./serve";
import type { AppContext } from "./types";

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

/** The app of one sandbox. */
export class SandboxApp implements RunningApi {
  app?: unknown;
  baseUri?: string;
  private served?: ServedApp;
  private handles?: AppHandles;
  private isClosed = false;

  constructor(
    private readonly file: string,
    private readonly suite: Suite,
    private readonly sandbox: Sandbox,
  ) {}

  private get name(): string {
    return `The app of ${displayPath(this.file)}`;
  }

  async start(): Promise<void> {
    const { sandbox } = this;
    const handles = (this.handles = new AppHandles());
    const serve = (): Promise<void> =>
      handles.follow(() => refusingExit(sandbox.global.process, () => this.serve()));
    try {
      await this.inTime("Its start", () => sandbox.outsideTests(serve));
    } catch (error) {
      throw failureOf(
        `${this.name} did not start`,
        explainLoadFailure(error, "It", "the default export"),
      );
    }
  }

  private async serve(): Promise<void> {
    const { suite, sandbox } = this;
    const file = findAppFile(this.file, sandbox.moduleExtensions);
    refuseEntryPoint(file);
    const exports = await sandbox.load(file);
    const mocks = toSandbox({ ...(suite.services.variables.mocks as AppContext["mocks"]) });
    const app = await makeApp(exports, toSandbox({ mocks }));
    this.served = await serveApp(app);
    // It came up after its time had run out, and would keep Jest from exiting.
    if (this.isClosed) return this.served.close();
    this.app = app;
    this.baseUri = this.served.origin + suite.settings.basePath;
  }

  /** Why the app left a request without a response. */
  async exitReport(): Promise<string | undefined> {
    const [error] = this.served?.crashes.splice(0) ?? [];
    if (error === undefined) return undefined;
    const [frame = ""] = userFrames((Object(error) as Partial<Error>).stack);
    const message = messageOf(error);
    const advice = message.endsWith(".register is not a function") ? PLUGIN_ADVICE : "";
    return `${this.name} threw: ${message}${frame.replace(/^\s+at /, "\nThrown in ")}${advice}`;
  }

  async close(): Promise<void> {
    const { served, handles } = this;
    this.isClosed = true;
    this.sandbox.allowLoading();
    try {
      if (served) await this.inTime("Closing it", () => served.close());
    } catch (error) {
      throw failureOf(`${this.name} did not close`, error);
    } finally {
      handles?.release({ mayBeStarting: !served });
    }
  }

  /** Frameworks wait for timers as they start and close, and a fake one would never fire. */
  private inTime(what: string, work: () => Promise<void>): Promise<void> {
    const { stepTimeout } = this.suite.settings;
    return this.sandbox.withRealTimers(() => withinStepTimeout(stepTimeout, what, work));
  }
}
