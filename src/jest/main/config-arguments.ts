/** The arguments with which another Jest finds the same config as this one. */
export function configArguments(): string[] {
  const index = process.argv.findIndex((argument) => /^(-c|--config)(=|$)/.test(argument));
  if (index < 0) return [];
  const value = /=(.*)/s.exec(process.argv[index] ?? "")?.[1] ?? process.argv[index + 1];
  return value ? ["--config", value] : [];
}
