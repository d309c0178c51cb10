// The mocks in the main process: their ports, and their answers while no test file is running.
import { Secrets } from "../../secrets/secrets";
import { quote } from "../../text/words";
import { lazy, memoize } from "../../util/memoize";
import { LOOPBACK, openGateway } from "../receiving/gateway";
import type { ServiceRun } from "../service";
import type { MockAddress } from "./addresses";
import type { BetweenTests } from "./between-tests";
import { mockContracts } from "./contracts";
import type { MockSettings } from "./options";

const betweenTests = lazy(() => require("./between-tests") as typeof import("./between-tests"));
const servers = lazy(() => require("./server") as typeof import("./server"));

/** Opens the mocks' ports, and gives their addresses for each API. */
export async function startGateways(
  mocks: MockSettings[],
  run: ServiceRun,
): Promise<MockAddress[][]> {
  for (const { openapi } of mocks) if (openapi) mockContracts().warnOfFlawsIn(openapi);
  const around = { settings: run.settings, secrets: new Secrets(run.settings) };
  const warned = new Map<string, void>();
  const warn = (mock: string, message: string): void =>
    memoize(warned, mock, () => run.warn(message));
  // Most runs get no call here, and load nothing for one.
  let strays: BetweenTests | undefined;
  const log = (): BetweenTests => (strays ??= new (betweenTests().BetweenTests)(around, warn));
  run.onStarted(async () => strays?.throwFaults());
  run.onStop(() => strays?.throwFaults());

  const open = async (mock: MockSettings, id: string): Promise<MockAddress> => {
    const { name, env, port } = mock;
    const server = lazy(() => new (servers().MockServer)(mock, { ...around, url, log }));
    const address = await openGateway(run, {
      label: `The mock ${quote(name)}`,
      id,
      port,
      onStray: (socket) => server().http.emit("connection", socket),
    });
    const url: string = `http://${LOOPBACK}:${address.port}`;
    return { ...address, name, env, url };
  };
  const apis: MockAddress[][] = [];
  for (let api = 0; api < run.apis; api++) {
    const addresses: MockAddress[] = [];
    for (const [index, mock] of mocks.entries())
      addresses.push(await open(mock, `mock-${api}-${index}`));
    apis.push(addresses);
  }
  return apis;
}
