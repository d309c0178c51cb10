import { readAnchor } from "./anchors";
import { namedMembers } from "./character-sets";
import { readCharacters, type CharacterMode } from "./characters";
import { PatternError, Scanner } from "./scanner";

const QUANTIFIER = /[*+?]|\{\d+(?:,\d*)?\}/y;
const IGNORED = /(?:\(\?#[^)]*\)|\\Q\\E|\\E)+/y;
const IGNORED_UNDER_X = /(?:\(\?#[^)]*\)|\\Q\\E|\\E|[\t-\r ]|#[^\n]*)+/y;
const REFERENCE =
  /\\g\{?(-?\d+)\}?|\\[gk]\{(\w+)\}|\\k[<'](\w+)[>']|\(\?P=(\w+)\)|\\([1-9])(?!\d)|\\([1-9]\d)(?!\d)/y;
const MAX_NESTING = 250;

/** A flag of our own: as `u`, except that `\d`, `\w` and their like stay ASCII. */
export const ON_CHARACTERS = "c";

/** Rewrites the body of a PCRE pattern as a JavaScript expression with the `u` flag. */
class Translator {
  private readonly scanner: Scanner;
  private readonly groupNames = new Map<string, number>();
  /** Groups that have certainly matched when the match arrives at the current place. */
  private readonly certainGroups = new Set<number>();
  private readonly hasReferences: boolean;
  private groups = 0;
  private helpers = 0;
  private nesting = 0;
  private inLookbehind = false;
  private hasCaselessReference = false;
  private hasCaseSensitivePart = false;

  constructor(
    body: string,
    private flags: Set<string>,
  ) {
    this.scanner = new Scanner(body);
    this.hasReferences = /\\[1-9gk]|\(\?P=|\(\?\(/.test(body);
  }

  toRegExp(): RegExp {
    const anchored = this.flags.has("A");
    const source = this.inside();
    if (!this.scanner.atEnd) throw new PatternError("a ) has no (");
    if (this.hasCaselessReference && this.hasCaseSensitivePart) {
      throw new PatternError(
        "a back-reference that ignores case is supported only if the whole pattern does",
      );
    }
    return new RegExp(anchored ? `^(?:${source})` : source, this.hasCaselessReference ? "iu" : "u");
  }

  private get mode(): CharacterMode {
    const unicode = this.flags.has("u");
    return {
      unicode,
      wide: unicode || this.flags.has(ON_CHARACTERS),
      caseless: this.flags.has("i"),
    };
  }

  private forgetGroupsAfter(group: number): void {
    for (const certain of this.certainGroups)
      if (certain > group) this.certainGroups.delete(certain);
  }

  private branches(): string[] {
    const before = this.groups;
    const branches = [this.sequence()];
    while (this.scanner.take(/\|/y)) {
      this.forgetGroupsAfter(before);
      branches.push(this.sequence());
    }
    if (branches.length > 1) this.forgetGroupsAfter(before);
    return branches;
  }

  private sequence(): string {
    let source = "";
    for (;;) {
      this.skipIgnored();
      if (this.scanner.take(/(?=[|)]|$)/y)) return source;
      source += this.switchFlags(/\(\?(\^?)([imsxUnJ]*)(?:-([imsxUnJ]*))?\)/y)
        ? ""
        : (readAnchor(this.scanner, this.flags) ?? this.repeated());
    }
  }

  private skipIgnored(): void {
    this.scanner.take(this.flags.has("x") ? IGNORED_UNDER_X : IGNORED);
  }

  private switchFlags(syntax: RegExp): boolean {
    const match = this.scanner.take(syntax);
    if (!match) return false;
    const [, reset, on = "", off = ""] = match;
    const kept = [...this.flags].filter((flag) => !reset || !"imsxn".includes(flag));
    this.flags = new Set([...kept, ...on].filter((flag) => !off.includes(flag)));
    return true;
  }

  private repeated(): string {
    if (this.scanner.take(QUANTIFIER)) throw new PatternError("a quantifier has nothing to repeat");
    const before = this.groups;
    const atoms = this.atoms();
    this.skipIgnored();
    const quantifier = this.scanner.take(QUANTIFIER)?.[0];
    if (!quantifier) return atoms.join("");
    if (/^([*?]|\{0)/.test(quantifier)) this.forgetGroupsAfter(before);
    this.skipIgnored();
    const suffix = this.scanner.take(/[?+]/y)?.[0];
    const repeat = (atoms.pop() ?? "(?:)") + quantifier;
    if (suffix === "+") return atoms.join("") + this.atomic(repeat);
    return atoms.join("") + repeat + ((suffix === "?") === this.flags.has("U") ? "" : "?");
  }

  /** One atom, or one for each character of a `\Q…\E` run. */
  private atoms(): string[] {
    const { scanner, mode } = this;
    const reference = this.reference();
    if (reference) return [reference];
    if (scanner.take(/\(/y)) return [this.group()];
    if (scanner.take(/\./y)) return [this.flags.has("s") ? "[^]" : "[^\\n]"];
    if (scanner.take(/\\N(?!\{U)/y)) return ["[^\\n]"];
    if (scanner.take(/\\R/y)) return [`(?:\\r\\n|(?!\\r\\n)[${namedMembers("v", true)}])`];
    this.hasCaseSensitivePart ||= !mode.caseless;
    return readCharacters(scanner, mode);
  }

  private reference(): string | undefined {
    // A number of two digits is an octal escape unless that many groups have opened.
    const twoDigits = Number(this.scanner.take(/(?=\\([1-7]\d)(?!\d))/y)?.[1] ?? 0);
    const target =
      twoDigits > this.groups ? undefined : this.scanner.take(REFERENCE)?.slice(1).find(Boolean);
    if (!target) return undefined;
    const group = this.groupNumber(target);
    this.hasCaselessReference ||= this.mode.caseless;
    return `(?:${this.certainGroups.has(group) ? "" : this.hasMatched(group)}\\k<g${group}>)`;
  }

  private groupNumber(target: string): number {
    const group = /^-?\d+$/.test(target) ? Number(target) : this.groupNames.get(target);
    if (!group) throw new PatternError(`there is no group ${target}`);
    return group < 0 ? this.groups + 1 + group : group;
  }

  // JavaScript lets a reference to an unmatched group match nothing, where PCRE fails. So each
  // group also captures its neighbours, and those cannot match at the end of the subject unless the
  // group was skipped.
  private hasMatched(group: number): string {
    return `(?=[^]*$(?!\\k<after${group}>\\k<before${group}>))`;
  }

  private atomic(source: string): string {
    // A lookbehind has a fixed length, so nothing in it backtracks.
    if (this.inLookbehind) return `(?:${source})`;
    const name = `atomic${++this.helpers}`;
    return `(?:(?=(?<${name}>${source}))\\k<${name}>)`;
  }

  /** Reads a group, from after its `(`. Flags switched inside end with it. */
  private group(): string {
    if (++this.nesting > MAX_NESTING) throw new PatternError("its groups are nested too deeply");
    const { flags, inLookbehind } = this;
    const source = this.groupContent();
    if (!this.scanner.take(/\)/y)) throw new PatternError("a ( is not closed");
    Object.assign(this, { flags, inLookbehind });
    this.nesting--;
    return source;
  }

  private groupContent(): string {
    const { scanner } = this;
    if (this.switchFlags(/\?(\^?)([imsxUnJ]*)(?:-([imsxUnJ]*))?:/y)) return `(?:${this.inside()})`;
    if (scanner.take(/\?>/y)) return this.atomic(this.inside());
    const lookaround = scanner.take(/\?<?[=!]/y)?.[0];
    if (lookaround) return this.lookaround(lookaround);
    const condition = scanner.take(/\?\([<']?(-?\w+)[>']?\)/y)?.[1];
    if (condition) return this.conditional(this.hasMatched(this.groupNumber(condition)));
    const name = this.groupName();
    return !name && this.flags.has("n") ? `(?:${this.inside()})` : this.capture(name);
  }

  private inside(): string {
    return this.branches().join("|");
  }

  private lookaround(opener: string): string {
    const before = this.groups;
    this.inLookbehind = opener.includes("<");
    const source = `(?:(${opener}${this.inside()}))`;
    if (opener.endsWith("!")) this.forgetGroupsAfter(before);
    return source;
  }

  private groupName(): string | undefined {
    const named = this.scanner.take(/\?(?:P?<([A-Za-z_]\w*)>|'([A-Za-z_]\w*)')/y);
    if (named) return named[1] ?? named[2];
    const unknown = this.scanner.take(/[?*].?/y)?.[0];
    if (unknown) throw new PatternError(`(${unknown} is not supported`);
    return undefined;
  }

  private capture(name: string | undefined): string {
    const group = ++this.groups;
    if (name && this.groupNames.has(name)) throw new PatternError(`two groups are named ${name}`);
    if (name) this.groupNames.set(name, group);
    const source = this.inside();
    this.certainGroups.add(group);
    const neighbours = this.hasReferences
      ? `(?=(?<after${group}>[^]?))(?<=(?<before${group}>[^]?))`
      : "";
    return `(?<g${group}>(?:${source})${neighbours})`;
  }

  private conditional(condition: string): string {
    const before = this.groups;
    const [yes, no = "", ...more] = this.branches();
    if (more.length > 0) throw new PatternError("a condition has more than two branches");
    this.forgetGroupsAfter(before);
    return `(?:${condition}${yes}|(?!${condition})${no})`;
  }
}

export function translate(body: string, flags: string): RegExp {
  return new Translator(body, new Set(flags)).toRegExp();
}
