import {
  Body,
  Controller,
  Delete,
  Get,
  Headers,
  HttpCode,
  Param,
  ParseIntPipe,
  Post,
  UseGuards,
} from "@nestjs/common";
import { ApiCreatedResponse, ApiOkResponse, ApiSecurity } from "@nestjs/swagger";
import { API_KEY, ApiKeyGuard } from "./api-key.guard";
import { NewTodo, Todo } from "./todo";
import { TodosService } from "./todos.service";

@Controller("todos")
@UseGuards(ApiKeyGuard)
@ApiSecurity("key")
export class TodosController {
  constructor(private readonly todos: TodosService) {}

  @Post()
  @ApiCreatedResponse({ type: Todo })
  add(@Headers(API_KEY) owner: string, @Body() todo: NewTodo): Todo {
    return this.todos.add(owner, todo);
  }

  @Get()
  @ApiOkResponse({ type: [Todo] })
  list(@Headers(API_KEY) owner: string): Todo[] {
    return this.todos.list(owner);
  }

  @Get(":id")
  @ApiOkResponse({ type: Todo })
  find(@Headers(API_KEY) owner: string, @Param("id", ParseIntPipe) id: number): Todo {
    return this.todos.find(owner, id);
  }

  @Delete(":id")
  @HttpCode(204)
  remove(@Headers(API_KEY) owner: string, @Param("id", ParseIntPipe) id: number): void {
    this.todos.remove(owner, id);
  }
}
