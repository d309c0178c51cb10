// Quoting for commands that the user can paste into a shell.
import type { Environment } from "../options/environment";

export function shellQuote(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** How to write a command that the user can paste. */
export interface Shell {
  /** Whether the text reaches Jest unchanged as an argument. */
  canPass(text: string): boolean;
  command(variables: Record<string, string>, words: string[]): string;
}

const posix: Shell = {
  canPass: () => true,
  command(variables, words) {
    const settings = Object.entries(variables).map(
      ([name, value]) => `${name}=${shellQuote(value)}`,
    );
    return [...settings, ...words.map(shellQuote)].join(" ");
  },
};

/** Inside double quotes, one of cmd.exe and PowerShell would act on these. */
const ACTIVE = /["`%!\u201c-\u201e]|\$(?!$)|\\$/;

/** PowerShell takes typographic quotes for plain ones. */
const literal = (text: string): string => `'${text.replace(/['\u2018-\u201b]/g, "$&$&")}'`;

function windowsWord(text: string): string {
  if (/^[\w./:-]+$/.test(text)) return text;
  return ACTIVE.test(text) ? literal(text) : `"${text}"`;
}

/** For PowerShell. A command without variables runs in cmd.exe too. */
const windows: Shell = {
  canPass: (text) => !ACTIVE.test(text),
  command(variables, words) {
    const entries = Object.entries(variables);
    return [
      ...entries.map(([name, value]) => `$env:${name}=${literal(value)}`),
      words.map(windowsWord).join(" "),
      // It would stay set, and leave the next run with one scenario.
      ...(variables.BEHAT_API_LINE ? ["$env:BEHAT_API_LINE=$null"] : []),
    ].join("; ");
  },
};

/** Git Bash sets MSYSTEM. */
export function shellOf(platform: NodeJS.Platform, env: Environment): Shell {
  return platform === "win32" && !env.MSYSTEM ? windows : posix;
}
