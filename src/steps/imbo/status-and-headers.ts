import { headerExists, headerText } from "../../assertions/headers";
import { statusCode, statusInGroup, statusIs } from "../../assertions/status";
import { textIs, textMatches, type Subject } from "../../assertions/text";
import type { HttpResponse } from "../../http/messages";
import { IS_NOT, vocabulary } from "../vocabulary";

const { Check, CheckAndOpposite } = vocabulary("imbo");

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
    description: "The status is that number, from 100 to 599.",
    example: "the response code is 200",
  },
  ({ response }, code) => statusIs(response, statusCode(code)),
);

CheckAndOpposite(
  "the response is :group",
  IS_NOT,
  {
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
    description: "The phrase that the server sent, in exact case.",
    example: 'the response reason phrase is "Not Found"',
  },
  ({ response }, phrase) => textIs(reasonPhrase(response), phrase),
);

Check(
  "the response reason phrase matches :pattern",
  {
    description: "The phrase matches a PCRE pattern.",
    example: 'the response reason phrase matches "/found/i"',
  },
  ({ response }, pattern) => textMatches(reasonPhrase(response), pattern),
);

CheckAndOpposite(
  "the response status line is :line",
  IS_NOT,
  {
    description: "The code, a space and the phrase.",
    example: 'the response status line is "200 OK"',
  },
  ({ response }, line) => textIs(statusLine(response), line),
);

Check(
  "the response status line matches :pattern",
  {
    description: "That line matches a PCRE pattern.",
    example: 'the response status line matches "/^20\\d /"',
  },
  ({ response }, pattern) => textMatches(statusLine(response), pattern),
);

CheckAndOpposite(
  "the :header response header exists",
  ["exists", "does not exist"],
  {
    description: "The header is there. Its name ignores case.",
    example: 'the "ETag" response header exists',
  },
  ({ response }, header) => headerExists(response.headers, header),
);

CheckAndOpposite(
  "the :header response header is :value",
  IS_NOT,
  {
    description:
      "All its values, joined by `, `, are exactly that. A missing header is the empty text.",
    example: 'the "Allow" response header is "GET, PATCH"',
  },
  ({ response }, header, value) => textIs(headerText(response.headers, header), value),
);

Check(
  "the :header response header matches :pattern",
  {
    description: "They match a PCRE pattern.",
    example: 'the "Content-Type" response header matches "/json/"',
  },
  ({ response }, header, pattern) => textMatches(headerText(response.headers, header), pattern),
);
