import { Assignment, Seeker } from "../../../../src/assertions/compare/assignment";

const POSITIONS = [0, 1, 2, 3, 4];

/** The most wishes that can be met, by trying everything. */
function most([wish, ...others]: number[][], taken: number[] = []): number {
  if (!wish) return 0;
  const free = wish.filter((position) => !taken.includes(position));
  return Math.max(most(others, taken), ...free.map((each) => 1 + most(others, [...taken, each])));
}

test("as many seekers get a position as can, and no pair is tested twice", async () => {
  const fc = await import("fast-check");
  const kinds = fc.array(fc.subarray(POSITIONS, { maxLength: 3 }), { minLength: 5, maxLength: 5 });
  const turns = fc.array(fc.nat(4), { minLength: 4, maxLength: 7 });
  const property = fc.property(kinds, turns, (wishes, order) => {
    const tested: string[] = [];
    const seekers = wishes.map(
      (wish, kind) =>
        new Seeker(POSITIONS, (position) => {
          tested.push(`${kind} ${position}`);
          return wish.includes(position);
        }),
    );
    const assignment = new Assignment();
    const served = order.filter((kind) => assignment.add(seekers[kind]));
    expect(served).toHaveLength(most(order.map((kind) => wishes[kind])));
    expect(new Set(tested).size).toBe(tested.length);
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

test("a long chain of seekers moves up by one", () => {
  const assignment = new Assignment();
  const add = (...wish: number[]) => assignment.add(new Seeker(wish, () => true));
  for (let position = 0; position < 2000; position++) add(position, position + 1);
  expect([add(0), add(0), add(2000)]).toEqual([true, false, false]);
});

test("seekers that are stuck are not searched again", () => {
  const assignment = new Assignment();
  const [first, second, third] = [0, 1, 2].map(() => new Seeker([0], () => true));
  expect([assignment.add(first), assignment.add(second)]).toEqual([true, false]);
  const searches = [first, second].map((seeker) => jest.spyOn(seeker, "allFitting"));
  expect([assignment.add(second), assignment.add(third)]).toEqual([false, false]);
  for (const search of searches) expect(search).not.toHaveBeenCalled();
});
