import { Injectable } from "@nestjs/common";

@Injectable()
export class Clock {
  now(): Date {
    return new Date();
  }
}
