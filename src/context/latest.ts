import { tryJsonOf } from "../assertions/body";
import { statusLine } from "../assertions/status";
import { checkedParts } from "../client/checked-parts";
import type { Exchange, Sending } from "../client/traffic";
import { Failure } from "../errors/failure";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { showJson } from "../json/print";
import { childOf, isEmptyContainer, type Json } from "../json/value";
import type { StepPlace } from "./place";

/** The latest response, and how to get it again. */
export interface Latest {
  /** As it was before hooks and cookies. */
  request: HttpRequest;
  sending: Sending;
  exchange: Exchange & { response: HttpResponse };
  /** Where it was sent. */
  place: StepPlace;
  isRead: boolean;
  /** GraphQL reports errors in the body, whatever the status. */
  isGraphql?: boolean;
}

/** Returns the way to forget what is read and checked of the response from now on. */
export function checkpointLooks(latest: Latest): () => void {
  const { isRead } = latest;
  const parts = checkedParts(latest.exchange.response);
  const earlier = new Set(parts);
  return () => {
    latest.isRead = isRead;
    for (const part of parts) if (!earlier.has(part)) parts.delete(part);
  };
}

function graphqlErrorsIn(response: HttpResponse): Json | undefined {
  const json = response.unreadable ? null : tryJsonOf(response);
  const errors = json instanceof Failure ? undefined : childOf(json, "errors");
  return errors && !isEmptyContainer(errors) ? errors : undefined;
}

export function unexpectedGraphqlErrors(response: HttpResponse): string | undefined {
  const checked = checkedParts(response);
  if (checked.has("body") || checked.has("body read by code")) return undefined;
  if (response.status >= 400 && checked.has("status")) return undefined;
  const errors = graphqlErrorsIn(response);
  if (errors === undefined) return undefined;
  const first = childOf(errors, "0") ?? errors;
  return (
    `This GraphQL request got errors, and no step checks what its body holds: ${showJson(childOf(first, "message") ?? first)}\n` +
    'If that is expected, say so after it: Then the JSON node "errors" should exist'
  );
}

/** The message about an error response that the scenario has not shown that it expects. */
export function unreadError({
  exchange: { response },
  isRead,
  isGraphql,
}: Latest): string | undefined {
  if (isRead || response.status < 400)
    return isGraphql ? unexpectedGraphqlErrors(response) : undefined;
  return (
    `This request got ${statusLine(response)}, and no step looks at the response. ` +
    `If that is expected, say so after it: Then the response status code should be ${response.status}`
  );
}
