import { wholeNumber } from "../../assertions/length";
import { statusCode, statusInGroup, statusIs } from "../../assertions/status";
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
    description: "The phrase matches a PCRE pattern.",
    example: 'the response reason phrase matches "/found/i"',
  },
  ({ response }, pattern) => textMatches(reasonPhrase(response), pattern),
);

CheckAndOpposite(
  "the response status line is :line",
  IS_NOT,
  {
    origin: "imbo",
    description: "The code, a space and the phrase.",
    example: 'the response status line is "200 OK"',
  },
  ({ response }, line) => textIs(statusLine(response), line),
);

Check(
  "the response status line matches :pattern",
  {
    origin: "imbo",
    description: "That line matches a PCRE pattern.",
    example: 'the response status line matches "/^20\\d /"',
  },
  ({ response }, pattern) => textMatches(statusLine(response), pattern),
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
  },
  ({ response }, code) => statusIs(response, Number(code)),
);

Check(
  exactPattern("the response status code should not be N"),
  {
    origin: "Mink",
    description: "The opposite.",
    example: "the response status code should not be 500",
  },
  ({ response }, code) => not(statusIs(response, Number(code))),
);
