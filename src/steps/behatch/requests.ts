import { REST_DIALECTS } from "../../context/dialects";
import { sendRest } from "../../context/sending";
import { exactPattern } from "../../dsl/patterns";
import { filePart, formBody, multipartBody, textPart } from "../../http/body";
import { encodeForm } from "../../http/form";
import { appendQuery } from "../../http/url";
import { vocabulary, withRows, withText } from "../vocabulary";
import { sendPlain, sendWithBody } from "../webapi/sending";

const { Given, When } = vocabulary("Behatch and Mink");
const kinds = { url: "url" } as const;

Given(
  "I add :name header equal to :value",
  {
    description: "Sets a header for the next request only.",
    example: 'I add "Accept" header equal to "application/ld+json"',
    kinds: { value: "header" },
  },
  ({ state }, name, value) => state.headers.setForNextRequest(name, value),
);

When(
  "I send a :method request to :url",
  {
    description:
      "As WebApi's sentence, with any quotes. In `behatch`, a doc string under it is the body.",
    example: "I send a 'GET' request to '/users/7'",
    kinds,
    optionalDocString: true,
  },
  sendPlain,
);

When(
  "I send a :method request to :url with body:",
  {
    description: "As WebApi's sentence, with any quotes.",
    example: withText("I send a 'PUT' request to '/notes/1' with body:", "Water the ferns."),
    kinds,
  },
  sendWithBody,
);

When(
  "I send a :method request to :url with parameters:",
  {
    description:
      "Sends a URL-encoded form, or for GET a query. A value written as `@path` uploads that file.",
    example: withRows(
      'I send a "POST" request to "/users" with parameters:',
      ["key", "value"],
      ["name", "Ada"],
    ),
    kinds,
  },
  (context, method, url) => {
    // Only an @ that the author wrote names a file: a template value must not upload one.
    const written = context.writtenTable.columns("value").flat();
    const rows = context.table
      .columns("key", "value")
      .map(([name, value], row) => ({ name, value, isFile: written[row]?.startsWith("@") }));
    const unique = [...new Map(rows.map((row) => [row.name, row])).values()];
    const fields = unique
      .filter(({ isFile }) => !isFile)
      .map(({ name, value }) => [name, value] as const);
    const files = unique
      .filter(({ isFile }) => isFile)
      .map(({ name, value }) => filePart(name, context.state.file(value.slice(1))));
    if (files.length > 0)
      return sendRest(context, method, url, {
        body: multipartBody([...fields.map(textPart), ...files]),
      });
    return sendRest(
      context,
      method,
      url,
      /^(GET|HEAD)$/i.test(method)
        ? { amendUrl: (absolute) => appendQuery(absolute, encodeForm(fields)) }
        : { body: formBody(fields) },
    );
  },
);

for (const verb of ["am on", "go to"]) {
  When(
    exactPattern(`(I )${verb} "url"`),
    {
      description: "A GET that keeps cookies and follows redirects.",
      example: `I ${verb} "/docs"`,
      kinds,
    },
    (context, url) =>
      sendRest(context, "GET", url, { style: { ...REST_DIALECTS.behatch, followRedirects: true } }),
  );
}
