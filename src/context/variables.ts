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
  }

  /** Returns the way to undo all that is set from now on. */
  checkpoint(): () => void {
    const [values, example] = [new Map(this.values), this.example];
    return () => void Object.assign(this, { values, example });
  }

  /** For a login's steps: their session may be reused, so it must not depend on the row. */
  hideExample(): void {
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
    const scope: Scope = { variables: this.values, env };
    if (text.includes("{{")) {
      scope.example = this.example();
      for (const [, name = ""] of text.matchAll(/\benv(?:\.|\[\s*['"])([\w-]+)/g)) {
        const value = lookUp(["env", name], scope);
        if (typeof value !== "string") secrets.noteNamed(name, value.json);
      }
    }
    return render(text, scope, {
      failsUnknownName: this.suite.dialect.failsUnknownName,
      ...options,
    });
  }

  /** Returns `work`, to be run later with the values that the variables have now. */
  preserving(work: () => unknown): () => Promise<void> {
    const preserved = new Map(this.values);
    return async () => {
      const changed = [...this.values].filter(
        ([name, value]) => (preserved.get(name) ?? value) !== value,
      );
      for (const [name] of changed) this.values.set(name, preserved.get(name) as Value);
      try {
        await work();
      } finally {
        for (const [name, value] of changed) this.values.set(name, value);
      }
    };
  }

  forUser(): Variables {
    return toSandbox({
      set: (name, value) => this.setPlain(name, value),
      get: <Plain>(name: string, fallback?: Plain) => {
        const value = this.values.get(name);
        return (value ? toPlain(value.json) : fallback) as Plain;
      },
      render: (text) => this.render(text, { isTemplate: true, isDocString: true }),
    });
  }
}
