import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import { filePart, formBody, multipartBody, textPart, type Part } from "../../http/body";
import { encodeForm, type Field } from "../../http/form";
import { appendQuery } from "../../http/url";
import { trimAscii } from "../../text/words";
import { stepsFor, withRows, withText } from "../define";
import { sendNextRequest } from "./send";

const { When } = stepsFor("sending");

When(
  exactPattern('(I )send a METHOD request to "url" with form data:'),
  {
    origin: "WebApi",
    docString: "required",
    description:
      "Sends lines of `name=value`, written as in a query, as a URL-encoded form. The Behat dialects read them as PHP does.",
    example: withText('I send a POST request to "/users" with form data:', "name=Ada\ntags[]=oak"),
    kinds: { url: "url", docString: "form" },
  },
  (call, method, url) =>
    sendNextRequest(call, method, url, {
      body: formBody(call.state.dialect.readForm(trimAscii(call.docString).replaceAll("\n", "&"))),
    }),
);

When(
  exactPattern('(I )send a multipart METHOD request to "url" with form data:'),
  {
    origin: "WebApi",
    table: "columns",
    description:
      "Sends each column of the first data row as a field, and the file in `filePath` as `uploadedFile`.",
    example: withRows(
      'I send a multipart "POST" request to "/photos" with form data:',
      ["title", "filePath"],
      ["Dawn", "files/dawn.png"],
    ),
    kinds: { url: "url" },
  },
  (call, method, url) => {
    const { state, table } = call;
    const [names = [], values] = table.raw();
    if (!values) throw new Failure("The table needs a row of names and a row of values.");
    const columns = state.dialect.rowsToSend(
      names.map((name, index): Field => [name, values[index] ?? ""]),
    );
    const parts = columns.map(([name, value]) =>
      name === "filePath" ? filePart("uploadedFile", state.file(value)) : textPart([name, value]),
    );
    const body = multipartBody(state.dialect.partsToSend(parts));
    return sendNextRequest(call, method, url, { body });
  },
);

function parametersOf({ state, table, writtenTable }: StepCall): Part[] {
  // Only an @ that the author wrote names a file: a template value must not upload one.
  const isFile = writtenTable.columns("value").map(([value]) => value.startsWith("@"));
  const rows = table
    .columns("key", "value")
    .map(([name, value], row) => [name, value, isFile[row]] as const);
  return state.dialect
    .rowsToSend(rows)
    .map(([name, value, namesFile]) =>
      namesFile ? filePart(name, state.file(value.slice(1))) : textPart([name, value]),
    );
}

When(
  "I send a :method request to :url with parameters:",
  {
    origin: "Behatch",
    table: "name-value",
    description:
      "Sends a URL-encoded form, or for GET a query. A value written as `@path` uploads that file.",
    example: withRows(
      'I send a "POST" request to "/users" with parameters:',
      ["key", "value"],
      ["name", "Ada"],
    ),
    kinds: { url: "url" },
  },
  (call, method, url) => {
    const parts = parametersOf(call);
    if (parts.some(({ file }) => file))
      return sendNextRequest(call, method, url, {
        body: multipartBody(call.state.dialect.partsToSend(parts)),
      });
    const fields = parts.map(({ name, content }): Field => [name, content.toString()]);
    if (!/^(GET|HEAD)$/i.test(method))
      return sendNextRequest(call, method, url, { body: formBody(fields) });
    return sendNextRequest(call, method, url, {
      changeUrl: (absolute) => appendQuery(absolute, encodeForm(fields)),
    });
  },
);
