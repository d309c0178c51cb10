import { hashPassword } from "../src/auth/passwords";
import type { User } from "../src/users/user";
import { UserHandler } from "../src/users/user-handler";

const PASSWORD = "analytical-1843";

async function setUp() {
  const ada: User = {
    id: "1",
    username: "ada",
    email: "ada@example.test",
    credentials: await hashPassword(PASSWORD),
    accounts: [],
  };
  const save = jest.fn();
  return {
    ada,
    save,
    handler: new UserHandler({ find: (id) => (id === ada.id ? ada : undefined), save }),
  };
}

test("get leaves the finding to the repository", async () => {
  const { ada, handler } = await setUp();
  expect(handler.get("1")).toBe(ada);
  expect(() => handler.get("2")).toThrow("no such user");
});

test("patch saves the given field, and no field that it does not own", async () => {
  const { ada, save, handler } = await setUp();
  await handler.patch("1", { email: "lovelace@example.test", id: "2", current_password: PASSWORD });
  expect(save).toHaveBeenCalledWith({ ...ada, email: "lovelace@example.test" });
});

test.each([
  ["patch", "no password", { email: "lovelace@example.test" }],
  ["patch", "a wrong password", { email: "lovelace@example.test", current_password: "guess" }],
  ["patch", "a malformed address", { email: "lovelace", current_password: PASSWORD }],
  ["put", "a missing field", { email: "lovelace@example.test", current_password: PASSWORD }],
] as const)("%s refuses %s", async (method, _fault, input) => {
  const { save, handler } = await setUp();
  await expect(handler[method]("1", input)).rejects.toMatchObject({ status: 400 });
  expect(save).not.toHaveBeenCalled();
});
