// Defines the core's steps. `services/steps.ts` gives them, with those of the services.
import "./sending/send-a-request";
import "./sending/request";
import "./sending/content";
import "./sending/forms";
import "./sending/links";
import "./sending/graphql";
import "./authentication/credentials";
import "./authentication/refusal";
import "./status/status";
import "./headers/request";
import "./headers/response";
import "./headers/cookies";
import "./body/text";
import "./json";
import "./xml/elements";
import "./xml/validation";
import "./snapshots/snapshots";
import "./variables/variables";
import "./streams/events";
import "./streams/sockets";
import "./flow/timing";
import "./flow/helpers";
import "./flow/print";
import { definedSteps } from "./define";

export const coreSteps = [...definedSteps];
