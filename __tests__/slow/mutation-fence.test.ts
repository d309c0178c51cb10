// A mutant must not reach what its own process has not made. Here that is this test's file, server
// and child.
import { exec, Project, ROOT, start, temporaryFolder } from "../support/project";
import { serve } from "../support/servers";

async function behindFence(code: string, cwd = temporaryFolder()) {
  const fence = JSON.stringify(`${ROOT}/__tests__/mutation/fence.cjs`);
  return (
    await exec(
      process.execPath,
      ["-e", `process.on("exit", require(${fence}).cleanUp); ${code}`],
      cwd,
    )
  ).output;
}

test.each([
  'fs.rmSync("a")',
  'fs.promises.unlink("a")',
  'fs.writeFileSync("a", "")',
  'fs.openSync("a", "w")',
  'fs.renameSync("a", os.tmpdir() + "/a")',
  'fs.symlinkSync(process.cwd(), os.tmpdir() + "/link"); fs.rmSync(os.tmpdir() + "/link/a")',
])("%s leaves another's file alone", async (code) => {
  const folder = new Project(temporaryFolder()).write({ a: "kept" });
  expect(await behindFence(code, folder.root)).toContain("does not allow a change to");
  expect(folder.read("a")).toBe("kept");
});

test("another's server gets no request", async () => {
  const { baseUri, requests } = await serve();
  expect(await behindFence(`http.get("${baseUri}")`)).toContain("does not allow a connection");
  expect(requests).toEqual([]);
});

test("another's process gets no signal", async () => {
  const { child } = start(process.execPath, ["-e", "process.stdin.resume()"], ROOT);
  const output = await behindFence(`process.kill(${child.pid})`).finally(() => child.stdin.end());
  expect(output).toContain("does not allow a signal");
});

test("a server without a host listens on loopback", async () => {
  const code =
    "const server = net.createServer().listen(0); console.log(server.address().address); server.close();";
  expect(await behindFence(code)).toBe("127.0.0.1\n");
});
