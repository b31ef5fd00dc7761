// Tells C from words by its look, as a paste does not compile yet.

import { FRAMES } from "../../registers/index.ts";
import { codeOf } from "../c-text.ts";

export const TYPE_WORD =
  "(?:void|char|short|int|long|float|double|signed|unsigned|const|volatile|static|extern|inline|register|struct|union|enum|typedef|(?:__)?interrupt|U?int(?:8|16|32|64)|float(?:32|64)|_iq\\d*|bool|\\w+_t)";
const KEYWORD = new RegExp(`^(?:${TYPE_WORD}|else|do|return|case|goto|sizeof)$`);

/** A pattern with no word boundary in front, as a lost line end glues the name to the word before. */
export function registerAccess(): string {
  return String.raw`(?:${Object.keys(FRAMES).join("|")})\.[\w.]{1,80}`;
}

/** The most names, numbers or strings in a row with nothing but spaces between them. In C it is two: a type and a name. */
export function longestPhrase(code: string): number {
  let [longest, length] = [0, 0];
  for (const [token] of code.matchAll(/\w+(?:'\w+)?|"[^"]*"|\S/g)) {
    length = /^[\w"]/.test(token) && !KEYWORD.test(token) ? length + 1 : 0;
    longest = Math.max(longest, length);
  }
  return longest;
}

const SIMPLE = new RegExp(
  String.raw`^(?:(?:${TYPE_WORD}[\s*]+)*[A-Za-z_][\w.[\]>+-]*\s*(?:(?:[-+*/|&^]|<<|>>)?=[^;]+|\([^;]*\))|${TYPE_WORD}[\s*]+[\w\s,*[\]]+|[\w.]+(?:\+\+|--)|E(?:ALLOW|DIS|INT|RTM|STOP0)|D(?:INT|RTM)|break|return)\s*;`,
);

/** Whether the text starts with an assignment, a call or a declaration, up to its semicolon. */
export function startsWithStatement(text: string): boolean {
  const [statement] = SIMPLE.exec(text.slice(0, 300)) ?? [];
  return statement !== undefined && longestPhrase(statement) < 2 && !/[^\0-\x7f]/.test(statement);
}

/** Whether a line is such statements, and nothing else but a comment. */
export function isStatement(line: string): boolean {
  const code = codeOf(line).trim();
  return code.endsWith(";") && startsWithStatement(code);
}
