// The API that the examples about logins, tokens, email and time talk to.
const express = require("express");
const jwt = require("jsonwebtoken");
const nodemailer = require("nodemailer");

const SECRET = "a secret for tests";
const tokenFor = (sub, expiresIn = "1h") => jwt.sign({ sub }, SECRET, { expiresIn });

function claimsOf(token) {
  try {
    return jwt.verify(token, SECRET);
  } catch {
    return undefined;
  }
}

function sendEmail(to, subject, text) {
  const transport = nodemailer.createTransport(process.env.SMTP_URL);
  return transport.sendMail({ from: "library@example.test", to, subject, text });
}

/** Responds with what `content` makes of the caller's claims, or with 403 if that is nothing. */
const guarded = (content) => (request, response) => {
  const { authorization, cookie } = request.headers;
  const claims = claimsOf((authorization ?? cookie)?.replace(/^Bearer |^session=/, ""));
  if (!claims) return response.sendStatus(401);
  const body = content(claims, request.params);
  return body ? response.json(body) : response.sendStatus(403);
};

function signIn({ body }, response) {
  if (body.csrf !== "k9") return response.redirect("/signin");
  response.cookie("session", tokenFor(body.name), { httpOnly: true }).redirect("/me");
}

async function sendLink({ body: { email } }, response) {
  if (email.startsWith("ada@")) {
    const link = `https://library.example.test/reset?token=${tokenFor(email, "30m")}`;
    await sendEmail(email, "Reset your password", `Open ${link}, or type the code 471100.`);
  }
  response.sendStatus(202);
}

module.exports = express()
  .use(express.json(), express.urlencoded())
  .post("/login", ({ body }, response) => response.json({ token: tokenFor(body.name) }))
  .post("/refresh", ({ body }, response) =>
    response.sendStatus(claimsOf(body.token)?.type === "refresh" ? 200 : 401),
  )
  .get("/signin", (_request, response) => response.send('<input name="csrf" value="k9">'))
  .post("/signin", signIn)
  .get(
    "/me",
    guarded(({ sub }) => ({ name: sub })),
  )
  .get(
    "/reports",
    guarded(({ role }) => role === "admin" && []),
  )
  .get(
    "/users/:name/loans",
    guarded(({ sub }, { name }) => sub === name && []),
  )
  .post("/forgot", sendLink)
  .get("/reset", ({ query }, response) =>
    response.sendStatus(query.code === "471100" || claimsOf(query.token) ? 200 : 410),
  )
  .post("/loans", (_request, response) =>
    response.status(201).json({ due: new Date(Date.now() + 14 * 86_400_000) }),
  );
