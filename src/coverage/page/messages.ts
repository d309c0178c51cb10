// What was tested travels in a run's Cucumber messages, so that shards can be merged.
import { AttachmentContentEncoding, type Envelope } from "@cucumber/messages";
import { Failure } from "../../errors/failure";
import type { Run } from "../../run/folder";
import { trafficNotes, type TrafficNote } from "../notes";
import { contractCoverage, COVERAGE_TYPE, type Coverage } from "../operations";
import { mergeOperations, unseenStatuses, type TestedApi, type TestedOperation } from "./model";

const TESTED_TYPE = "application/vnd.behat-api-jest.tested+json";

function fromNote({
  method,
  path,
  status,
  scenario,
  fields = [],
  checked = [],
}: TrafficNote): TestedOperation {
  return {
    method,
    path,
    statuses: status === undefined ? [] : [String(status)],
    scenarios: scenario === undefined ? [] : [scenario],
    fields: [...fields, ...checked].map((name, index) => [name, index >= fields.length]),
  };
}

function fromDocument({ name, statuses, seen }: Coverage["operations"][number]): TestedOperation {
  const [method = "", path = ""] = name.split(/ (.*)/s);
  return { method, path, documented: statuses, statuses: seen, scenarios: [], fields: [] };
}

/** What one project has tested in this run. */
export function coverageMessage(run: Run): Envelope {
  const contract = contractCoverage(run);
  const documented = (contract?.operations ?? []).map((each) =>
    fromDocument({ ...each, seen: [] }),
  );
  const tested: TestedApi = {
    version: 1,
    documents: contract ? [contract.document] : [],
    operations: mergeOperations([...documented, ...trafficNotes.all(run).map(fromNote)]),
  };
  return {
    attachment: {
      mediaType: TESTED_TYPE,
      fileName: "Tested operations and fields",
      body: JSON.stringify(tested),
      contentEncoding: AttachmentContentEncoding.IDENTITY,
    },
  };
}

function attached<Content extends { version: 1 }>(
  envelopes: Envelope[],
  mediaType: string,
): Content[] {
  return envelopes.flatMap(({ attachment }) => {
    if (attachment?.mediaType !== mediaType) return [];
    const content = JSON.parse(attachment.body) as Content;
    if (content.version === 1) return [content];
    throw new Failure("These messages come from a later behat-api-jest. Update it to read them.");
  });
}

/** What the runs in some messages have tested. One without the page tells only statuses. */
export function testedIn(envelopes: Envelope[]): TestedApi {
  const runs = attached<TestedApi>(envelopes, TESTED_TYPE);
  const contracts = attached<Coverage>(envelopes, COVERAGE_TYPE);
  const detailed = mergeOperations(runs.flatMap(({ operations }) => operations));
  const byName = new Map(detailed.map((each) => [`${each.method} ${each.path}`, each]));
  const others = contracts
    .flatMap(({ operations }) => operations)
    .map((operation) => {
      const told = byName.get(operation.name);
      const isNews = (status: string): boolean => !told || unseenStatuses(told).includes(status);
      return fromDocument({ ...operation, seen: operation.seen.filter(isNews) });
    });
  const documents = [
    ...runs.flatMap((run) => run.documents),
    ...contracts.map(({ document }) => document),
  ];
  return {
    version: 1,
    documents: [...new Set(documents)],
    operations: mergeOperations([...detailed, ...others]),
  };
}
