import { fromPlain, toPlain } from "../json/plain";
import { printJson } from "../json/print";
import type { Suite } from "../suite/suite";
import { render, type RenderOptions } from "../templates/render";
import { lookUp, type Scope } from "../templates/scope";
import type { Value } from "../templates/value";
import { quote } from "../text/words";
import { toSandbox } from "../util/realm";
import type { Variables } from "./types";

/** The template variables and remembered nodes of one scenario. */
export class VariableStore {
  private values = new Map<string, Value>();
  /** The arguments of the Gherkin step that is running. They hide variables of their names. */
  private locals?: Map<string, Value>;

  constructor(
    private readonly suite: Suite,
    private example: () => Scope["example"] = () => undefined,
  ) {
    const initial = { ...suite.services.variables, ...suite.settings.variables };
    for (const [name, value] of Object.entries(initial)) this.setPlain(name, value);
  }

  set(name: string, value: Value): void {
    this.suite.secrets.noteNamed(name, value.json);
    this.values.set(name, value);
    this.locals?.delete(name);
  }

  private get visible(): ReadonlyMap<string, Value> {
    return this.locals ? new Map([...this.values, ...this.locals]) : this.values;
  }

  /** Does `work` with these variables, in place of those of any outer call. */
  async withLocals(locals: Map<string, Value> | undefined, work: () => unknown): Promise<void> {
    const outer = this.locals;
    this.locals = locals;
    try {
      await work();
    } finally {
      this.locals = outer;
    }
  }

  /** Returns the way to undo all that is set from now on. */
  checkpoint(): () => void {
    const before = { values: new Map(this.values), example: this.example, locals: this.locals };
    return () => void Object.assign(this, before);
  }

  /** For a login's steps: their session may be reused, so it must not depend on the caller. */
  hideCaller(): void {
    this.locals = undefined;
    this.example = () => undefined;
  }

  /** A text that differs whenever a variable does. */
  fingerprint(): string {
    return printJson(new Map(Array.from(this.values, ([name, { json }]) => [name, json])));
  }

  private setPlain(name: string, value: unknown): void {
    this.set(name, {
      json: fromPlain(value, `The variable ${quote(name)}`),
      form: typeof value === "string" ? "text" : "node",
    });
  }

  render(text: string, options?: RenderOptions): string {
    const { env, secrets } = this.suite;
    const scope: Scope = { variables: this.visible, env };
    if (text.includes("{{")) {
      scope.example = this.example();
      for (const [, name = ""] of text.matchAll(/\benv(?:\.|\[\s*['"])([\w-]+)/g)) {
        const value = lookUp(["env", name], scope);
        if (typeof value !== "string") secrets.noteNamed(name, value.json);
      }
    }
    return render(text, scope, {
      failsUnknownName: this.suite.dialect.failsUnknownName || this.locals !== undefined,
      ...options,
    });
  }

  /** Returns `work`, to be run later with the values that the variables have now. */
  preserving(work: () => unknown): () => Promise<void> {
    const preserved = new Map(this.values);
    const locals = this.locals && new Map(this.locals);
    return async () => {
      const changed = [...this.values].filter(
        ([name, value]) => (preserved.get(name) ?? value) !== value,
      );
      for (const [name] of changed) this.values.set(name, preserved.get(name) as Value);
      try {
        await this.withLocals(locals, work);
      } finally {
        for (const [name, value] of changed) this.values.set(name, value);
      }
    };
  }

  forUser(): Variables {
    return toSandbox({
      set: (name, value) => this.setPlain(name, value),
      get: <Plain>(name: string, fallback?: Plain) => {
        const value = this.visible.get(name);
        return (value ? toPlain(value.json) : fallback) as Plain;
      },
      render: (text) => this.render(text, { isTemplate: true, isDocString: true }),
    });
  }
}
