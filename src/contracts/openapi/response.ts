import { tryJsonOf } from "../../assertions/body";
import type { HttpResponse } from "../../http/messages";
import { byteSize } from "../../text/words";
import type { Draft } from "../schema/drafts";
import { checkContent } from "./content";
import { violation, ofKind, unchecked, type Finding } from "./findings";
import type { DocumentedResponse, Operation } from "./model";
import { checkHeaders } from "./parameters";

export const isSuccess = ({ status }: HttpResponse): boolean => status >= 200 && status < 300;

/** The one of the documented statuses that stands for a code. */
export function statusKeyOf(status: number, documented: string[]): string | undefined {
  const candidates = [String(status), `${Math.floor(status / 100)}XX`, "default"];
  return candidates.find((candidate) => documented.includes(candidate));
}

function undocumentedBody(response: HttpResponse, { place }: DocumentedResponse): Finding {
  // Documents rarely describe the text that a framework sends with an error or a redirect.
  if (!isSuccess(response)) return unchecked("no body is documented");
  const size = response.unreadable ? "one" : byteSize(response.bytes.length);
  const message = `none is documented, received ${size}`;
  return ofKind("undocumented-body", violation("body", message, place));
}

function checkBody(
  response: HttpResponse,
  documented: DocumentedResponse,
  draft: Draft,
): Finding[] {
  const { status, headers, request } = response;
  if (request.method === "HEAD" || [204, 205, 304].includes(status)) return [];
  const isEmpty = !response.unreadable && response.bytes.length === 0;
  if (documented.content.length === 0)
    return isEmpty ? [] : [undocumentedBody(response, documented)];
  const payload = {
    contentType: headers.values("content-type")[0] ?? "",
    labels: { body: "", type: "Content-Type" },
    isEmpty,
    unavailable: response.isStream ? "the stream is still open" : undefined,
    json: () => tryJsonOf(response),
    text: () => response.text,
  };
  return checkContent(payload, documented.content, draft, documented.place);
}

/** Where a response breaks its operation's contract. */
export function checkResponse(
  response: HttpResponse,
  operation: Operation,
  draft: Draft,
): Finding[] {
  const responses = operation.responses();
  const statuses = [...responses.keys()];
  const documented = responses.get(statusKeyOf(response.status, statuses) ?? "")?.();
  if (!documented) {
    const place = operation.place();
    const message = `${response.status} is not documented (has: ${statuses.join(", ")})`;
    const finding = violation("status", message, place.at("responses") ?? place);
    return [ofKind("undocumented-status", finding)];
  }
  return [
    ...checkHeaders(documented.headers, response.headers, draft, "header"),
    ...checkBody(response, documented, draft),
  ];
}
