import { Injectable, NotFoundException } from "@nestjs/common";
import { Clock } from "./clock";
import type { NewTodo, Todo } from "./todo";

@Injectable()
export class TodosService {
  private entries: { owner: string; todo: Todo }[] = [];
  private lastId = 0;

  constructor(private readonly clock: Clock) {}

  add(owner: string, { title }: NewTodo): Todo {
    const todo = { id: ++this.lastId, title, createdAt: this.clock.now().toISOString() };
    this.entries.push({ owner, todo });
    return todo;
  }

  list(owner: string): Todo[] {
    const own = this.entries.filter((entry) => entry.owner === owner).map(({ todo }) => todo);
    return own.sort((a, b) => a.title.localeCompare(b.title));
  }

  find(owner: string, id: number): Todo {
    const todo = this.list(owner).find((candidate) => candidate.id === id);
    if (!todo) throw new NotFoundException();
    return todo;
  }

  remove(owner: string, id: number): void {
    const removed = this.find(owner, id);
    this.entries = this.entries.filter(({ todo }) => todo !== removed);
  }
}
