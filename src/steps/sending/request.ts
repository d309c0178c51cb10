import { docStringJson } from "../../assertions/body";
import { JSON_TYPE, textBody } from "../../http/body";
import { stepsFor, withText } from "../define";
import { sendImbo, setFileBody } from "./send";

const { When } = stepsFor("sending");
const kinds = { path: "url", mimeType: "header" } as const;

When(
  "I request :path",
  {
    origin: "imbo",
    description:
      "Sends a GET, or a POST if a form is set. A leading `/` starts at the root of the host.",
    example: 'I request "/users/7"',
    kinds,
  },
  ({ state }, path) => sendImbo(state, path),
);

When(
  "I request :path using HTTP :method",
  {
    origin: "imbo",
    description: "Sends with that method. In `imbo1`, a form always makes it POST.",
    example: 'I request "/users/7" using HTTP DELETE',
    kinds,
  },
  ({ state }, path, method) => sendImbo(state, path, method),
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
    return sendImbo(state, path, method);
  },
);

When(
  "I request :path using HTTP :method with JSON body:",
  {
    origin: "imbo",
    docString: "required",
    description: "The same, as `application/json`. The doc string must be JSON.",
    example: withText('I request "/users" using HTTP POST with JSON body:', '{"name": "Ada"}'),
    kinds,
  },
  ({ state, docString }, path, method) => {
    docStringJson(docString);
    state.content.setBody(textBody(docString));
    state.headers.set("Content-Type", JSON_TYPE);
    return sendImbo(state, path, method);
  },
);

When(
  "I send :filePath to :path using HTTP :method",
  {
    origin: "imbo",
    description: "Sends a file as the body, typed by its content.",
    example: 'I send "files/dawn.png" to "/photos" using HTTP POST',
    kinds,
  },
  ({ state }, filePath, path, method) => {
    setFileBody(state, filePath);
    return sendImbo(state, path, method);
  },
);

When(
  "I send :filePath as :mimeType to :path using HTTP :method",
  {
    origin: "imbo",
    description: "The same, with the given type.",
    example: 'I send "files/stock.csv" as "text/csv" to "/stock" using HTTP PUT',
    kinds,
  },
  ({ state }, filePath, mimeType, path, method) => {
    setFileBody(state, filePath, mimeType);
    return sendImbo(state, path, method);
  },
);
