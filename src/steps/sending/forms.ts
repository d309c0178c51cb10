import { exactPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import { filePart, formBody, multipartBody, textPart } from "../../http/body";
import { encodeForm, readPhpForm } from "../../http/form";
import { appendQuery } from "../../http/url";
import { trimAscii } from "../../text/words";
import { stepsFor, withRows, withText } from "../define";
import { sendRest } from "./send";

const { When } = stepsFor("sending");

When(
  exactPattern('(I )send a METHOD request to "url" with form data:'),
  {
    origin: "WebApi",
    docString: "required",
    description:
      "Joins the lines with `&`, reads them as PHP reads a query, and sends them as a URL-encoded form.",
    example: withText('I send a POST request to "/users" with form data:', "name=Ada\ntags[]=oak"),
    kinds: { url: "url", docString: "form" },
  },
  (call, method, url) =>
    sendRest(call, method, url, {
      body: formBody(readPhpForm(trimAscii(call.docString).replaceAll("\n", "&"))),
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
    const [names = [], values] = call.table.raw();
    if (!values) throw new Failure("The table needs a row of names and a row of values.");
    const fields = [...new Map(names.map((name, column) => [name, values[column] ?? ""]))];
    const files = fields
      .filter(([name]) => name === "filePath")
      .map(([, path]) => filePart("uploadedFile", call.state.file(path)));
    return sendRest(call, method, url, {
      body: multipartBody([
        ...fields.filter(([name]) => name !== "filePath").map(textPart),
        ...files,
      ]),
    });
  },
);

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
    // Only an @ that the author wrote names a file: a template value must not upload one.
    const written = call.writtenTable.columns("value").flat();
    const rows = call.table
      .columns("key", "value")
      .map(([name, value], row) => ({ name, value, isFile: written[row]?.startsWith("@") }));
    const unique = [...new Map(rows.map((row) => [row.name, row])).values()];
    const fields = unique
      .filter(({ isFile }) => !isFile)
      .map(({ name, value }) => [name, value] as const);
    const files = unique
      .filter(({ isFile }) => isFile)
      .map(({ name, value }) => filePart(name, call.state.file(value.slice(1))));
    if (files.length > 0)
      return sendRest(call, method, url, {
        body: multipartBody([...fields.map(textPart), ...files]),
      });
    return sendRest(
      call,
      method,
      url,
      /^(GET|HEAD)$/i.test(method)
        ? { amendUrl: (absolute) => appendQuery(absolute, encodeForm(fields)) }
        : { body: formBody(fields) },
    );
  },
);
