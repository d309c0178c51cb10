/** What the default export of the `app` option's module is given. */
export interface AppContext {
  /** The URL of each mock, by its name in the `mocks` option. */
  mocks: Record<string, string>;
}
