/** An expected item that looks for positions of its own, one for each time that it is written. */
export class Seeker {
  private next = 0;
  /** Candidates that were passed over untested, because they were taken. */
  private readonly untested: number[] = [];
  private readonly fitting: number[] = [];

  /** `fits` is asked at most once for each candidate: it may search lists itself. */
  constructor(
    private readonly candidates: readonly number[],
    private readonly fits: (position: number) => boolean,
  ) {}

  /** A position that is taken never becomes free again, so the search never turns back. */
  findFree(taken: ReadonlyMap<number, unknown>): number | undefined {
    while (this.next < this.candidates.length) {
      const position = this.candidates[this.next++] as number;
      if (taken.has(position)) this.untested.push(position);
      else if (this.fits(position)) {
        this.fitting.push(position);
        return position;
      }
    }
    return undefined;
  }

  /** All that fit, once `findFree` has found no more. */
  allFitting(): readonly number[] {
    for (const position of this.untested.splice(0))
      if (this.fits(position)) this.fitting.push(position);
    return this.fitting;
  }
}

/** `seeker` takes `position` from its owner, so that the move `before` it can be made. */
interface Move {
  seeker: Seeker;
  position: number;
  before: Move | undefined;
}

/**
 * A maximum bipartite matching, by augmenting paths. Taking the first item that fits would fail
 * `[{"a": 1}, {"a": 1, "b": 2}]` against the same two items in the other order.
 */
export class Assignment {
  /** Who has each position that is taken. */
  readonly owners = new Map<number, Seeker>();
  /** Seekers from which no path leads to a free position. None ever will. */
  private readonly stuck = new Set<Seeker>();

  /** Gives the seeker one more position, if need be by moving others. */
  add(seeker: Seeker): boolean {
    if (this.stuck.has(seeker)) return false;
    if (this.settle(seeker, undefined)) return true;
    // Breadth first: a Map's iterator also visits what is added on the way.
    const reached = new Map<Seeker, Move | undefined>([[seeker, undefined]]);
    for (const [current, before] of reached) {
      for (const position of current.allFitting()) {
        const owner = this.owners.get(position) as Seeker;
        if (reached.has(owner) || this.stuck.has(owner)) continue;
        const move = { seeker: current, position, before };
        if (this.settle(owner, move)) return true;
        reached.set(owner, move);
      }
    }
    for (const each of reached.keys()) this.stuck.add(each);
    return false;
  }

  /**
   * Gives the seeker a free position if there is one, and then makes the moves that wait for it.
   */
  private settle(seeker: Seeker, waiting: Move | undefined): boolean {
    const free = seeker.findFree(this.owners);
    if (free === undefined) return false;
    this.owners.set(free, seeker);
    for (let move = waiting; move; move = move.before) this.owners.set(move.position, move.seeker);
    return true;
  }
}
