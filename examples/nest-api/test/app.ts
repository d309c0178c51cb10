import { Test } from "@nestjs/testing";
import { AppModule, configure } from "../src/app.module";
import { Clock } from "../src/clock";

export default async () => {
  const module = await Test.createTestingModule({ imports: [AppModule] })
    .overrideProvider(Clock)
    .useValue({ now: () => new Date("2031-04-09T10:00:00Z") })
    .compile();
  return configure(module.createNestApplication());
};
