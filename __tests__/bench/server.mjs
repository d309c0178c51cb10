// The API of the benchmark. A path starts with the milliseconds to wait: /20/items/7.
import { createServer } from "node:http";

const item = (id) => ({
  id,
  name: `item ${id}`,
  tags: ["oak", "ash"],
  owner: { id: id % 100, active: true },
});
const lists = new Map();

function list(size) {
  if (!lists.has(size))
    lists.set(
      size,
      JSON.stringify(
        Array.from({ length: size }, (_, id) => ({ ...item(id), note: "x".repeat(405) })),
      ),
    );
  return lists.get(size);
}

const server = createServer((request, response) => {
  const [, delay, resource, id] = request.url.split("/");
  const chunks = [];
  request.on("data", (chunk) => chunks.push(chunk));
  request.on("end", () => {
    const isPost = request.method === "POST";
    const body =
      resource === "list"
        ? list(Number(id))
        : JSON.stringify(
            isPost ? { ...item(1), ...JSON.parse(Buffer.concat(chunks)) } : item(Number(id)),
          );
    const answer = () =>
      response.writeHead(isPost ? 201 : 200, { "Content-Type": "application/json" }).end(body);
    if (delay === "0") answer();
    else setTimeout(answer, Number(delay));
  });
});
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
