import { ApiProperty } from "@nestjs/swagger";
import { IsNotEmpty, IsString } from "class-validator";

export class NewTodo {
  @ApiProperty()
  @IsString()
  @IsNotEmpty()
  title!: string;
}

export class Todo extends NewTodo {
  @ApiProperty({ type: "integer" })
  id!: number;

  @ApiProperty({ format: "date-time" })
  createdAt!: string;
}
