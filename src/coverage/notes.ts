import { RunNotes } from "../run/notes";

/** Something that was learned about one operation. */
export interface TrafficNote {
  method: string;
  /** The document's template, or else the path that was requested. */
  path: string;
  status?: number;
  /** The scenario or test that made the request. */
  scenario?: string;
  /** Fields that were seen, and fields that were found to be checked. */
  fields?: string[];
  checked?: string[];
}

export const trafficNotes = new RunNotes<TrafficNote>("traffic");
