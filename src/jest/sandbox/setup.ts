import { afterAll, expect } from "@jest/globals";
import { registerMatchers } from "../../matchers/register";
import { closeConnections } from "../../sandbox";

registerMatchers(expect);
afterAll(closeConnections);
