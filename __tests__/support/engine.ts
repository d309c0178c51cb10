import { loadOutside } from "../../dist/sandbox";

/** A built module, loaded outside the sandbox as the preset loads it. That is the only way for those that need ES modules. */
export const engine = <Module>(name: string) => loadOutside<Module>(`./${name}`);
