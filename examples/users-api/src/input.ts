export type Input = Record<string, unknown>;

/** A request's body can be anything, or missing. */
export function asInput(value: unknown): Input {
  return typeof value === "object" && value !== null ? (value as Input) : {};
}

export function isFilledText(value: unknown): value is string {
  return typeof value === "string" && value.trim() !== "";
}
