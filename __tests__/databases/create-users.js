// Gives each server two users who are no administrators: `shop`, who may create databases, and
// `limited`, who may not.
const { adminUrl, PASSWORD } = require("../support/databases");

async function postgres() {
  const client = new (require("pg").Client)(`${adminUrl("postgres")}/postgres`);
  await client.connect();
  for (const [name, rights] of Object.entries({ shop: "createdb", limited: "" }))
    await client.query(`do $$ begin create role ${name} login ${rights} password '${PASSWORD}';
      exception when duplicate_object then null; end $$`);
  await client.end();
}

async function mysql() {
  const uri = adminUrl("mysql");
  const client = await require("mysql2/promise").createConnection({
    uri,
    multipleStatements: true,
    allowPublicKeyRetrieval: true,
  });
  await client.query(`
    create user if not exists shop identified by '${PASSWORD}', limited identified by '${PASSWORD}';
    grant all on \`shop%\`.* to shop;
    set global log_bin_trust_function_creators = 1`);
  await client.end();
}

async function mongodb() {
  const client = new (require("mongodb").MongoClient)(adminUrl("mongodb"));
  const users = { shop: ["readWriteAnyDatabase", "dbAdminAnyDatabase"], limited: [] };
  const admin = client.db("admin");
  for (const [name, roles] of Object.entries(users))
    if ((await admin.command({ usersInfo: name })).users.length === 0)
      await admin.command({ createUser: name, pwd: PASSWORD, roles });
  await client.close();
}

module.exports = () => Promise.all([postgres(), mysql(), mongodb()]);
module.exports.postgres = postgres;
