// The main process's part: it holds the port, and takes what comes while no test file is running.
import { lazy } from "../../util/memoize";
import { LOOPBACK, openGateway, type GatewayAddress } from "../receiving/gateway";
import type { ServiceRun } from "../service";
import type { MailOption } from "./types";

export interface MailAddress extends GatewayAddress {
  host: string;
  url: string;
}

/** A connection that the API kept in a pool would take the scenarios' emails too. */
const IDLE_MS = 250;

export const STRAY_EMAIL =
  'the API sent an email while no scenario or test was running, so no step can see it. If a scenario caused it, wait for it there with "within".';

export async function startMail({ port }: MailOption, run: ServiceRun): Promise<MailAddress[]> {
  const warnOfStray = lazy(() => run.warn(STRAY_EMAIL));
  const strays = lazy(() => {
    const { SmtpServer } = require("./smtp") as typeof import("./smtp");
    return new SmtpServer({ idleMs: IDLE_MS, maxBytes: 0, begin: () => void warnOfStray() });
  });
  const addresses: MailAddress[] = [];
  for (let api = 0; api < run.apis; api++) {
    const gateway = await openGateway(run, {
      label: "The mail server",
      id: `mail-${api}`,
      port,
      onStray: (socket) => strays().serve(socket),
    });
    addresses.push({ ...gateway, host: LOOPBACK, url: `smtp://${LOOPBACK}:${gateway.port}` });
  }
  return addresses;
}
