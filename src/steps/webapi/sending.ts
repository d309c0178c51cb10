import { existingHeader } from "../../assertions/headers";
import { sendRest } from "../../context/sending";
import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import { filePart, formBody, multipartBody, textBody, textPart } from "../../http/body";
import { readPhpForm } from "../../http/form";
import { escapeLikePhp, printJson } from "../../json/print";
import { trimAscii } from "../../text/words";
import { vocabulary, withRows, withText } from "../vocabulary";

const { When } = vocabulary("WebApi");
const kinds = { url: "url" } as const;

export function sendWithBody(context: StepCall, method: string, url: string): Promise<unknown> {
  return sendRest(context, method, url, { body: context.state.rest.body(context.docString) });
}

export function sendPlain(context: StepCall, method: string, url: string): Promise<unknown> {
  if (context.step.docString === undefined) return sendRest(context, method, url);
  if (context.state.rest.takesLooseDocString) return sendWithBody(context, method, url);
  throw new Failure(
    'In the webapi dialect this sentence sends no body. End it with "with body:", or set the "dialect" option to "behatch".',
  );
}

When(
  exactPattern('(I )send a METHOD request to "url"'),
  {
    description: "Sends a request with no body, below the base path.",
    example: 'I send a GET request to "/users/7"',
    kinds,
    optionalDocString: true,
  },
  sendPlain,
);

When(
  exactPattern('(I )send a METHOD request to "url" with body:'),
  {
    description:
      "Sends the doc string. `webapi` trims it and adds no Content-Type; `behatch` sends it untouched, by default as `text/plain`.",
    example: withText('I send a "POST" request to "/users" with body:', '{"name": "Ada"}'),
    kinds,
  },
  sendWithBody,
);

When(
  exactPattern('(I )send a METHOD request to "url" with values:'),
  {
    description: "Sends the rows as a JSON object of strings, and adds no Content-Type.",
    example: withRows('I send a POST request to "/users" with values:', ["name", "Ada"]),
    kinds,
  },
  (context, method, url) =>
    sendRest(context, method, url, {
      body: textBody(escapeLikePhp(printJson(new Map(context.table.pairs())))),
    }),
);

When(
  exactPattern('(I )send a METHOD request to "url" with form data:'),
  {
    description:
      "Joins the lines with `&`, reads them as PHP reads a query, and sends them as a URL-encoded form.",
    example: withText('I send a POST request to "/users" with form data:', "name=Ada\ntags[]=oak"),
    kinds: { ...kinds, docString: "form" },
  },
  (context, method, url) =>
    sendRest(context, method, url, {
      body: formBody(readPhpForm(trimAscii(context.docString).replaceAll("\n", "&"))),
    }),
);

When(
  exactPattern('(I )send a multipart METHOD request to "url" with form data:'),
  {
    description:
      "Sends each column of the first data row as a field, and the file in `filePath` as `uploadedFile`.",
    example: withRows(
      'I send a multipart "POST" request to "/photos" with form data:',
      ["title", "filePath"],
      ["Dawn", "files/dawn.png"],
    ),
    kinds,
  },
  (context, method, url) => {
    const [names = [], values] = context.table.raw();
    if (!values) throw new Failure("The table needs a row of names and a row of values.");
    const fields = [...new Map(names.map((name, column) => [name, values[column] ?? ""]))];
    const files = fields
      .filter(([name]) => name === "filePath")
      .map(([, path]) => filePart("uploadedFile", context.state.file(path)));
    return sendRest(context, method, url, {
      body: multipartBody([
        ...fields.filter(([name]) => name !== "filePath").map(textPart),
        ...files,
      ]),
    });
  },
);

When(
  exactPattern("(the )I follow the link in the Location response header"),
  {
    description:
      "Gets the Location as if it were written in a step, so a path stays below the base path.",
    example: "I follow the link in the Location response header",
  },
  (context) => sendRest(context, "GET", existingHeader(context.response.headers, "Location").text),
);
