// Picks the tests for each mutant. Code that every scenario runs would take all tests, so a mutant
// gets those that are likeliest to notice it, up to a cost. Leaving some out can only lower the score.

/** In milliseconds, for the tests after the first few. */
const BUDGET = Number(process.env.MUTATE_BUDGET ?? 3000);
const FEWEST = 3;
/** Stryker numbers mutants in the order of the source, so near numbers are near code. */
const NEAR = 25;
/** A constant may be used anywhere in its file. That far away, only code with few tests counts. */
const FAR = 200;
const FEW = 100;

/** Of the tests that take one path through the code, such as a table's rows, each next counts less. */
function rank(units, scores) {
  const seen = new Map();
  const byWorth = (a, b) => b.worth - a.worth;
  const entries = units.map((unit) => ({ unit, worth: scores.get(unit) / (unit.cost + 100) }));
  for (const entry of entries.sort(byWorth)) {
    const { path } = entry.unit;
    seen.set(path, (seen.get(path) ?? 0) + 1);
    entry.worth /= seen.get(path);
  }
  return entries.sort(byWorth).map(({ unit }) => unit);
}

/**
 * `reached` has for each mutant the units that reach it, and `onLoad` the mutants in code that runs
 * when a module loads. Those count as reached by the tests of the code near them, and by the
 * units `ofDefinitions`, which check what every step declares.
 */
exports.choose = (reached, onLoad, ofDefinitions) => {
  const chosen = new Map();
  for (const id of new Set([...reached.keys(), ...onLoad])) {
    // A test that is one of few to reach the code nearby is probably about that code.
    const scores = new Map();
    for (let other = id - NEAR; other <= id + (onLoad.has(id) ? FAR : NEAR); other++) {
      const units = reached.get(other) ?? [];
      if (other > id + NEAR && units.length > FEW) continue;
      const weight = 1 / units.length / (1 + Math.abs(other - id) / 4);
      for (const unit of units) scores.set(unit, (scores.get(unit) ?? 0) + weight);
    }
    const ranked = rank(onLoad.has(id) ? [...scores.keys()] : reached.get(id), scores);
    if (onLoad.has(id)) ranked.splice(1, 0, ...ofDefinitions);
    let left = BUDGET;
    const fits = ({ cost }) => cost <= left && (left -= cost) >= 0;
    chosen.set(id, [...ranked.slice(0, FEWEST), ...ranked.slice(FEWEST).filter(fits)]);
  }
  return chosen;
};
