import { keepsContract } from "../client/response-checks";
import { Failure } from "../errors/failure";
import { findFile } from "../options/settings";
import { textArgument, type Matcher } from "./call";

export const toMatchOpenApi: Matcher = ({ received, suite, negated }, file) => {
  const response = received.asResponse();
  if (received.client === "fetch") {
    throw new Failure(
      "A fetch Response does not tell its method, and its body cannot be read at once. Pass a response from createApi(), axios or supertest.",
    );
  }
  const document =
    file === undefined
      ? suite.settings.openapi?.path
      : findFile(textArgument(file, "The document's path"), suite.settings);
  if (!document) throw new Failure('Name an OpenAPI document, or set the "openapi" option.');
  return keepsContract(response, document, suite, {
    knowsRequest: received.client === "ours",
    negated,
  });
};
