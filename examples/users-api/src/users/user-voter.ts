import type { User } from "./user";

/** Decides who may see and change a user. */
export class UserVoter {
  /** An unknown user is refused like anyone else's, so that the answer does not tell which ids exist. */
  isGranted(callerId: string, user: User | undefined): boolean {
    return user !== undefined && user.id === callerId;
  }
}
