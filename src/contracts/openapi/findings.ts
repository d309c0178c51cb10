import type { Difference } from "../../assertions/verdict";
import type { WarningKind } from "../../options/contracts";
import type { Place } from "../place";

/** A violation of the contract, or the note that a body could not be checked. */
export interface Finding extends Difference {
  /** Any of these in `warnOnly` makes it a warning. */
  kinds?: WarningKind[];
  isUnchecked?: boolean;
  /** What the document says there. Each violation has one. */
  place?: Place;
  /** The path with `*` for the keys of maps. */
  stablePath?(): string;
}

export const violation = (path: string, message: string, place: Place): Finding => ({
  path,
  message: `${message}\nsee ${place.toString()}`,
  place,
});

export const unchecked = (reason: string): Finding => ({
  path: "",
  message: reason,
  isUnchecked: true,
});

export const ofKind = (kind: WarningKind, finding: Finding): Finding => ({
  ...finding,
  kinds: [...(finding.kinds ?? []), kind],
});
