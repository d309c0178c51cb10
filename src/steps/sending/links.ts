import { existingHeader } from "../../assertions/headers";
import { exactPattern } from "../../dsl/patterns";
import { stepsFor } from "../define";
import { sendRest } from "./send";

const { When } = stepsFor("sending");

When(
  exactPattern("(the )I follow the link in the Location response header"),
  {
    origin: "WebApi",
    description:
      "Gets the Location as if it were written in a step, so a path stays below the base path.",
    example: "I follow the link in the Location response header",
  },
  (call) => sendRest(call, "GET", existingHeader(call.response.headers, "Location").text),
);

for (const verb of ["am on", "go to"]) {
  When(
    exactPattern(`(I )${verb} "url"`),
    {
      origin: "Mink",
      description: "A GET that keeps cookies and follows redirects.",
      example: `I ${verb} "/docs"`,
      kinds: { url: "url" },
    },
    (call, url) => sendRest(call, "GET", url, { style: call.state.dialect.browseStyle }),
  );
}
