export const FINE = 0;
export const FINDINGS = 1;
export const WRONG_USE = 2;

export type ExitCode = typeof FINE | typeof FINDINGS | typeof WRONG_USE;
