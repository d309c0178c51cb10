// A sandbox has only a copy of `process.env`, and a command that it starts inherits the real one.
// Without the services' variables there, `npm run seed` would fill the user's own database.
let replaced: [name: string, value: string | undefined][] = [];

export function restoreProcessVariables(): void {
  for (const [name, value] of replaced.splice(0))
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
}

/** They last until the sandbox ends. */
export function setProcessVariables(variables: Record<string, string>): void {
  restoreProcessVariables();
  replaced = Object.keys(variables).map((name) => [name, process.env[name]]);
  Object.assign(process.env, variables);
}
