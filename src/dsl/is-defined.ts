import { UndefinedStep } from "../errors/undefined-step";
import type { Definitions } from "./definitions";

/** A sentence that several steps match, or whose argument is refused, is defined all the same. */
export function isDefined(definitions: Definitions, text: string): boolean {
  try {
    definitions.match(text);
    return true;
  } catch (error) {
    return !(error instanceof UndefinedStep);
  }
}
