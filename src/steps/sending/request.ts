import { docStringJson } from "../../assertions/body";
import { jsonBody, textBody } from "../../http/body";
import { stepsFor, withText } from "../define";
import { sendRequest, prepareFileBody, prepareTypedBody } from "./send";

const { When } = stepsFor("sending");
const kinds = { path: "url", mimeType: "header" } as const;

When(
  "I request :path",
  {
    origin: "imbo",
    description:
      "Sends a GET. In the Behat dialects a form makes it a POST, and a leading `/` starts at the root of the host.",
    example: 'I request "/users/7"',
    kinds,
  },
  ({ state }, path) => sendRequest(state, path),
);

When(
  "I request :path using HTTP :method",
  {
    origin: "imbo",
    description: "Sends with that method. In `imbo1`, a form always makes it POST.",
    example: 'I request "/users/7" using HTTP DELETE',
    kinds,
  },
  ({ state }, path, method) => sendRequest(state, path, method),
);

When(
  "I request :path using HTTP :method with body:",
  {
    origin: "imbo",
    docString: "required",
    description: "Sets the body, byte for byte, and sends.",
    example: withText('I request "/notes" using HTTP POST with body:', "Water the ferns."),
    kinds,
  },
  ({ state, docString }, path, method) => {
    state.content.setBody(textBody(docString));
    return sendRequest(state, path, method);
  },
);

When(
  "I request :path using HTTP :method with JSON body:",
  {
    origin: "imbo",
    docString: "required",
    description: "Sends the doc string, which must be JSON, as `application/json`.",
    example: withText('I request "/users" using HTTP POST with JSON body:', '{"name": "Ada"}'),
    kinds,
  },
  ({ state, docString }, path, method) => {
    docStringJson(docString);
    prepareTypedBody(state, jsonBody(docString));
    return sendRequest(state, path, method);
  },
);

When(
  "I send :filePath to :path using HTTP :method",
  {
    origin: "imbo",
    description: "Sends a file as the whole body, typed by its content.",
    keywords: ["upload", "binary", "image"],
    example: 'I send "files/dawn.png" to "/photos" using HTTP POST',
    kinds,
  },
  ({ state }, filePath, path, method) => {
    prepareFileBody(state, filePath);
    return sendRequest(state, path, method);
  },
);

When(
  "I send :filePath as :mimeType to :path using HTTP :method",
  {
    origin: "imbo",
    description: "Sends a file as the whole body, with the given type.",
    keywords: ["upload", "binary"],
    example: 'I send "files/stock.csv" as "text/csv" to "/stock" using HTTP PUT',
    kinds,
  },
  ({ state }, filePath, mimeType, path, method) => {
    prepareFileBody(state, filePath, mimeType);
    return sendRequest(state, path, method);
  },
);
