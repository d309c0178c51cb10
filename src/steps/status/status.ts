import { wholeNumber } from "../../assertions/length";
import { statusCode, statusInGroup, statusIs, wholeStatusLine } from "../../assertions/status";
import { textIs, textMatches, type Subject } from "../../assertions/text";
import { not } from "../../assertions/verdict";
import { exactPattern } from "../../dsl/patterns";
import type { HttpResponse } from "../../http/messages";
import { IS_NOT, stepsFor } from "../define";

const { Check, CheckAndOpposite } = stepsFor("status");

const reasonPhrase = ({ statusText }: HttpResponse): Subject => ({
  name: "the reason phrase",
  text: statusText,
});

const statusLine = ({ status, statusText }: HttpResponse): Subject => ({
  name: "the status line",
  text: `${status} ${statusText}`,
});

CheckAndOpposite(
  "the response code is :code",
  IS_NOT,
  {
    origin: "imbo",
    description: "The status is that number, from 100 to 599.",
    example: "the response code is 200",
    keywords: ["status"],
  },
  ({ response }, code) => statusIs(response, statusCode(code)),
);

CheckAndOpposite(
  "the response is :group",
  IS_NOT,
  {
    origin: "imbo",
    description:
      "The status is `informational`, `success`, `redirection`, `client error` or `server error`.",
    example: 'the response is "client error"',
    keywords: ["status", "ok", "2xx", "4xx", "5xx"],
  },
  ({ response }, group) => statusInGroup(response, group),
);

CheckAndOpposite(
  "the response reason phrase is :phrase",
  IS_NOT,
  {
    origin: "imbo",
    description: "The phrase that the server sent, in exact case.",
    example: 'the response reason phrase is "Not Found"',
  },
  ({ response }, phrase) => textIs(reasonPhrase(response), phrase),
);

Check(
  "the response reason phrase matches :pattern",
  {
    origin: "imbo",
    description: "The phrase matches a regular expression.",
    example: 'the response reason phrase matches "/found/i"',
  },
  ({ state, response }, pattern) =>
    textMatches(reasonPhrase(response), pattern, state.dialect.comparing.values),
);

CheckAndOpposite(
  "the response status line is :line",
  IS_NOT,
  {
    origin: "imbo",
    description: "The code, a space and the phrase are exactly that.",
    example: 'the response status line is "200 OK"',
  },
  ({ response }, line) => textIs(statusLine(response), wholeStatusLine(line)),
);

Check(
  "the response status line matches :pattern",
  {
    origin: "imbo",
    description: "The code, a space and the phrase match a regular expression.",
    example: 'the response status line matches "/^20\\d /"',
  },
  ({ state, response }, pattern) =>
    textMatches(statusLine(response), pattern, state.dialect.comparing.values),
);

for (const [sentence, example] of [
  ["(the )response code should be N", "the response code should be 200"],
  ['the response code should be "code"', 'the response code should be "200"'],
  ["the response code should N", "the response code should 200"],
] as const) {
  Check(
    exactPattern(sentence),
    { origin: "WebApi", description: "The status is that number.", example },
    ({ response }, code) => statusIs(response, wholeNumber(code)),
  );
}

Check(
  exactPattern("the response status code should be N"),
  {
    origin: "Mink",
    description: "The status is that number.",
    example: "the response status code should be 200",
    recommended: true,
    keywords: ["ok", "created", "found", "error", "http"],
  },
  ({ response }, code) => statusIs(response, Number(code)),
);

Check(
  exactPattern("the response status code should not be N"),
  {
    origin: "Mink",
    description: "The status is another number.",
    example: "the response status code should not be 500",
  },
  ({ response }, code) => not(statusIs(response, statusCode(code))),
);
