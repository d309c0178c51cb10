import { isText } from "../http/guess-type";
import { describeExchange, exchangeTitle, REPORT_LIMITS } from "../output/exchange";
import type { Outcome, Problem } from "../runtime/outcome";
import type { ScenarioRun } from "../runtime/scenario-run";
import type { Secrets } from "../secrets/secrets";
import type { Attachment } from "../suite/attachment";

export const LOG_TYPE = "text/x.cucumber.log+plain";

export type ErrorText = Pick<Error, "message" | "stack">;

/** An outcome in words. Bodies can be large, so none is kept until its file ends. */
export interface StepRecord extends Pick<Outcome, "status" | "startedAt" | "durationMs"> {
  error?: ErrorText;
  attachments: Attachment[];
}

/** One try at a scenario, as the reports show it. */
export interface Attempt {
  before: StepRecord;
  steps: StepRecord[];
  after: StepRecord;
  skipReason?: string;
  /** What else Jest has failed the test for, such as a BeforeAll hook or `expect.assertions`. */
  otherErrors: ErrorText[];
}

/** Only in a string can secrets be hidden. */
function asStringIfText(attachment: Attachment): Attachment {
  const { content, mediaType } = attachment;
  const isMedia = /^(image|video|audio)\//i.test(mediaType);
  if (typeof content === "string" || isMedia || !isText(content)) return attachment;
  return { ...attachment, content: content.toString() };
}

export function describeAttempt(
  { before, steps, after, skipReason }: ScenarioRun,
  secrets: Secrets,
  explain: (problems: Problem[]) => ErrorText,
): Attempt {
  const describe = (outcome: Outcome): StepRecord => {
    const { status, startedAt, durationMs, problems, printed } = outcome;
    const exchanges = (outcome.traffic ?? []).map(({ request, response }) => ({
      content: describeExchange(request, response, REPORT_LIMITS, secrets),
      mediaType: "text/plain",
      fileName: exchangeTitle(request, response),
    }));
    const attachments = [
      ...exchanges,
      ...printed.map((content) => ({ content, mediaType: LOG_TYPE })),
      ...(outcome.attachments ?? []).map(asStringIfText),
    ];
    const error = problems.length > 0 ? explain(problems) : undefined;
    return { status, startedAt, durationMs, error, attachments };
  };
  return {
    before: describe(before),
    steps: steps.map(describe),
    after: describe(after),
    skipReason,
    otherErrors: [],
  };
}
