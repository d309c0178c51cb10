module.exports = async (db) => {
  await db.collection("countries").insertMany([{ code: "NO" }, { code: "FR" }]);
  await db.collection("users").createIndex({ email: 1 }, { unique: true });
  await db.createCollection("loans");
};
