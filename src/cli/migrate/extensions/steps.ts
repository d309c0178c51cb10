/** The steps that each method of an extension's context defines, as Behat patterns. */
export type Steps = Record<string, string | string[]>;
