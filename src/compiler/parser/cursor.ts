import type { Place } from "../../core/index.ts";
import { LIMITS } from "../diagnostics/limits.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import { readText } from "../lexer/literals.ts";
import { makeToken, type Token } from "../lexer/token.ts";
import { isName } from "./keywords.ts";

const BRACKETS: ReadonlyMap<string, number> = new Map(
  Object.entries({ "(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1 }),
);

/** 1 for an opening bracket of any kind, -1 for a closing one, and 0 for other tokens. */
export function bracketStep(token: Token): number {
  return BRACKETS.get(token.text) ?? 0;
}

/** A position in a list of tokens that ends with an `end` token, and the guards on how deep the rules may nest. */
export class Cursor {
  position: number = 0;
  token: Token;
  /** How many rules are open. */
  depth: number = 0;
  /** An upper bound on the height of the tree that the innermost open chain has built. */
  height: number = 0;
  private values: number = 0;

  constructor(
    public tokens: readonly Token[],
    readonly report: Reporter,
  ) {
    this.token = tokens[0];
  }

  seek(position: number): void {
    this.position = Math.min(position, this.tokens.length - 1);
    this.token = this.tokens[this.position];
  }

  /** Reads other tokens for a while. */
  detour<T>(other: readonly Token[], place: Place, rule: () => T): T {
    const { tokens, position } = this;
    this.tokens = [...other, makeToken("end", "", place)];
    this.seek(0);
    try {
      return rule();
    } finally {
      this.tokens = tokens;
      this.seek(position);
    }
  }

  peek(ahead: number = 1): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  take(): Token {
    const { token } = this;
    if (token.kind !== "end") this.token = this.tokens[++this.position];
    return token;
  }

  atEnd(): boolean {
    return this.token.kind === "end";
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): Token {
    return this.at(text) ? this.take() : this.unexpected(`'${text}'`);
  }

  name(what: string): Token {
    return isName(this.token) ? this.take() : this.unexpected(what);
  }

  /** One or more adjacent strings, for the compiler's own use. */
  text(): string {
    let text = "";
    do {
      if (this.token.kind !== "string") this.unexpected("a string");
      this.countText(this.token);
      text += readText(this.take(), this.report);
    } while (this.token.kind === "string");
    return text;
  }

  /** Counts the values that initialisers make, since a few tokens can stand for very many. */
  countValues(values: number, place: Place): void {
    this.values += values;
    if (this.values > LIMITS.initialisers) {
      this.report.refuse(place, LIMITS.initialisers, "initial values and characters of strings in one unit");
    }
  }

  countText({ text, place }: Token): void {
    this.countValues(text.length, place);
  }

  /** A semicolon that is missing at the end of a line is reported there, and parsing goes on. */
  semicolon(): void {
    if (this.accept(";")) return;
    const last = this.tokens[this.position - 1];
    const endsLine = last.place.line !== this.token.place.line || last.place.file !== this.token.place.file;
    if (this.token.kind === "invalid" || !(endsLine || this.at("}") || this.atEnd())) this.unexpected("';'");
    this.report.error({ ...last.place, column: last.place.column + last.text.length }, "expected ';'");
  }

  unexpected(wanted: string): never {
    const { kind, text, place } = this.token;
    if (kind !== "invalid") {
      return this.report.fail(
        place,
        `expected ${wanted}, found ${kind === "end" ? "the end of the file" : `'${text}'`}`,
      );
    }
    if (/["']/.test(text)) return this.report.fail(place, "the closing quote is missing");
    const code = (text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    const plain = text.normalize("NFKC").replace(/[“”]/, '"').replace(/[‘’]/, "'").replace(/[–—−]/, "-");
    const details = plain === text ? undefined : { fix: `Type the plain ${plain} in its place.` };
    return this.report.fail(place, `stray character '${text}' (U+${code})`, details);
  }

  /** Steps past the bracket that is here, and all up to its partner. */
  skipBrackets(): void {
    let open = 0;
    do open += bracketStep(this.take());
    while (open > 0 && !this.atEnd());
  }

  /** Runs a rule that can come back to itself. */
  nested<T>(rule: (cursor: this) => T): T {
    if (++this.depth > LIMITS.nesting) this.report.refuse(this.token.place, LIMITS.nesting, "levels of nesting");
    this.height = Math.max(this.height, this.depth);
    const result = rule(this);
    this.depth--;
    return result;
  }

  /** Starts a chain such as `a + b + c`, which a loop reads but which makes a tall tree. `endChain` takes the result. */
  startChain(): number {
    const outer = this.height;
    this.height = this.depth;
    return outer;
  }

  link(): void {
    if (++this.height > LIMITS.treeHeight) {
      this.report.refuse(this.token.place, LIMITS.treeHeight, "operators or 'else if' in one chain");
    }
  }

  endChain(outer: number): void {
    this.height = Math.max(this.height, outer);
  }
}
