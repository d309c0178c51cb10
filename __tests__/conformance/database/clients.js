// The same few writes on each engine, as an API would make them with its own driver.
const sqlClient = (run, close, placeholder = () => "?") => {
  const pairs = (values, from) =>
    Object.keys(values).map((name, index) => `${name} = ${placeholder(from + index + 1)}`);
  const where = (filter, from = 0) => `where ${["1 = 1", ...pairs(filter, from)].join(" and ")}`;
  const insert = (table, row) => {
    const marks = Object.keys(row).map((_, index) => placeholder(index + 1));
    return run(`insert into ${table} (${Object.keys(row)}) values (${marks})`, Object.values(row));
  };
  return {
    close,
    insert,
    find: (table, filter) => run(`select * from ${table} ${where(filter)}`, Object.values(filter)),
    remove: (table, filter) => run(`delete from ${table} ${where(filter)}`, Object.values(filter)),
    update: (table, row, filter) =>
      run(`update ${table} set ${pairs(row, 0)} ${where(filter, Object.keys(row).length)}`, [
        ...Object.values(row),
        ...Object.values(filter),
      ]),
    async insertAndUndo(table, row) {
      await run("begin", []);
      await insert(table, row);
      await run("rollback", []);
    },
  };
};

module.exports = {
  sqlite(url) {
    const database = new (require("node-sqlite3-wasm").Database)(url.replace("sqlite:", ""));
    return sqlClient(
      (sql, values) => database.all(sql, values),
      () => database.close(),
    );
  },
  async postgres(url) {
    const client = new (require("pg").Client)(url);
    await client.connect();
    return sqlClient(
      async (sql, values) => (await client.query(sql, values)).rows,
      () => client.end(),
      (number) => `$${number}`,
    );
  },
  async mysql(url) {
    const client = await require("mysql2/promise").createConnection(url);
    return sqlClient(
      async (sql, values) => (await client.query(sql, values))[0],
      () => client.end(),
    );
  },
  async mongodb(url) {
    const client = await new (require("mongodb").MongoClient)(url).connect();
    const of = (name) => client.db().collection(name);
    return {
      close: () => client.close(),
      insert: (name, row) => of(name).insertOne(row),
      find: (name, filter) => of(name).find(filter).toArray(),
      remove: (name, filter) => of(name).deleteMany(filter),
      update: (name, row, filter) => of(name).updateMany(filter, { $set: row }),
      insertAndUndo: async (name, row) =>
        of(name).deleteOne({ _id: (await of(name).insertOne(row)).insertedId }),
    };
  },
};
