export const LOOPBACK = "127.0.0.1";

/** Where the API reaches a mock. It is plain data, which the main process hands to a worker. */
export interface MockAddress {
  name: string;
  url: string;
  env?: string;
  /** The worker writes its own port here while it answers for the mock. */
  portFile: string;
}

/** The variables that tell an API where its mocks are. */
export function mockEnvironment(addresses: readonly MockAddress[]): Record<string, string> {
  return Object.fromEntries(addresses.flatMap(({ env, url }) => (env ? [[env, url]] : [])));
}

export function mockUrls(addresses: readonly MockAddress[]): Record<string, string> {
  return Object.fromEntries(addresses.map(({ name, url }) => [name, url]));
}
