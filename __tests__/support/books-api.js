// The API that the examples in the docs talk to.
const express = require("express");

const books = new Map();
let lastId = 0;

const app = express()
  .use(express.json())
  .get("/health", (_request, response) => response.json({}))
  .post("/login", ({ body }, response) =>
    body.password === "open sesame"
      ? response.json({ token: "a-long-token" })
      : response.sendStatus(401),
  )
  .get("/books", (_request, response) => response.json([...books.values()]))
  .post("/books", ({ body }, response) => {
    books.set(++lastId, { id: lastId, ...body });
    response.status(201).location(`/books/${lastId}`).json(books.get(lastId));
  })
  .get("/books/:id", ({ params }, response) => response.json(books.get(Number(params.id))))
  .delete("/books/:id", ({ params }, response) =>
    response.sendStatus(books.delete(Number(params.id)) ? 204 : 404),
  );

if (require.main === module) app.listen(process.env.PORT, "127.0.0.1");
module.exports = app;
