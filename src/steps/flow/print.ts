import { withXmlOf } from "../../assertions/xml";
import type { StepCall } from "../../context/step-call";
import { printJson } from "../../json/print";
import { curlCommand } from "../../output/curl";
import { exchangeLine, headerLines, previewResponse, PRINT_LIMITS } from "../../output/exchange";
import { clip } from "../../text/words";
import { stepsFor } from "../define";

const { Then } = stepsFor("flow");

function printResponse({ state, response }: StepCall): void {
  state.host.print(
    `${exchangeLine(response.request, response)}\n${previewResponse(response, PRINT_LIMITS)}`,
  );
}

Then(
  "print response",
  {
    origin: "WebApi",
    description: "Prints the method, URL, status and body.",
    example: "print response",
    recommended: true,
    keywords: ["debug", "log", "show"],
  },
  printResponse,
);

Then(
  "print last response",
  {
    origin: "Mink",
    description: "Prints the method, URL, status and body.",
    example: "print last response",
  },
  printResponse,
);

Then(
  "print the corresponding curl command",
  {
    origin: "Behatch",
    description: "Prints a command that repeats the request.",
    example: "print the corresponding curl command",
  },
  ({ state: { host, suite }, response }) =>
    host.print(curlCommand(response.request, suite.settings, suite.secrets)),
);

Then(
  "print last response headers",
  { origin: "Behatch", description: "Prints the headers.", example: "print last response headers" },
  ({ state, response }) =>
    state.host.print(headerLines(response.headers, state.suite.secrets).join("\n")),
);

Then(
  "print last JSON response",
  {
    origin: "Behatch",
    description: "Pretty-prints the body.",
    example: "print last JSON response",
  },
  ({ state, json }) =>
    state.host.print(printJson(json, { pretty: true, limit: PRINT_LIMITS.characters })),
);

Then(
  "print last XML response",
  { origin: "Behatch", description: "Pretty-prints the body.", example: "print last XML response" },
  ({ state, response }) =>
    withXmlOf(response, (xml) =>
      state.host.print(
        clip(xml.document.toString({ format: true, encoding: "utf-8" }), PRINT_LIMITS.characters),
      ),
    ),
);
