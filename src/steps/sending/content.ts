import type { DataTable } from "../../context/table";
import { filePart, textBody, textPart, typeByExtension, type Part } from "../../http/body";
import { stepsFor, withRows, withText } from "../define";
import { prepareFileBody } from "./send";

const { Given } = stepsFor("sending");

function partsOf(table: DataTable): Part[] {
  const fields = table.columns("name", "value");
  table.allowColumns("name", "value", "type", "filename");
  const rows = table.hashes();
  return fields.map((field, row) => {
    // An empty cell leaves its part as it would be without the column.
    const filename = rows[row]?.filename || undefined;
    const type = rows[row]?.type || (filename && typeByExtension(filename));
    return { ...textPart(field), filename, type };
  });
}

Given(
  "the following form parameters are set:",
  {
    origin: "imbo",
    table: "name-value",
    description: "Adds the rows to a URL-encoded form for the next request.",
    recommended: true,
    keywords: ["field", "urlencoded", "submit"],
    example: withRows(
      "the following form parameters are set:",
      ["name", "value"],
      ["city", "Oslo"],
    ),
  },
  ({ state, table }) => state.content.addToForm(table.columns("name", "value")),
);

Given(
  "the following multipart form parameters are set:",
  {
    origin: "imbo",
    table: "name-value",
    description:
      "Adds a part for each row to the next request. The columns `type` and `filename` are optional.",
    keywords: ["upload", "field", "form-data"],
    example: withRows(
      "the following multipart form parameters are set:",
      ["name", "value"],
      ["title", "Dawn"],
    ),
  },
  ({ state, table }) => partsOf(table).forEach((part) => state.content.addPart(part)),
);

Given(
  "I attach :path to the request as :partName",
  {
    origin: "imbo",
    description: "Adds a file, typed by its extension, to the next request as a multipart part.",
    recommended: true,
    keywords: ["upload", "file", "image", "multipart"],
    example: 'I attach "files/dawn.png" to the request as "photo"',
  },
  ({ state }, path, partName) => state.content.addPart(filePart(partName, state.file(path))),
);

Given(
  "the query parameter :name is :value",
  {
    origin: "imbo",
    namedBy: { value: "name" },
    description:
      "Adds a query parameter to the next request. In the Behat dialects, these replace the query in the path.",
    keywords: ["filter", "search", "page"],
    example: 'the query parameter "page" is 2',
  },
  ({ state }, name, value) => state.content.addToQuery(name, value),
);

Given(
  "the query parameter :name is:",
  {
    origin: "imbo",
    namedBy: { table: "name" },
    table: "list",
    description:
      "Adds a query parameter once for each row. The Behat dialects send `name[0]`, `name[1]`…",
    example: withRows('the query parameter "tag" is:', ["value"], ["oak"]),
  },
  ({ state, table }, name) => state.content.addToQuery(name, table.columns("value").flat()),
);

Given(
  "the following query parameters are set:",
  {
    origin: "imbo",
    table: "name-value",
    description: "Adds each row to the query of the next request, percent-encoded.",
    recommended: true,
    keywords: ["filter", "search", "page", "paging"],
    example: withRows("the following query parameters are set:", ["name", "value"], ["page", "2"]),
  },
  ({ state, table }) =>
    table
      .columns("name", "value")
      .forEach(([name, value]) => state.content.addToQuery(name, value)),
);

Given(
  "the request body is:",
  {
    origin: "imbo",
    docString: "required",
    description: "Sets the body of the next request, byte for byte, and no Content-Type.",
    example: withText("the request body is:", '{"name": "Ada"}'),
  },
  ({ state, docString }) => state.content.setBody(textBody(docString)),
);

Given(
  "the request body contains :path",
  {
    origin: "imbo",
    description: "Sets the body of the next request to a file, typed by its content.",
    keywords: ["upload"],
    example: 'the request body contains "files/order.json"',
  },
  ({ state }, path) => prepareFileBody(state, path),
);
