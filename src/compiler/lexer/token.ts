import type { Place } from "../../core/index.ts";

/** Keywords are words too. An `invalid` token is an error only if it reaches the parser. */
export type TokenKind = "word" | "number" | "string" | "character" | "punctuator" | "invalid" | "end";

/** Never changed once made, so that units can share the tokens of a header. */
export interface Token {
  readonly kind: TokenKind;
  /** As spelt, so a string has its quotes. */
  readonly text: string;
  /** For a token from the body of a macro, where the macro was used. */
  readonly place: Place;
  readonly spaceBefore: boolean;
  /** A macro's name met inside its own expansion. It is never expanded again (C99, 6.10.3.4). */
  readonly hidden: boolean;
}

export function makeToken(kind: TokenKind, text: string, place: Place, spaceBefore: boolean = false): Token {
  return { kind, text, place, spaceBefore, hidden: false };
}

export function moveToken(token: Token, place: Place, spaceBefore: boolean): Token {
  return { kind: token.kind, text: token.text, place, spaceBefore, hidden: token.hidden };
}

/** The tokens as text, with one space wherever the source had any. */
export function spell(tokens: readonly Token[], each: (token: Token) => string = (token) => token.text): string {
  return tokens.map((token, index) => (index > 0 && token.spaceBefore ? " " : "") + each(token)).join("");
}
