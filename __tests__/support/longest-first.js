// With an empty cache Jest starts the largest files first, but the longest ones here are small. The
// short unit tests go last, so that no worker is left with a long file at the end.
const { default: Sequencer } = require("@jest/test-sequencer");

const RANKS = [/still-fails|conformance/, /[\\/]e2e[\\/]/, /./];
const rankOf = ({ path }) => RANKS.findIndex((pattern) => pattern.test(path));

module.exports = class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => rankOf(a) - rankOf(b));
  }
};
