import type { PhpClass, PhpMethod } from "./php/classes";

/** A context of a suite, as the project's own code and what that builds on. */
export interface Context {
  name: string;
  /** With those of its parents and traits. */
  methods: PhpMethod[];
  /** Its own name and its parents'. */
  lineage: string[];
  /** The first of those that is not in the project. */
  library?: string;
}

export class Contexts {
  private readonly byName: Map<string, PhpClass>;

  constructor(readonly classes: PhpClass[]) {
    this.byName = new Map(classes.map((each) => [each.name.toLowerCase(), each]));
  }

  /** A service's id, such as `app.context.users`, could be any class that has steps or hooks. */
  named(written: string): Context[] {
    const name = written.replace(/\\+/g, "\\").replace(/^\\/, "");
    if (!/^[\w-]+(\.[\w-]+)+$/.test(name)) return [this.contextOf(name)];
    return this.classes
      .filter(({ methods }) => methods.some(({ annotations }) => annotations.length > 0))
      .map((each) => this.contextOf(each.name));
  }

  private find(name: string | undefined): PhpClass | undefined {
    return this.byName.get(name?.toLowerCase() ?? "");
  }

  private contextOf(name: string): Context {
    const lineage = new Set([name]);
    for (const each of lineage) lineage.add(this.find(each)?.parent ?? each);

    const parts = new Set<string>();
    const addWithTraits = (part: string): void => {
      if (parts.has(part)) return;
      parts.add(part);
      this.find(part)?.traits.forEach(addWithTraits);
    };
    lineage.forEach(addWithTraits);

    const methods = new Map<string, PhpMethod>();
    for (const method of [...parts].flatMap((part) => this.find(part)?.methods ?? [])) {
      const key = method.name.toLowerCase();
      const override = methods.get(key);
      // An override inherits its parent's annotations.
      const annotations = [...(override?.annotations ?? []), ...method.annotations];
      methods.set(key, override ? { ...override, annotations } : method);
    }
    const library = [...lineage].find((each) => !this.find(each));
    return { name, methods: [...methods.values()], lineage: [...lineage], library };
  }
}

/** Each method once, also where contexts share a parent. */
export function methodsOf(contexts: Context[]): PhpMethod[] {
  const methods = contexts.flatMap((context) => context.methods);
  return [...new Map(methods.map((method) => [`${method.place} ${method.name}`, method])).values()];
}
