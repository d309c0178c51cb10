// The steps that are tried first. The others load only when a step matches none of these.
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
import { definedSteps } from "./define";

export const commonSteps = [...definedSteps];
