// Jest must exit by itself, and say what happened, whatever the app or a worker does at the end.
import { feature, project, steps } from "../support/project";

const SERVES = 'module.exports = (request, response) => response.end("{}");';
const ONE = feature({ a: 'When I request "/"' });

async function runInBand(app: string, files = {}, options = {}) {
  const suite = project(
    { "app.js": app, "a.feature": ONE, ...files },
    { app: "app.js", ...options },
  );
  const { child, seen, ended } = suite.startJest(["-i"]);
  // A run that hangs is ended here, so that it fails with its output. A loaded machine may be slow
  // to exit, so Jest's warning alone is not a hang.
  let timer: NodeJS.Timeout | undefined;
  child.stderr.on("data", () => {
    if (seen.stderr.includes("did not exit")) timer ??= setTimeout(() => child.kill(), 30_000);
  });
  return ended.finally(() => clearTimeout(timer));
}

test("an app that fails to start, with a watcher open and a client that keeps trying", async () => {
  const { code, stderr } = await runInBand(`const net = require("node:net");
    module.exports = async () => {
      require("node:fs").watch(__dirname);
      const database = net.createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
      await require("node:events").once(database, "listening");
      const { port } = database.address();
      const connect = () =>
        net.connect(port, "127.0.0.1").on("error", () => {}).on("close", () => setTimeout(connect, 50));
      connect();
      process.exit(1);
    };`);
  expect(stderr).toContain("did not start");
  expect(code).toBe(1);
});

test("an app that listens as it is imported frees its port for the next file", async () => {
  const app = `${SERVES}
    const fs = require("node:fs");
    const port = fs.existsSync("port") ? Number(fs.readFileSync("port", "utf8")) : 0;
    const server = require("node:http").createServer(module.exports);
    server.listen(port, "127.0.0.1", () => fs.writeFileSync("port", String(server.address().port)));`;
  const { code, stderr } = await runInBand(app, { "b.feature": ONE }, { isolate: true });
  expect(stderr).toContain("Tests:       2 passed");
  expect(code).toBe(0);
});

test("an app that starts a job with a request, and never stops it", async () => {
  const { code } = await runInBand(`const poll = () => setTimeout(poll, 20);
    module.exports = (request, response) => response.end(String(poll()));`);
  expect(code).toBe(0);
});

test("an app that leaves a thread, a child process and a UDP socket open", async () => {
  const app = `${SERVES}
    new (require("node:worker_threads").Worker)("setInterval(() => {}, 1000)", { eval: true });
    require("node:child_process").fork("child.js").on("message", () => {});
    require("node:dgram").createSocket("udp4").bind(0, "127.0.0.1");`;
  const { code } = await runInBand(app, { "child.js": 'process.on("message", () => {});' });
  expect(code).toBe(0);
});

test("a worker that dies while its shared sandbox closes fails its last file", async () => {
  const files = {
    "a.feature": feature({ a: "Given it passes" }),
    "b.feature": feature({ b: "Given it passes" }),
    "features/steps/a.js": steps('Given("it passes", () => {}); afterAll(() => process.exit(3));'),
  };
  const suite = project(files, { isolate: false, parallel: true });
  const { code, stderr } = await suite.startJest(["-w", "2"]).ended;
  expect(stderr).toContain("ended while its sandbox was closing");
  expect(code).toBe(1);
});
