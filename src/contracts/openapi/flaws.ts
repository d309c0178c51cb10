import { count, firstLines, indent } from "../../text/words";
import { namedSchemas, type Place } from "../place";
import { flawsIn } from "../schema/validate";
import type { Content, Contract, Operation, Parameter } from "./model";
import { isStatusKey } from "./read-messages";
import { isSecured, schemeOf } from "./security";
import { attempt, standardMembersOf } from "./shapes";

const LISTED = 10;

function schemasOf(parameters: Parameter[], content: Content[]): Place[] {
  const schemas = [...parameters, ...content].map(({ schema }) => schema);
  return [...schemas, ...content.map(({ itemSchema }) => itemSchema)].flatMap((each) => each ?? []);
}

function requestSchemas(operation: Operation, document: Place, flaws: string[]): Place[] {
  const request = attempt(operation.request, flaws);
  if (!request) return [];
  for (const requirement of request.security.flat())
    attempt(() => schemeOf(requirement, document), flaws);
  return schemasOf(request.parameters, request.body?.content ?? []);
}

function responseSchemas(operation: Operation, flaws: string[]): Place[] {
  const responses = attempt(operation.responses, flaws);
  if (!responses) return [];
  for (const place of standardMembersOf(operation.place().at("responses"))) {
    if (isStatusKey(place.key)) continue;
    attempt(() => place.fail('a status must be like "200", "2XX" or "default"'), flaws);
  }
  return [...responses.values()]
    .flatMap((read) => attempt(read, flaws) ?? [])
    .flatMap(({ headers, content }) => schemasOf(headers, content));
}

/** The schemas of all parameters, headers and bodies. What cannot be read is added to `flaws`. */
export function schemasUsedBy({ operations, document }: Contract, flaws: string[] = []): Place[] {
  return operations.flatMap((operation) => [
    ...requestSchemas(operation, document, flaws),
    ...responseSchemas(operation, flaws),
  ]);
}

/** Reads the whole document, which a run otherwise does only as far as its responses lead. */
export function findFlaws(contract: Contract): string[] {
  const flaws = [...contract.flaws];
  const schemas = [...schemasUsedBy(contract, flaws), ...namedSchemas(contract.document)];
  return [...new Set([...flaws, ...flawsIn(schemas, contract.drafts.response)])];
}

/** `consequence` completes "The document has 2 flaws". */
export function warnOfFlaws(
  contract: Contract,
  consequence = "A response fails if it reaches one",
): void {
  const flaws = findFlaws(contract);
  if (flaws.length === 0) return;
  const heading = `${contract.document.document.name} has ${count(flaws.length, "flaw")}. ${consequence}:`;
  process.stderr.write(`${heading}\n${indent(firstLines(flaws, LISTED).join("\n"))}\n\n`);
}

/** Generated documents often lack `security`, and `checkSecurity` then tries nothing. */
export function warnIfNothingIsSecured({ operations, document }: Contract): void {
  const isTried = (operation: Operation): boolean =>
    operation.method === "GET" && attempt(() => isSecured(operation), []) === true;
  if (operations.some(isTried)) return;
  process.stderr.write(
    `"openapi.checkSecurity" checks nothing, because no GET operation of ${document.document.name} is secured. Give those that need credentials a "security" requirement.\n\n`,
  );
}
