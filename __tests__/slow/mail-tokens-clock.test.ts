// Email, signed tokens and the clock together, in several workers.
import { feature, project } from "../support/project";

/** Trusts the issuer, and writes to the token's subject through a pooled connection. */
const APP = `const jwt = require("jsonwebtoken");
  const transport = require("nodemailer").createTransport(process.env.SMTP_URL + "?pool=true");
  module.exports = async ({ method, headers }, response) => {
    const { keys } = await (await fetch(process.env.ISSUER + "/.well-known/jwks.json")).json();
    try {
      const key = require("crypto").createPublicKey({ key: keys[0], format: "jwk" });
      const { sub } = jwt.verify(headers.authorization.slice(7), key, { issuer: process.env.ISSUER });
      if (method === "POST") await transport.sendMail({ from: "a@a.test", to: sub, text: "in " + new Date().getFullYear() });
      response.end();
    } catch {
      response.writeHead(401).end();
    }
  };`;
const SERVER = 'require("http").createServer(require("./app")).listen(process.env.PORT);';
const YEARS = [2001, 2002, 2003, 2004];

function features(setsTime: boolean) {
  const steps = (year: number) => `${setsTime ? `* the time is "${year}-06-01"` : ""}
    * a variable "who" with value "${year}@example.test"
    * I am logged in as "anyone"
    * I send a POST request to "/"
    * an email should have been sent to "{{ who }}"
    * the email should contain "in {{ $now|date('Y') }}"
    * 1 email should have been sent
    * I send a GET request to "/"
    * the same request should be refused with an invalid token`;
  return Object.fromEntries(
    YEARS.map((year) => [`${year}.feature`, feature({ a: steps(year), b: steps(year) })]),
  );
}

test.each([
  ["app", { app: "app.js" }],
  ["app, with a sandbox for each file", { app: "app.js", isolate: true }],
  ["one server", { server: { command: "node server.js" }, isolate: true }],
  ["a server for each worker", { server: { command: "node server.js", perWorker: true } }],
])("scenarios stay apart with %s", (_, api) =>
  project(
    { "app.js": APP, "server.js": SERVER, ...features("app" in api) },
    {
      ...api,
      dialect: "strict",
      mail: {},
      tokens: { issuer: { env: "ISSUER" }, algorithm: "ES256" },
      users: { anyone: { claims: { sub: "{{ who }}" } } },
    },
  )
    .link("jsonwebtoken", "nodemailer")
    .passes(8, ["-w", "2"]),
);
