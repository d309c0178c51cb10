// GET, POST, PATCH and DELETE on /TABLE?column=value. Before the table, /refused writes and still
// gives 403, /undone takes its write back, and /later writes after it has responded.
const http = require("node:http");
const { text } = require("node:stream/consumers");
const clients = require("./clients");

module.exports = async () => {
  const url = process.env.DATABASE_URL;
  const client = await clients[/^\w+/.exec(url)[0]](url);

  async function respond(request, response) {
    const { pathname, searchParams } = new URL(request.url, "http://api");
    const [table, mode] = pathname.split("/").reverse();
    const filter = Object.fromEntries(searchParams);
    const row = JSON.parse((await text(request)) || "{}");
    const work = {
      GET: () => client.find(table, filter),
      POST: () => client[mode === "undone" ? "insertAndUndo" : "insert"](table, row),
      PATCH: () => client.update(table, row, filter),
      DELETE: () => client.remove(table, filter),
    }[request.method];
    const result = mode === "later" ? void setTimeout(work, 100) : await work();
    response.writeHead(mode === "refused" ? 403 : 200, { "Content-Type": "application/json" });
    response.end(JSON.stringify(request.method === "GET" ? result : {}));
  }

  const listener = (request, response) =>
    respond(request, response).catch((error) => response.writeHead(500).end(error.message));
  return http.createServer(listener).on("close", client.close);
};
