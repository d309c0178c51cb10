// The engines that need a server, and the cases that wait for a lock.
import net from "node:net";
import { dump } from "../support/database-dump";
import { actions, closing, copiesOf, copyOf, engines, shop } from "../support/database-engines";
import {
  createDatabase,
  databasesLike,
  open,
  PASSWORD,
  runOnce,
  urlOf,
} from "../support/databases";
import { testEngine } from "../support/engine-cases";
import { ROOT } from "../support/project";

const DRIVERS = { postgres: "pg", mysql: "mysql2", mongodb: "mongodb" };

const failureOf = (url: string, root = ROOT) =>
  copiesOf(url, { root })
    .then((copies) => copies.copy())
    .then(
      () => "",
      (error: Error) => error.message,
    );

async function closedPort() {
  const server = net.createServer();
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as net.AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

describe.each(["postgres", "mysql", "mongodb"] as const)("%s", (engine) => {
  testEngine(engine);

  test("a missing driver says what to install", async () =>
    expect(await failureOf(urlOf(engine, "shop"), "/")).toContain(
      `npm install --save-dev ${DRIVERS[engine]}`,
    ));

  test("a server that is down says so, without the password", async () => {
    const message = await failureOf(
      urlOf(engine, "shop").replace(/@.*?\//, `@127.0.0.1:${await closedPort()}/`),
    );
    expect(message).toMatch(
      /^Cannot connect to \w+:\/\/shop@127.0.0.1:\d+\/shop: .*ECONNREFUSED.* Start the server/,
    );
    expect(message).not.toContain(PASSWORD);
  });

  test("a wrong password says so, without it", async () => {
    const message = await failureOf(urlOf(engine, "shop").replace(PASSWORD, "hunter2"));
    expect(message).toContain("Check the user and the password");
    expect(message).not.toContain("hunter2");
  });

  test("a user who may not create databases is told the grant", async () => {
    const { name } = await createDatabase(engine, shop(engine));
    expect(await failureOf(urlOf(engine, name, "limited"))).toMatch(
      /^The user "limited" may not create databases.+run: (ALTER ROLE "limited" CREATEDB|GRANT ALL ON|db.grantRolesToUser)/,
    );
  });

  test("nothing of a run is left on the server", async () => {
    const { source, copies } = await copyOf(engine);
    await copies.close();
    expect(await databasesLike(engine, source.name)).toEqual([source.name]);
  });

  test("the next run drops a kept copy, and leaves a database that has only the name of one", async () => {
    const { url, name } = await createDatabase(engine, shop(engine));
    const alike = [`${name}_behat_0000000`, `${name}_behat_0000000_1`];
    for (const each of alike)
      await (engine === "mongodb"
        ? runOnce(urlOf(engine, each), shop(engine))
        : runOnce(url, `create database ${each}`));
    const copies = await copiesOf(url);
    await copies.copy();
    await copies.close({ keep: true });
    await copiesOf(url).then((next) => next.close());
    expect(await databasesLike(engine, name)).toEqual([name, ...alike]);
  });
});

describe.each(["postgres", "mysql"] as const)("%s", (engine) => {
  test("a source that does not exist points at setup", async () =>
    expect(await failureOf(urlOf(engine, "shop_missing"))).toMatch(
      /does not exist.+database\.setup/,
    ));

  test("a transaction that is open in the source holds up no copy, and is not in it", async () => {
    const { url } = await createDatabase(engine, shop(engine));
    await (await closing(open(url))).run("begin; update users set email = 'open'");
    const copy = await (await copiesOf(url)).copy();
    expect(await dump(copy.url)).toEqual(await dump(url));
  });
});

test.each(["postgres", "mongodb"] as const)(
  "%s knows that nobody else has connected",
  async (engine) => {
    const copies = await copiesOf((await createDatabase(engine, shop(engine))).url);
    const database = await closing(engines.connect(await copies.copy()));
    await database.takeBaseline();
    await database.reset("file");
    expect(await database.othersConnected()).toBe(false);
  },
);

test("a reset behind an open transaction fails with that cause, and works once it has ended", async () => {
  // The three wait at the same time.
  const cases = (["postgres", "mysql", "sqlite"] as const).map(async (engine) => {
    const { api, database, rows } = await copyOf(engine);
    await api.run(`begin; ${actions(engine).add("grace")}`);
    await expect(database.reset("file")).rejects.toThrow(
      "The database cannot be reset. Another connection has kept a transaction open for 5 seconds.",
    );
    await api.run("commit");
    await database.reset("file");
    expect(await rows("users")).toHaveLength(1);
  });
  await Promise.all(cases);
});

test("a server that never answers is an error", async () => {
  const sockets: net.Socket[] = [];
  const server = net.createServer((socket) => sockets.push(socket.on("error", () => {})));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as net.AddressInfo;
  const urls = Object.keys(DRIVERS).map(
    (engine) => `${engine}://shop:hunter2@127.0.0.1:${port}/shop`,
  );
  const messages = await Promise.all(urls.map((url) => failureOf(url)));
  for (const socket of sockets) socket.destroy();
  server.close();
  for (const message of messages)
    expect(message).toMatch(/^Cannot connect to \w+:\/\/shop@.+ Start the server/);
});
