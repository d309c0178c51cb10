// What has been checked of a response. Reading an error response is not the same as expecting it.
import type { HttpResponse } from "../http/messages";
import { memoize } from "../util/memoize";

/**
 * A part on which a positive check has passed. The user's code counts as checking the status if it
 * reads it. What it asks of a body cannot be seen, and may be that something is absent.
 */
export type CheckedPart = "status" | "headers" | "body" | "body read by code";

const checked = new WeakMap<HttpResponse, Set<CheckedPart>>();

export const checkedParts = (response: HttpResponse): Set<CheckedPart> =>
  memoize(checked, response, () => new Set());
