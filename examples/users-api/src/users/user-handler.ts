import { isRightPassword } from "../auth/passwords";
import { HttpError } from "../errors";
import { isFilledText, type Input } from "../input";
import type { User, UserRepository } from "./user";

/** What can be done with a user. Who may do it is the repository's concern. */
export class UserHandler {
  constructor(private readonly users: UserRepository) {}

  get(id: string): User {
    const user = this.users.find(id);
    if (!user) throw new HttpError(404, "There is no such user.");
    return user;
  }

  /** Changes the fields that are given. */
  async patch(id: string, input: Input): Promise<void> {
    const user = this.get(id);
    await this.update(user, { username: user.username, email: user.email, ...input });
  }

  /** Needs every field. */
  async put(id: string, input: Input): Promise<void> {
    await this.update(this.get(id), input);
  }

  private async update(
    user: User,
    { username, email, current_password: password }: Input,
  ): Promise<void> {
    if (!(await isRightPassword(password, user.credentials)))
      throw new HttpError(400, "The current password is missing or wrong.");
    if (!isFilledText(username)) throw new HttpError(400, "The username must not be empty.");
    if (!isFilledText(email) || !/^[^@\s]+@[^@\s]+\.[^@\s]+$/.test(email))
      throw new HttpError(400, "The email address is not valid.");
    this.users.save({ ...user, username, email });
  }
}
