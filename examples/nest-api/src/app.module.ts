import { Module, ValidationPipe, type INestApplication } from "@nestjs/common";
import { DocumentBuilder, SwaggerModule } from "@nestjs/swagger";
import { API_KEY } from "./api-key.guard";
import { Clock } from "./clock";
import { TodosController } from "./todos.controller";
import { TodosService } from "./todos.service";

@Module({ controllers: [TodosController], providers: [Clock, TodosService] })
export class AppModule {}

/** Shared by main.ts and the tests, so that they test the app that is shipped. */
export function configure(app: INestApplication): INestApplication {
  app.setGlobalPrefix("api").useGlobalPipes(new ValidationPipe({ whitelist: true }));
  const about = new DocumentBuilder()
    .setTitle("Todos")
    .addApiKey({ type: "apiKey", in: "header", name: API_KEY }, "key")
    .build();
  SwaggerModule.setup("api/docs", app, SwaggerModule.createDocument(app, about), {
    jsonDocumentUrl: "api/openapi.json",
  });
  return app;
}
