import { Before, Given } from "behat-api-jest";

// The fixture routes are no part of the API's contract.
const contract = false;

Before(async ({ api }) => {
  expect(await api.delete("/fixtures", { contract })).toHaveStatus(204);
});

Given("there are Users with the following details:", async ({ api, table }) => {
  const users = table
    .hashes()
    .map(({ uid, id = uid, username, email, password }) => ({ id, username, email, password }));
  expect(await api.post("/fixtures/users", { json: users, contract })).toHaveStatus(204);
});

Given("there are Accounts with the following details:", async ({ api, table }) => {
  const accounts = table.hashes().map(({ uid, id = uid, name, users = "" }) => ({
    id,
    name,
    userIds: users.match(/[^,\s]+/g) ?? [],
  }));
  expect(await api.post("/fixtures/accounts", { json: accounts, contract })).toHaveStatus(204);
});
