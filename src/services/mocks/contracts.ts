import type { Verdict } from "../../assertions/verdict";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { lazy } from "../../util/memoize";

export const mockContracts = lazy(
  (): {
    checkCall(file: string, request: HttpRequest): Verdict;
    checkAnswer(file: string, response: HttpResponse): Verdict;
    warnOfFlawsIn(file: string): void;
  } => require("../../contracts/openapi/mock"),
);
