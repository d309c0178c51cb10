import { filePart, textBody, textPart } from "../../http/body";
import { stepsFor, withRows, withText } from "../define";
import { setFileBody } from "./send";

const { Given } = stepsFor("sending");

Given(
  "the following form parameters are set:",
  {
    origin: "imbo",
    table: "name-value",
    description: "Adds to a URL-encoded form, which makes the default method POST.",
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
    description: "Adds one text part for each row.",
    example: withRows(
      "the following multipart form parameters are set:",
      ["name", "value"],
      ["title", "Dawn"],
    ),
  },
  ({ state, table }) =>
    table.columns("name", "value").forEach((field) => state.content.addPart(textPart(field))),
);

Given(
  "I attach :path to the request as :partName",
  {
    origin: "imbo",
    description: "Adds a file part, typed by its extension.",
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
      "Sets a query parameter. Once one is set, the query written in the path is dropped.",
    example: 'the query parameter "page" is 2',
  },
  ({ state }, name, value) => state.content.setQuery(name, value),
);

Given(
  "the query parameter :name is:",
  {
    origin: "imbo",
    namedBy: { table: "name" },
    table: "list",
    description: "Sets a list, sent as `name[0]`, `name[1]`…",
    example: withRows('the query parameter "tag" is:', ["value"], ["oak"]),
  },
  ({ state, table }, name) => state.content.setQuery(name, table.columns("value").flat()),
);

Given(
  "the following query parameters are set:",
  {
    origin: "imbo",
    table: "name-value",
    description: "Sets each row in turn.",
    example: withRows("the following query parameters are set:", ["name", "value"], ["page", "2"]),
  },
  ({ state, table }) =>
    table.columns("name", "value").forEach(([name, value]) => state.content.setQuery(name, value)),
);

Given(
  "the request body is:",
  {
    origin: "imbo",
    docString: "required",
    description: "Sets the body, byte for byte, and no Content-Type.",
    example: withText("the request body is:", '{"name": "Ada"}'),
  },
  ({ state, docString }) => state.content.setBody(textBody(docString)),
);

Given(
  "the request body contains :path",
  {
    origin: "imbo",
    description: "Sets the body to a file, and the Content-Type to what its content looks like.",
    example: 'the request body contains "files/order.json"',
  },
  ({ state }, path) => setFileBody(state, path),
);
