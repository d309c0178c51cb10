import { inspect, types } from "node:util";
import { asContainer, BODY, jsonOf } from "../assertions/body";
import type { JsonNode } from "../assertions/nodes";
import { responseBehind } from "../client/api-response";
import { Failure } from "../errors/failure";
import { UnfitValue } from "../errors/unfit-value";
import type { HttpResponse } from "../http/messages";
import { fromPlain } from "../json/plain";
import { clip } from "../text/words";
import { isThenable } from "../util/realm";
import { adapt, clientOf, type Foreign, type ForeignClient } from "./foreign";

const isScalar = (value: unknown): boolean =>
  value === null || !["object", "undefined"].includes(typeof value);

const isObjectOrList = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !isThenable(value) && !types.isUint8Array(value);

/** Puts a failure down to the value. */
function reading<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof Failure ? new UnfitValue(error.message) : error;
  }
}

/** What a matcher was called on. */
export class Received {
  /** The value as a response, if it is one. */
  readonly response?: HttpResponse;
  readonly client?: "ours" | ForeignClient;

  constructor(readonly value: unknown) {
    if (typeof value !== "object" || value === null) return;
    this.response = responseBehind(value);
    this.client = this.response ? "ours" : clientOf(value);
    if (this.client && this.client !== "ours") this.response = adapt(value, this.client);
  }

  wrongKind(wanted: string): Failure {
    const start = `The received value must be ${wanted}, and it is`;
    if (isThenable(this.value)) return new Failure(`${start} a promise. Put "await" before it.`);
    const found = clip(inspect(this.value, { depth: 1, breakLength: Infinity }), 200);
    return new UnfitValue(`${start} ${found}.`);
  }

  asResponse(): HttpResponse {
    if (!this.response)
      throw this.wrongKind("a response from createApi(), axios, supertest or fetch");
    return this.response;
  }

  asJson({ allowScalars = false } = {}): JsonNode {
    const { value, response } = this;
    if (this.client === "fetch")
      throw new Failure(
        "The body of a fetch Response cannot be read at once. Pass it instead: expect(await response.json()).",
      );
    if (response) return { name: BODY, value: reading(() => jsonOf(response)) };
    if (!isObjectOrList(value) && !(allowScalars && isScalar(value)))
      throw this.wrongKind(
        allowScalars ? "a response or a JSON value" : "a response, an object or a list",
      );
    return { name: "the value", value: reading(() => fromPlain(value, "The received value")) };
  }

  asContainer(): JsonNode {
    const { name, value } = this.asJson();
    return { name, value: reading(() => asContainer(value, name)) };
  }

  /**
   * axios has already rounded the numbers that it parsed, so a large integer could equal its
   * neighbour.
   */
  refuseRoundedComparison(expected: string): void {
    if (this.client !== "axios" || typeof (this.value as Foreign).data === "string") return;
    const isUnsafe = (digits: string): boolean => !Number.isSafeInteger(Number(digits));
    const largeIn = (json: string): string[] =>
      json
        .replace(/"(?:[^"\\]|\\.)*"/g, "")
        .match(/(?<![\d.])\d{16,}/g)
        ?.filter(isUnsafe) ?? [];
    const [large] = largeIn(expected);
    if (large && largeIn(this.asResponse().text).length > 0) {
      throw new Failure(
        `axios has rounded the large integers of this body, so ${large} cannot be compared. Request it with responseType: "text", or with createApi().`,
      );
    }
  }
}
