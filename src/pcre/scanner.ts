export class PatternError extends Error {}

export class Scanner {
  private position = 0;

  constructor(private readonly text: string) {}

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** Consumes what the sticky expression matches here, if it does. */
  take(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.position;
    const match = sticky.exec(this.text);
    if (match) this.position = sticky.lastIndex;
    return match;
  }

  takeCodePoint(): number {
    const codePoint = this.text.codePointAt(this.position);
    if (codePoint === undefined) throw new PatternError("it ends too early");
    this.position += codePoint > 0xffff ? 2 : 1;
    return codePoint;
  }
}
