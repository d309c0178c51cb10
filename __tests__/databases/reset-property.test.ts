import { testResetProperty } from "../support/reset-property";

testResetProperty("postgres", 12);
testResetProperty("mysql", 12);
testResetProperty("mongodb", 6);
testResetProperty("sqlite", 12);
