// An API for the `server` option that starts processes of its own, and the search for those left.
import fs from "node:fs";
import type { Project } from "./project";

/** It starts a child in its own group and one that leaves the group. None of the three heeds SIGTERM if told so. */
export const API = `const { spawn } = require("node:child_process");
const fs = require("node:fs");
const stubborn = process.argv.includes("stubborn") ? 'process.on("SIGTERM", () => {});' : "";
eval(stubborn);
const children = [false, true].map((detached) => spawn(process.execPath, ["-e", stubborn + "setTimeout(() => {}, 120000)"], { detached, stdio: "ignore" }));
fs.appendFileSync("pids", [process, ...children].map(({ pid }) => pid + "\\n").join(""));
let probes = 0;
require("node:http").createServer((request, response) => {
  fs.appendFileSync("requests", process.env.JEST_WORKER_ID + " " + process.env.PORT + " " + request.url + "\\n");
  if (request.url === "/die") { console.error("out of memory"); process.exit(3); }
  if (request.url !== "/hang") response.writeHead(request.url === "/health" && ++probes < 3 ? 503 : 200).end();
}).listen(process.env.PORT, "127.0.0.1");`;

export function survivors(suite: Project) {
  const pids = suite.read("pids").trim().split("\n");
  expect(pids.length).toBeGreaterThanOrEqual(3);
  return pids.filter((pid) => {
    try {
      process.kill(Number(pid), 0);
      // A zombie has ended, and only waits for someone to notice.
      return (
        process.platform !== "linux" || !/\) Z/.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"))
      );
    } catch {
      return false;
    }
  });
}
