// Verifies tokens with jsonwebtoken. Each path but /me leaves out one check.
const jwt = require("jsonwebtoken");

const SECRET = "the-secret-of-the-conformance-cases";
const verify = (token, options) =>
  jwt.verify(token, SECRET, { clockTimestamp: Date.now() / 1000, ...options });
const READERS = {
  "/me": (token) => verify(token, { issuer: "shop" }),
  "/any-time": (token) => verify(token, { ignoreExpiration: true }),
  "/any-key": (token) => (jwt.decode(token).exp * 1000 > Date.now() ? {} : undefined),
  "/unsigned-too": (token) => (token.endsWith(".") ? {} : verify(token)),
  "/open": () => ({}),
  "/now": () => ({ now: new Date() }),
};

module.exports = (request, response) => {
  const { pathname, searchParams } = new URL(request.url, "http://app");
  let claims;
  try {
    claims = READERS[pathname](searchParams.get("t") ?? request.headers.authorization?.slice(7));
  } catch (error) {
    response.setHeader("X-Reason", error.message);
  }
  const refusal = Number(searchParams.get("refusal") ?? 401);
  response.writeHead(claims ? 200 : refusal, { "Content-Type": "application/json" });
  response.end(JSON.stringify(claims ?? {}));
};
