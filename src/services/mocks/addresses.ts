import type { GatewayAddress } from "../receiving/gateway";

/** Where the API reaches a mock. It is plain data, which the main process hands to a worker. */
export interface MockAddress extends GatewayAddress {
  name: string;
  url: string;
  env?: string;
}

/** The variables that tell an API where its mocks are. */
export function mockEnvironment(addresses: readonly MockAddress[]): Record<string, string> {
  return Object.fromEntries(addresses.flatMap(({ env, url }) => (env ? [[env, url]] : [])));
}
