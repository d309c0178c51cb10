import { docStringJson } from "../../assertions/body";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { HeaderList } from "../../http/headers";
import type { HttpRequest } from "../../http/messages";
import { isObject, kindOf } from "../../json/value";
import { tokenSession } from "../../logins/sessions";
import { repeat, repeatableRequest, verifyRefused } from "../../steps/authentication/repeat";
import { optionRenderer } from "../../steps/authentication/users";
import { stepsFor, withText } from "../../steps/define";
import { withTextSubject } from "./claims";
import { requireSigner } from "./require-signer";
import type { Flaw, Signer } from "./signer";

const { Given, Then } = stepsFor("authentication");

const FLAWS: Flaw[] = ["expired", "signed with another key", "unsigned"];
/** A header starts with `{"`, which is `ey` in Base64. */
const JWT = /ey[\w-]+\.ey?[\w-]+\.[\w-]+/g;

function signDocString({ state, docString, writtenDocString }: StepCall): Promise<string> {
  const signer = requireSigner(state.suite);
  const claims = docStringJson(docString);
  if (!isObject(claims))
    throw new Failure(`The claims must be a JSON object, but the doc string is ${kindOf(claims)}.`);
  const isSubjectFilledIn = /"sub"\s*:\s*\{\{/.test(writtenDocString);
  return signer.sign(
    isSubjectFilledIn ? withTextSubject(claims) : claims,
    optionRenderer(state.variables),
  );
}

Given(
  "I am using a token with the claims:",
  {
    origin: "behat-api-jest",
    needs: "tokens",
    docString: "required",
    description:
      "Signs the doc string's JSON with the key of the `tokens` option, and authenticates with that token.",
    keywords: ["jwt", "login", "sign", "expired", "role"],
    example: withText("I am using a token with the claims:", '{"sub": "ada", "role": "admin"}'),
  },
  async (call) => {
    const { authentication, suite } = call.state;
    authentication.useToken(tokenSession(suite, await signDocString(call)));
  },
);

Given(
  "I remember a token as :name with the claims:",
  {
    origin: "behat-api-jest",
    needs: "tokens",
    docString: "required",
    description: "Signs such a token and keeps it as a variable, for a body or a URL.",
    keywords: ["jwt", "sign", "refresh", "reset"],
    example: withText('I remember a token as "refresh" with the claims:', '{"type": "refresh"}'),
  },
  async (call, name) =>
    call.state.variables.set(name, { json: await signDocString(call), form: "text" }),
);

async function signedTokensIn(requests: HttpRequest[], signer: Signer): Promise<string[]> {
  const texts = requests.flatMap(({ url, headers }) => [url, ...headers.lines.flat()]);
  const signed: string[] = [];
  for (const token of new Set(texts.join(" ").match(JWT)))
    if (await signer.hasSigned(token)) signed.push(token);
  if (signed.length > 0) return signed;
  throw new Failure(
    'The latest request carried no token that is signed with the key of the "tokens" option, so there is none to make invalid.',
  );
}

function replacingTokens(request: HttpRequest, replacements: Map<string, string>): HttpRequest {
  const replace = (text: string): string =>
    text.replace(JWT, (token) => replacements.get(token) ?? token);
  const lines = request.headers.lines.map(([name, value]) => [name, replace(value)] as const);
  return { ...request, url: replace(request.url), headers: new HeaderList(lines) };
}

Then(
  "the same request should be refused with an invalid token",
  {
    origin: "behat-api-jest",
    needs: "tokens",
    description:
      "Repeats the latest request, a GET or HEAD that succeeded, three times: with its signed token expired, signed with another key, and unsigned. Each needs 401 or 403.",
    keywords: ["jwt", "forged", "expired", "signature", "security", "unauthorized"],
    example: "the same request should be refused with an invalid token",
  },
  async ({ state }) => {
    const { suite, authentication } = state;
    const signer = requireSigner(suite);
    const latest = repeatableRequest(state);
    const tokens = await signedTokensIn([latest.request, latest.exchange.request], signer);
    for (const flaw of FLAWS) {
      const spoilt = new Map<string, string>();
      for (const token of tokens) spoilt.set(token, await signer.spoil(token, flaw));
      for (const token of spoilt.values()) suite.secrets.note(token);
      const response = await repeat(state, latest, (request) =>
        replacingTokens(
          latest.sending.cookies ? authentication.cookies.addTo(request) : request,
          spoilt,
        ),
      );
      verifyRefused(response, `for a token that is ${flaw},`, [401, 403]);
    }
  },
);
