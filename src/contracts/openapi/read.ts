import { didYouMean, quote } from "../../text/words";
import { lazy, memoize } from "../../util/memoize";
import type { Place } from "../place";
import { openApiDrafts } from "../schema/drafts";
import type { Contract, Operation, Servers } from "./model";
import { readRequest, readResponses } from "./read-messages";
import { readServers, readSwaggerServers } from "./servers";
import { asObject, attempt, isModern, isSwagger, membersOf, standardMembersOf } from "./shapes";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
const PATH_FIELDS = [
  ...METHODS,
  "additionalOperations",
  "parameters",
  "servers",
  "summary",
  "description",
];

function refuseOtherVersions(document: Place): void {
  const version = String(document.get("swagger") ?? document.get("openapi") ?? "");
  const known = isSwagger(document) ? /^2(\.0)?$/ : /^3(\.[012](\.|$)|$)/;
  if (known.test(version)) return;
  const found = version ? quote(version) : "missing";
  document.fail(`this must be Swagger 2.0 or OpenAPI 3.0, 3.1 or 3.2, and its version is ${found}`);
}

/** A digit for each segment: 0 for a literal, 2 for a parameter, and 1 for a mix of both. */
function vagueness({ template }: Operation): string {
  const digit = (part: string): number =>
    /^\{[^}]*\}$/.test(part) ? 2 : Number(part.includes("{"));
  return template.split("/").map(digit).join("");
}

function literalsFirst(operations: Operation[]): Operation[] {
  return operations
    .map((operation) => ({ operation, rank: vagueness(operation) }))
    .sort((a, b) => Number(a.rank > b.rank) - Number(a.rank < b.rank))
    .map(({ operation }) => operation);
}

class PathReader {
  readonly flaws: string[] = [];
  readonly operations: Operation[] = [];
  readonly unreadable: Operation[] = [];
  private readonly servers: Servers;

  constructor(private readonly document: Place) {
    const none = readServers(undefined);
    this.servers = isSwagger(document)
      ? readSwaggerServers(document)
      : this.serversOf(document, none);
  }

  read(path: Place): void {
    if (!path.key.startsWith("/")) return this.noteFlaw(path, "a path must start with /");
    const item = attempt(() => asObject(path), this.flaws);
    if (!item) return void this.unreadable.push(this.operation("*", path, path, this.servers));
    const fields = standardMembersOf(item);
    for (const stray of fields.filter(({ key }) => !PATH_FIELDS.includes(key)))
      this.noteFlaw(
        stray,
        `${quote(stray.key)} is not a method.${didYouMean(stray.key, PATH_FIELDS)}`,
      );
    const additional = attempt(() => membersOf(item.at("additionalOperations")), this.flaws) ?? [];
    const shared = this.serversOf(item, this.servers);
    for (const written of [...fields.filter(({ key }) => METHODS.includes(key)), ...additional]) {
      const servers = this.serversOf(attempt(() => asObject(written)) ?? written, shared);
      this.operations.push(this.operation(written.key.toUpperCase(), written, path, servers));
    }
  }

  private noteFlaw(place: Place, problem: string): void {
    attempt(() => place.fail(problem), this.flaws);
  }

  private serversOf(holder: Place, inherited: Servers): Servers {
    if (holder.allAt("servers").length === 0) return inherited;
    return attempt(() => readServers(holder.at("servers")), this.flaws) ?? inherited;
  }

  private operation(method: string, written: Place, path: Place, servers: Servers): Operation {
    const { document } = this;
    const place = lazy(() => asObject(written));
    return {
      name: `${method} ${path.key}`,
      method,
      template: path.key,
      servers,
      place,
      request: lazy(() => readRequest(place(), asObject(path), document)),
      responses: lazy(() => readResponses(place(), document)),
    };
  }
}

function read(document: Place): Contract {
  refuseOtherVersions(document);
  if (!document.at("paths") && !isModern(document)) document.fail('"paths" is missing');
  const reader = new PathReader(document);
  for (const path of standardMembersOf(document.at("paths"))) reader.read(path);
  return {
    document,
    drafts: openApiDrafts(document, isModern(document)),
    operations: literalsFirst(reader.operations),
    unreadable: reader.unreadable,
    flaws: reader.flaws,
  };
}

const contracts = new WeakMap<Place, Contract>();

/** Fails only if this is no OpenAPI document at all. */
export const contractIn = (document: Place): Contract =>
  memoize(contracts, document, () => read(document));
