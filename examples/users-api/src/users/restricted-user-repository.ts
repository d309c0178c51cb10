import { HttpError } from "../errors";
import type { User, UserRepository } from "./user";
import type { UserVoter } from "./user-voter";

/** Puts every user past the voter on the way in and out, so that no handler can forget to. */
export class RestrictedUserRepository implements UserRepository {
  constructor(
    private readonly users: UserRepository,
    private readonly voter: UserVoter,
    private readonly callerId: string,
  ) {}

  find(id: string): User | undefined {
    const user = this.users.find(id);
    this.denyUnlessGranted(user);
    return user;
  }

  save(user: User): void {
    this.denyUnlessGranted(user);
    this.users.save(user);
  }

  private denyUnlessGranted(user: User | undefined): void {
    if (!this.voter.isGranted(this.callerId, user)) throw new HttpError(403, "Access denied.");
  }
}
