import "./imbo/preparing";
import "./imbo/sending";
import "./imbo/status-and-headers";
import "./imbo/body";
import "./webapi/preparing";
import "./webapi/sending";
import "./webapi/checks";
import "./behatch/requests";
import "./behatch/body";
import "./behatch/headers";
import "./behatch/json-nodes";
import "./behatch/json-documents";
import "./behatch/xml";
import "./templates/variables";
import "./extras/requests";
import "./extras/checks";
import "./extras/timing";

export { builtInSteps } from "./vocabulary";
