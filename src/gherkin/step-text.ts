import { Failure } from "../errors/failure";
import { featureFrom, type StepText } from "./feature";

const KEYWORD = /^(?:Given|When|Then|And|But|\*) +/;

function stepsIn(source: string): StepText[] {
  try {
    return featureFrom(`Feature:\nScenario:\n* ${source}`, "", "").scenarios.flatMap(
      ({ steps }) => steps,
    );
  } catch {
    return [];
  }
}

/** Reads one step from outside a feature file. Its keyword is optional. */
export function stepFromText(written: string): StepText {
  const source = written.trim().replace(KEYWORD, "");
  if (!source.includes("\n")) return { text: source };
  const [step, other] = stepsIn(source);
  if (step && !other) {
    const { text, docString, mediaType, table } = step;
    return { text, docString, mediaType, table };
  }
  throw new Failure(
    'Each entry is one step. Only a table, or a doc string between lines of """, may follow its first line.',
  );
}
