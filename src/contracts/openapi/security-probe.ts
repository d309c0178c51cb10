import fs from "node:fs";
import { Failure } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import { RequestFailure, type HttpRequest, type HttpResponse } from "../../http/messages";
import { send } from "../../http/send";
import type { Run } from "../../run/folder";
import { configuredContract, mountOf } from "./configured";
import type { Operation } from "./model";
import { findRoute, isContractOrigin } from "./routing";
import { describeSecurity, isSecured, withoutCredentials } from "./security";

/** A redirect leads to a login. A timeout or a rate limit says nothing about access. */
const isRefusal = (status: number): boolean =>
  status > 300 && status < 500 && ![304, 408, 429].includes(status);

/**
 * Runs `probe` for the first scenario of a run that asks. If it fails, that scenario's retries run
 * it again: they would pass otherwise.
 */
async function onceInRun(
  { folder }: Run,
  operation: Operation,
  scenario: string,
  probe: () => Promise<void>,
) {
  if (!folder) return probe();
  const key = `security ${operation.name}`;
  const file = folder.claimFile(key);
  if (!folder.claim(key, scenario) && fs.readFileSync(file, "utf8") !== scenario) return;
  await probe();
  fs.writeFileSync(file, "");
}

async function statusFor(request: HttpRequest, { settings }: Run): Promise<number | undefined> {
  const anonymous = { ...settings, tls: { ...settings.tls, cert: undefined, key: undefined } };
  try {
    return (await send(request, anonymous, {})).status;
  } catch (error) {
    if (!(error instanceof RequestFailure)) throw error;
    // A server that wants a client certificate refuses by ending the handshake.
    if (settings.tls.cert) return undefined;
    throw new Failure(
      `"openapi.checkSecurity" repeated the request without credentials: ${error.reason}`,
    );
  }
}

/** Fails if the secured operation that gave a response also answers without credentials. */
export async function probeSecurity(
  run: Run,
  { request }: HttpResponse,
  scenario: string,
): Promise<void> {
  const [contract, mount] = [configuredContract(run), mountOf(run)];
  if (!contract || !isContractOrigin(contract, request.url, mount)) return;
  const operation = findRoute(contract, request, mount)?.operation;
  if (!operation || !isSecured(operation)) return;
  await onceInRun(run, operation, scenario, async () => {
    const status = await statusFor(withoutCredentials(request, operation, contract.document), run);
    if (status === undefined || isRefusal(status)) return;
    throw new FinalFailure(
      `${operation.name} is secured by ${describeSecurity(operation)}, but the same request without credentials was not refused: it got ${status}. The "openapi.checkSecurity" option sent it.\nsee ${operation.place().toString()}`,
    );
  });
}
