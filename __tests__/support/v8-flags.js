// V8 collects garbage and optimizes code on threads of its own. When the workers already take every
// core, and most code runs only a few times, that costs a quarter of the run and gains nothing.
const { execFileSync } = require("node:child_process");

const FLAGS = [
  "--single-threaded-gc",
  "--min-semi-space-size=64",
  "--initial-old-space-size=600",
  "--no-flush-bytecode",
  "--interrupt-budget=4000000",
];

const known = execFileSync(process.execPath, ["--v8-options"], { encoding: "utf8" });

/** Those that this version of Node has. */
module.exports = FLAGS.filter((flag) =>
  known.includes(` --${flag.replace(/^--(no-)?|=.*/g, "")} (`),
);
