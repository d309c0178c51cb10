// Defines the core's steps. `services/steps.ts` gives them, with those of the services.
import "./common";
import "./xml/elements";
import "./xml/validation";
import "./snapshots/snapshots";
import "./variables/variables";
import "./streams/events";
import "./streams/sockets";
import "./flow/timing";
import "./flow/helpers";
import "./flow/print";
