// The API that the examples in the docs talk to.
const express = require("express");

const PAGE_SIZE = 2;
const books = new Map();
const listeners = new Set();
const polls = new Map();
let lastId = 0;

function logIn({ body }, response) {
  if (body.password !== "open sesame") return response.sendStatus(401);
  response.json({ token: `token-of-${body.username ?? body.email.split("@")[0]}` });
}

function listBooks({ query }, response) {
  const all = [...books.values()].filter(({ author }) => !query.author || author === query.author);
  if (query.sort) all.sort((a, b) => (a[query.sort] < b[query.sort] ? -1 : 1));
  if (!query.page) return response.json(all);
  const page = Number(query.page);
  const next = `/books?${new URLSearchParams({ ...query, page: page + 1 })}`;
  response.json({ items: all.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE), next });
}

async function addBook({ body }, response) {
  if (!body.title) return response.status(422).json({ errors: ["title is missing"] });
  const book = { id: ++lastId, ...body };
  books.set(book.id, book);
  for (const listener of listeners)
    listener.write(`event: added\ndata: ${JSON.stringify(book)}\n\n`);
  response.status(201).location(`/books/${book.id}`).json(book);
  if (body.notify) {
    const headers = { "Content-Type": "application/json" };
    await fetch(body.notify, { method: "POST", headers, body: JSON.stringify(book) });
  }
}

async function price({ params }, response) {
  const answer = await fetch(`${process.env.RATES_URL}/rates/${params.currency}`).catch(
    () => undefined,
  );
  if (!answer?.ok) return response.sendStatus(503);
  response.json({ price: 2 * (await answer.json()).rate });
}

function loans({ params, headers }, response) {
  if (!headers.authorization) return response.sendStatus(401);
  if (headers.authorization !== `Bearer token-of-${params.name}`) return response.sendStatus(403);
  response.json([]);
}

function exportState({ params }, response) {
  polls.set(params.id, (polls.get(params.id) ?? 0) + 1);
  response.json({ state: polls.get(params.id) > 2 ? "done" : "queued" });
}

function summarise(_request, response) {
  response.type("text/event-stream").write('data: {"text": "A square"}\n\n');
  response.end("event: done\ndata: {}\n\n");
}

function chat(socket, { headers }) {
  socket.on("message", (bytes) => {
    if (!headers.authorization) return socket.close(1008);
    socket.send(JSON.stringify({ said: JSON.parse(bytes).say }));
  });
}

const app = express()
  .use(express.json())
  .get("/health", (_request, response) => response.json({}))
  .post("/login", logIn)
  .get("/books", listBooks)
  .post("/books", addBook)
  .get("/books/:id", ({ params }, response) =>
    books.has(Number(params.id))
      ? response.json(books.get(Number(params.id)))
      : response.sendStatus(404),
  )
  .delete("/books/:id", ({ params }, response) =>
    response.sendStatus(books.delete(Number(params.id)) ? 204 : 404),
  )
  .post("/imports", express.text({ type: "multipart/*" }), ({ body }, response) =>
    response.status(201).json({ filename: /filename="(.*)"/.exec(body)[1] }),
  )
  .post("/exports", (_request, response) =>
    response.status(202).location(`/exports/${++lastId}`).json({}),
  )
  .get("/exports/:id", exportState)
  .get("/prices/:currency", price)
  .get("/me", (request, response) => require("./accounts-api")(request, response))
  .get("/users/:name/loans", loans)
  .post("/summaries", summarise)
  .get("/events", (_request, response) => {
    listeners.add(response.on("close", () => listeners.delete(response)));
    response.type("text/event-stream").flushHeaders();
  });

if (require.main === module) {
  const server = app.listen(process.env.PORT, "127.0.0.1");
  new (require("ws").WebSocketServer)({ server }).on("connection", chat);
}
module.exports = app;
