import type { User } from "../src/users/user";
import { UserVoter } from "../src/users/user-voter";

const ada = { id: "ada" } as User;

test("grants a user their own data", () => {
  expect(new UserVoter().isGranted("ada", ada)).toBe(true);
});

test("refuses another user's data", () => {
  expect(new UserVoter().isGranted("grace", ada)).toBe(false);
});

test("refuses a user who does not exist", () => {
  expect(new UserVoter().isGranted("ada", undefined)).toBe(false);
});
