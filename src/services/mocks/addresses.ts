import type { Settings } from "../../options/settings";

export const LOOPBACK = "127.0.0.1";

/** Where the API reaches a mock. It is plain data, which the main process hands to a worker. */
export interface MockAddress {
  name: string;
  url: string;
  env?: string;
  /** The worker writes its own port here while it answers for the mock. */
  portFile: string;
}

/** Whether all workers have the same mocks. Then only one test file may run at a time. */
export function sharesMocks({ mocks, app, server }: Settings): boolean {
  const hasOwnApi = Boolean(app ?? server?.perWorker);
  return mocks.length > 0 && (!hasOwnApi || mocks.some(({ port }) => port !== undefined));
}

/** The variables that tell an API where its mocks are. */
export function mockEnvironment(addresses: readonly MockAddress[]): Record<string, string> {
  return Object.fromEntries(addresses.flatMap(({ env, url }) => (env ? [[env, url]] : [])));
}

export function mockUrls(addresses: readonly MockAddress[]): Record<string, string> {
  return Object.fromEntries(addresses.map(({ name, url }) => [name, url]));
}
