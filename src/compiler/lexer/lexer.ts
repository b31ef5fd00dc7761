/**
 * Splits a file into preprocessing tokens (C99, 6.4), grouped into directives and the runs of text between them.
 * The result does not depend on any macro, so a header is lexed once for a whole build.
 */
import type { Place, SourceFile } from "../../core/index.ts";
import { LIMITS } from "../diagnostics/limits.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import { makeToken, type Token, type TokenKind } from "./token.ts";

export interface Segment {
  /** The place of the `#`, for a directive. */
  readonly directive: Place | undefined;
  readonly tokens: readonly Token[];
}

export interface LexedFile {
  readonly segments: readonly Segment[];
  readonly tokenCount: number;
  readonly unclosedComment: Place | undefined;
}

// Text pasted from manuals has no-break and wide spaces. Old editors end a file with Ctrl-Z.
const BLANK = /[\t\v\f \0\cZ\u00a0\u2000-\u200b\u202f\u3000\ufeff]*(?:\/\/[^\n\r]*)?/y;
const WORD = /[A-Za-z_$][\w$]*/y;
const NUMBER = /\.?\d[\w.]*(?:(?<=[eEpP])[+-][\w.]*){0,99}/y;
const PUNCTUATOR = /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|[-+*/%&|^<>=!]=?|[#()[\]{},;:?~.]/y;
const LITERAL_PREFIX = /^(?:L|u8?|U)$/;

/** Reads single tokens from a text. */
class Scanner {
  position: number = 0;

  constructor(private readonly text: string) {}

  skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  /** Steps over the token that starts here. */
  token(): TokenKind {
    const start = this.position;
    if (this.skip(WORD)) {
      return this.atQuote() && LITERAL_PREFIX.test(this.text.slice(start, this.position)) ? this.quoted() : "word";
    }
    if (this.skip(NUMBER)) return "number";
    if (this.skip(PUNCTUATOR)) return "punctuator";
    if (this.atQuote()) return this.quoted();
    this.position += (this.text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
    return "invalid";
  }

  private atQuote(): boolean {
    const character = this.text[this.position];
    return character === '"' || character === "'";
  }

  /** A literal with no closing quote takes the rest of its line. */
  private quoted(): TokenKind {
    const { text } = this;
    const quote = text[this.position++];
    while (this.position < text.length && text[this.position] !== "\n") {
      const character = text[this.position++];
      if (character === quote) return quote === '"' ? "string" : "character";
      if (character === "\\" && text[this.position] !== "\n") this.position++;
    }
    return "invalid";
  }
}

/** Joins continued lines, and gives the places in the original of rising offsets in the result. */
class SplicedText {
  readonly text: string;
  private readonly splices: number[] = [];
  private nextSplice: number = 0;
  private nextNewline: number;
  private line: number = 1;
  private lineStart: number = 0;

  constructor(private readonly source: SourceFile) {
    let removed = 0;
    this.text = source.text.replace(/\\[ \t\r]*\n/g, (splice: string, offset: number) => {
      this.splices.push(offset - removed);
      removed += splice.length;
      return "";
    });
    this.nextNewline = this.text.indexOf("\n");
  }

  placeAt(offset: number): Place {
    while (this.nextNewline >= 0 && this.nextNewline < offset) {
      this.line++;
      this.lineStart = this.nextNewline + 1;
      this.nextNewline = this.text.indexOf("\n", this.lineStart);
    }
    while (this.nextSplice < this.splices.length && this.splices[this.nextSplice] <= offset) {
      this.line++;
      this.lineStart = Math.max(this.lineStart, this.splices[this.nextSplice++]);
    }
    return { file: this.source.path, line: this.line, column: offset - this.lineStart + 1 };
  }
}

export function lex(source: SourceFile, report: Reporter): LexedFile {
  if (source.text.length > LIMITS.fileCharacters) {
    report.refuse({ file: source.path, line: 1, column: 1 }, LIMITS.fileCharacters, "characters in one file");
  }
  const spliced = new SplicedText(source);
  const { text } = spliced;
  const scanner = new Scanner(text);
  const segments: Segment[] = [];
  let open: Token[] | undefined;
  let inDirective = false;
  let lineIsEmpty = true;
  let previousEnd = -1;
  let tokenCount = 0;

  for (scanner.skip(BLANK); scanner.position < text.length; scanner.skip(BLANK)) {
    const start = scanner.position;
    const first = text[start];
    // No decoded file has a CR. A mended paste has one where a line ends that the user's own numbering does not count.
    if (first === "\n" || first === "\r") {
      if (inDirective) open = undefined;
      inDirective = false;
      lineIsEmpty = true;
      scanner.position++;
    } else if (first === "/" && text[start + 1] === "*") {
      const end = text.indexOf("*/", start + 2);
      if (end < 0) return { segments, tokenCount, unclosedComment: spliced.placeAt(start) };
      scanner.position = end + 2;
    } else {
      const kind = scanner.token();
      const token = makeToken(kind, text.slice(start, scanner.position), spliced.placeAt(start), start > previousEnd);
      if (++tokenCount > LIMITS.tokens) report.refuse(token.place, LIMITS.tokens, "tokens in one file");
      const startsDirective = lineIsEmpty && token.text === "#";
      if (startsDirective || !open) {
        open = [];
        inDirective = startsDirective;
        segments.push({ directive: startsDirective ? token.place : undefined, tokens: open });
      }
      if (!startsDirective) open.push(token);
      lineIsEmpty = false;
      previousEnd = scanner.position;
    }
  }
  return { segments, tokenCount, unclosedComment: undefined };
}

/** The tokens of one line that is in no file, all given `place`. */
export function lexLine(text: string, place: Place): Token[] {
  const scanner = new Scanner(text.replace(/[\n\r]/g, " "));
  const tokens: Token[] = [];
  for (let previousEnd = 0; scanner.skip(BLANK) && scanner.position < text.length; previousEnd = scanner.position) {
    const start = scanner.position;
    tokens.push(makeToken(scanner.token(), text.slice(start, scanner.position), place, start > previousEnd));
  }
  return tokens;
}
