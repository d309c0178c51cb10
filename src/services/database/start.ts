// In the main process: makes the copies of a run, or takes the user's own database in place.
import { Failure } from "../../errors/failure";
import { isOn } from "../../options/settings";
import { indent, quote } from "../../text/words";
import type { ServiceRun } from "../service";
import { sourceOf, variablesFor, type Address } from "./address";
import { neverDone } from "./api-use";
import { connect, openCopies, openInPlace } from "./engines";
import type { Connection, Copies, DatabaseUrl } from "./engines/types";
import { parseUrl } from "./engines/url";
import { runSetup } from "./setup";
import type { DatabaseOption } from "./types";

const keepsCopies = (): boolean => isOn(process.env.BEHAT_API_KEEP_DATABASE);

async function using<Result>(
  address: Address,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  const connection = await connect(address);
  return work(connection).finally(() => connection.close());
}

/** The stop is added before the start ends, so that Ctrl-C during a slow start waits for it. */
function startLasting<Started>(
  { onStop }: ServiceRun,
  starting: Promise<Started>,
  stop: (started: Started) => Promise<void>,
): Promise<Started> {
  onStop(() => starting.then(stop, () => undefined), { outlivesProcess: true });
  return starting;
}

async function takeInPlace(source: DatabaseUrl, run: ServiceRun): Promise<Address[]> {
  if (keepsCopies())
    run.warn('BEHAT_API_KEEP_DATABASE has no effect with "inPlace": the database is restored.');
  const opening = openInPlace(source.url, run.settings.rootDir);
  const { address, recovered } = await startLasting(run, opening, (each) => each.close());
  if (recovered) run.warn(`A killed run had left writes in ${source.shown}. They are undone.`);
  return [{ ...address, isInPlace: true }];
}

function describeKept(addresses: readonly Address[]): string {
  const places = addresses.map(({ url, root }) => {
    const copy = parseUrl(url, root);
    const client = { postgres: "psql", mongodb: "mongosh" }[copy.engine as string];
    if (client) return `${client} ${quote(copy.shown, Infinity)}`;
    if (copy.engine === "sqlite") return `sqlite3 ${quote(copy.path, Infinity)}`;
    return `mysql -h ${copy.host} -P ${copy.port} -u ${copy.user}${copy.password && " -p"} ${copy.name}`;
  });
  return `BEHAT_API_KEEP_DATABASE has kept these copies, until the next run:\n${indent(places.join("\n"))}`;
}

async function setUp(copies: Copies, option: DatabaseOption, run: ServiceRun): Promise<Address> {
  const address = await copies.empty();
  const variables = variablesFor(option, address);
  await runSetup(option.setup ?? "", { ...run.environment(0), ...variables }, run);
  if ((await using(address, (connection) => connection.tables())).length === 0)
    run.warn(
      `The command of "database.setup" has made no table in the new database. Does it read ${Object.keys(variables).join(", ")}?`,
    );
  return address;
}

async function makeCopies(
  source: DatabaseUrl,
  option: DatabaseOption,
  run: ServiceRun,
): Promise<Address[]> {
  const { settings, warn } = run;
  const addresses: Address[] = [];
  const opening = openCopies(source.url, {
    root: settings.rootDir,
    maxBytes: option.maxSize,
    onProgress: warn,
  });
  const copies = await startLasting(run, opening, async (each) => {
    const keep = keepsCopies() && addresses.length > 0;
    await each.close({ keep });
    if (keep) warn(describeKept(addresses));
  });
  // The source is read once, so that all APIs have the same rows.
  const first = option.setup ? await setUp(copies, option, run) : await copies.copy();
  addresses.push(first);
  while (addresses.length < run.apis) addresses.push(await copies.copy(first));

  run.onStarted(async ({ api, hasPlainTests }) => {
    if (api === "reused")
      throw new Failure(
        `Something listens at ${settings.configuredBaseUri} already, so the "server" option started no API, and that one does not use the copy of the database. ` +
          'Stop it, or set "database.inPlace".',
      );
    // An app takes its baseline when it starts, but a plain test may write before that.
    if (api === "in sandbox" && !hasPlainTests) return;
    await Promise.all(addresses.map((each) => using(each, (copy) => copy.takeBaseline())));
  });
  return addresses;
}

function warnIfUnused(option: DatabaseOption, address: Address, run: ServiceRun): void {
  const { folder, warn } = run;
  const deed = neverDone(folder);
  if (!deed) return;
  const variables = Object.keys(variablesFor(option, address)).join(", ");
  warn(
    address.isInPlace
      ? `The API never ${deed} the database at "database.url", so checks of that database say nothing about the API.`
      : `The API never ${deed} its copy of the database, so checks of that copy say nothing about the API, and it may have written to another database. ` +
          `It must take its database from ${variables} as it is. For an API that someone else starts, set "database.inPlace".`,
  );
}

export async function startDatabase(option: DatabaseOption, run: ServiceRun): Promise<Address[]> {
  const source = sourceOf(option, run.settings.rootDir);
  // A mistake in `env` is found before anything is made.
  variablesFor(option, { url: source.url, root: run.settings.rootDir });
  const addresses = await (option.inPlace
    ? takeInPlace(source, run)
    : makeCopies(source, option, run));
  run.onStop(() => warnIfUnused(option, addresses[0] as Address, run));
  return addresses;
}
