import { AttachmentContentEncoding, type Envelope } from "@cucumber/messages";
import { displayPath } from "../files/paths";
import { memoize } from "../util/memoize";

const SHARD_TYPE = "application/vnd.behat-api-jest.shard+json";

export interface Shard {
  index: number;
  count: number;
  /** The test files of all shards together. */
  files: number;
}

/** One file of messages. */
export interface StoredRun {
  file: string;
  envelopes: Envelope[];
}

export function shardMessage(shard: Shard): Envelope {
  const contentEncoding = AttachmentContentEncoding.IDENTITY;
  const body = JSON.stringify(shard);
  return { attachment: { mediaType: SHARD_TYPE, fileName: "Shard", body, contentEncoding } };
}

interface GivenShard extends Shard {
  file: string;
  features: Set<string>;
}

/** Several, if the file is itself a merge. None, if it comes from the first release. */
function shardsIn({ file, envelopes }: StoredRun): GivenShard[] {
  const features = new Set(envelopes.flatMap(({ source }) => source?.uri ?? []));
  return envelopes.flatMap(({ attachment }) => {
    if (attachment?.mediaType !== SHARD_TYPE) return [];
    return { ...(JSON.parse(attachment.body) as Shard), file, features };
  });
}

/** Two suites may each have a shard of that number, and then share no feature file. */
function isRepeat(a: GivenShard, b: GivenShard): boolean {
  if (a.index !== b.index || a.file === b.file) return false;
  if (a.features.size + b.features.size === 0) return a.files === b.files;
  return [...a.features].some((uri) => b.features.has(uri));
}

function problemsAmong(shards: GivenShard[], count: number): string[] {
  const problems: string[] = [];
  const distinct: GivenShard[] = [];
  for (const shard of shards) {
    const first = distinct.find((other) => isRepeat(other, shard));
    const files = first && `${displayPath(first.file)} and ${displayPath(shard.file)}`;
    if (files) problems.push(`Shard ${shard.index}/${count} is given twice: in ${files}.`);
    else distinct.push(shard);
  }
  // Jest fills the first shards first, and an empty one leaves no messages.
  const expected = Math.min(count, Math.max(...shards.map(({ files }) => files)));
  for (let index = 1; index <= expected; index++) {
    if (!distinct.some((shard) => shard.index === index))
      problems.push(`Shard ${index}/${count} is missing.`);
  }
  return problems;
}

/** Why these runs are not each shard once. */
export function shardProblems(runs: StoredRun[]): string[] {
  const byCount = new Map<number, GivenShard[]>();
  for (const shard of runs.flatMap(shardsIn)) memoize(byCount, shard.count, () => []).push(shard);
  return [...byCount].flatMap(([count, shards]) => problemsAmong(shards, count));
}
