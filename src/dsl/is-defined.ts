import { UndefinedStep } from "../errors/undefined-step";
import type { Definitions } from "./definitions";

/** A step that several definitions match, or that has a wrong argument, is defined all the same. */
export function isDefined(definitions: Definitions, text: string): boolean {
  try {
    definitions.match(text);
    return true;
  } catch (error) {
    return !(error instanceof UndefinedStep);
  }
}
