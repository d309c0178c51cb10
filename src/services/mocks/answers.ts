// What a mock has been told to answer, and which answer a call gets.
import type { HeaderList } from "../../http/headers";
import type { HttpRequest } from "../../http/messages";
import { byLikeness, indent, listSome } from "../../text/words";
import type { Blame } from "../receiving/test-log";
import { CallPattern, nameOfCall } from "./call-pattern";
import { replyOf, type Reply } from "./reply";
import type { MockDefault } from "./types";

export interface Answer {
  pattern: CallPattern;
  /** A function is the user's, and makes the reply from the call. */
  reply: Reply | ((request: HttpRequest) => Promise<Reply>);
  /** Those that later steps have added. */
  headers?: HeaderList;
  /** It need not be asked for, and gives way to the others. */
  isDefault?: boolean;
  isUsed?: boolean;
  /** The option's defaults have no step. */
  blame?: Blame;
}

/** One of the `defaults` of a mock's option. */
export function configuredAnswer({ method, path, ...response }: MockDefault): Answer {
  return { pattern: new CallPattern(method, path), reply: replyOf(response), isDefault: true };
}

function compareSpecificity({ pattern: a }: Answer, { pattern: b }: Answer): number {
  const gaps = a.specificity.map((count, index) => count - (b.specificity[index] ?? 0));
  return gaps.find((gap) => gap !== 0) ?? 0;
}

/**
 * Ordinary answers are given in turn, and the last one repeats. Among defaults the most specific
 * wins, and then the latest.
 */
export function chooseAnswer(answers: Answer[], request: HttpRequest): Answer | undefined {
  const fitting = answers.filter(({ pattern }) => pattern.matches(request));
  const ordinary = fitting.filter(({ isDefault }) => !isDefault);
  return (
    ordinary.find(({ isUsed }) => !isUsed) ??
    ordinary.at(-1) ??
    fitting.sort(compareSpecificity).at(-1)
  );
}

/** Such as `, only to GET /a, GET /b`. */
export function otherAnswers(answers: Answer[]): string {
  const patterns = [...new Set(answers.map(({ pattern }) => String(pattern)))];
  return patterns.length > 0 ? `, only to ${listSome(patterns, 5, 200)}` : "";
}

/** The answer that a call comes nearest to, and what differs. */
export function nearestAnswer(answers: Answer[], request: HttpRequest): string | undefined {
  const [nearest] = byLikeness(nameOfCall(request), answers, ({ pattern }) => String(pattern))
    .map(({ pattern }) => {
      const mismatches = [...pattern.mismatches(request)];
      return { pattern, mismatches, gap: mismatches.reduce((sum, { weight }) => sum + weight, 0) };
    })
    .sort((a, b) => a.gap - b.gap);
  if (!nearest) return undefined;
  const lines = nearest.mismatches.map(({ text }) => text).join("\n");
  return `The nearest answer is to ${nearest.pattern}:\n${indent(lines)}`;
}
