import type { Credentials } from "../auth/passwords";

export interface Account {
  id: string;
  name: string;
}

export interface User {
  id: string;
  username: string;
  email: string;
  credentials: Credentials;
  accounts: Account[];
}

export interface UserRepository {
  find(id: string): User | undefined;
  save(user: User): void;
}
