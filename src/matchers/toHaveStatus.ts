import { statusCode, statusInGroup, statusIs, STATUS_GROUPS } from "../assertions/status";
import type { Matcher } from "./call";

export const toHaveStatus: Matcher = ({ received }, codeOrGroup) => {
  const response = received.asResponse();
  const written = String(codeOrGroup);
  if (typeof codeOrGroup === "number" || /^\d+$/.test(written))
    return statusIs(response, statusCode(written));
  return statusInGroup(
    response,
    (/^\dxx$/i.test(written) && STATUS_GROUPS[parseInt(written) - 1]) || written,
  );
};
