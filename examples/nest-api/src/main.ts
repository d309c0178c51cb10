import { NestFactory } from "@nestjs/core";
import { AppModule, configure } from "./app.module";

void NestFactory.create(AppModule).then((app) =>
  configure(app).listen(process.env.PORT ?? 3000, "127.0.0.1"),
);
