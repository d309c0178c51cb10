// All that a database holds, read without the code under test: rows, next ids, and the names of
// its tables, triggers and indexes.
const { load, open } = require("./databases");

const sorted = (rows) =>
  rows.map((row) => JSON.stringify(row, (_, v) => (typeof v === "bigint" ? `${v}n` : v))).sort();

const dumpers = {
  async postgres({ run }, put) {
    const relations = await run(`select format('%I.%I', nspname, relname) as name, relkind as kind,
        relforcerowsecurity as forced, relispopulated as filled,
        array(select tgname || ' ' || tgenabled::text from pg_trigger where tgrelid = c.oid and not tgisinternal) as triggers
      from pg_class c join pg_namespace n on n.oid = relnamespace where nspname !~ '^(pg_|information_schema)'`);
    for (const { name, kind, forced, filled, triggers } of relations) {
      const columns = { r: "(t.*)::text", m: "(t.*)::text", S: "last_value, is_called" }[kind];
      put(name, columns && filled ? await run(`select ${columns} from only ${name} t`) : []);
      for (const trigger of triggers) put(`${name} trigger ${trigger}`, [{ forced }]);
    }
  },
  async mysql({ run }, put) {
    for (const [name, type] of (await run("show full tables")).map(Object.values)) {
      const table = `\`${name.replaceAll("`", "``")}\``;
      const [definition] = await run(`show create table ${table}`);
      // MySQL spells out a column's charset once it has been created from such a definition.
      const text = definition["Create Table"]?.replace(/ CHARACTER SET \w+(?= COLLATE)/g, "");
      put(name, type === "VIEW" ? [] : [text, ...(await run(`select * from ${table}`))]);
    }
    const triggers = await run(`select trigger_name as name, action_order, sql_mode, definer,
        trim(trailing ';' from action_statement)
      from information_schema.triggers where trigger_schema = database()`);
    for (const trigger of triggers) put(`trigger ${trigger.name}`, [trigger]);
  },
  async sqlite({ run }, put) {
    for (const { name, type, sql } of await run("select name, type, sql from sqlite_master")) {
      const rowid = /without rowid/i.test(sql) ? "" : "_rowid_ as _place, ";
      const rows =
        type === "table" ? await run(`select ${rowid}* from "${name.replaceAll('"', '""')}"`) : [];
      put(name, [{ sql }, ...rows]);
    }
  },
  mongodb: ({ run }, put) =>
    run(async (db) => {
      const { EJSON } = load("mongodb").BSON;
      for (const { name, type, options } of await db.listCollections().toArray()) {
        if (name.startsWith("system.")) continue;
        const indexes = type === "view" ? [] : await db.collection(name).indexes();
        const documents = await db.collection(name).find({}, { promoteValues: false }).toArray();
        put(name, [options, ...indexes, EJSON.stringify(documents, { relaxed: false })]);
      }
    }),
};

/** With `ours: false`, what the package keeps there during a run is left out. */
async function dump(url, { ours = true } = {}) {
  const client = await open(url);
  const contents = {};
  await dumpers[/^\w+/.exec(url)[0]](client, (name, rows) => {
    if (ours || !name.includes("behat_api")) contents[name] = sorted(rows);
  }).finally(client.close);
  return contents;
}

module.exports = { dump };
