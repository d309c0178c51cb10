// Loads this package's own modules. A run needs some hundreds of them, and `require` would spend
// half of their time on searching: for real paths, package.json files and other extensions.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";

/** A module like any other in `require.cache`, so `require` and `load` share one copy of it. */
class OwnModule extends Module {
  /** Node's own, which @types/node leaves out. */
  declare _compile: (source: string, file: string) => void;

  constructor(file: string) {
    super(file);
    this.filename = file;
    this.paths = module.paths;
  }

  override require(name: string): unknown {
    return name.startsWith(".") ? loadPath(path.join(this.path, name)) : require(name);
  }
}

function evaluate(file: string): Module {
  const own = (require.cache[file] = new OwnModule(file));
  try {
    own._compile(fs.readFileSync(file, "utf8"), file);
  } catch (error) {
    delete require.cache[file];
    throw error;
  }
  own.loaded = true;
  return own;
}

function loadPath(base: string): unknown {
  const candidates = [`${base}.js`, `${base}${path.sep}index.js`];
  const file = candidates.find((each) => require.cache[each]) ?? candidates.find(fs.existsSync);
  return file ? (require.cache[file] ?? evaluate(file)).exports : require(base);
}

/** As `require` in this file. */
export function load<Exports>(name: string): Exports {
  return new OwnModule(__filename).require(name) as Exports;
}
