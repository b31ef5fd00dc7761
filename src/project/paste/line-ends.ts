// A chat or a comment box may put a paste on one line. A `//` or a directive then swallows all that follows.

import { type Draft, quoted, UNCOUNTED_LINE_END } from "./draft.ts";
import { registerAccess, startsWithStatement, TYPE_WORD } from "./statements.ts";

const OPENS = new RegExp(
  String.raw`^(?:#\s*(?:include\s*["<]|(?:define|if|ifdef|ifndef|pragma)\s|else|endif)|[{}]|/\*|(?:if|for|while|switch)\s*\([^{}]{0,200}\)\s*[{;\w](?<!\)\s*[a-z])|(?:${TYPE_WORD}[\s*]+){1,4}\w+\s*\([\w\s,*]{0,200}\)\s*(?:[{;]|//))`,
);
/** What follows such a word is an alternative that the author chose not to run. */
const ALTERNATIVE =
  /(\b(was|were|or|not|try|tried|of|old|previously|before|originally|eg|e\.g\.|like|use|see|as)|原来是?|或者?)[:\s]*$/i;
const WHOLE_DIRECTIVE =
  /^#\s*(?:include\s*(?:"[^"]*"|<[^>]*>)|(?:ifdef|ifndef|undef)\s+\w+|else|endif|(?:if|elif|pragma\s+\w+)\s*\([^()]*\);?|if\s+\w+|define\s+\w+\s+(?:\((?:[^()]|\([^()]*\))*\)|[-\w.]+)(?:\s*(?:[-+*|&]|\/(?![/*])|<<|>>)\s*[\w.]+)*)/;

/** Where the comment that starts at `start` gives way to code. */
function commentEnd(line: string, start: number, register: RegExp): number {
  const next = line.indexOf("//", start + 2);
  const limit = next < 0 ? line.length : next;
  for (let at = start + 2; at < limit; at++) {
    const rest = line.slice(at, at + 300);
    const isEdge =
      !/[\w.]/.test(line[at - 1]) ||
      (line[at - 1] === "." && /^\w+Regs/.test(rest)) ||
      register.test(rest) ||
      /^[{}#]/.test(rest);
    const isGlued = /^\w+Regs\./.test(rest) && !register.test(rest);
    if (/\s/.test(line[at]) || !isEdge || isGlued) continue;
    const isSimple = startsWithStatement(rest.slice(0, limit - at));
    if (!isSimple && !OPENS.test(rest)) continue;
    const words = line.slice(start + 2, at);
    if (!isSimple || (words.trim() !== "" && !ALTERNATIVE.test(words.slice(-40)))) return at;
    // Code that was commented out stays so.
    at = line.indexOf(";", at);
    if (startsWithStatement(line.slice(at + 1, at + 300).trimStart())) return at + 1;
  }
  return limit;
}

/** The pieces that were lines. */
function unflattened(line: string): string[] {
  const register = new RegExp(`^${registerAccess()}`);
  const pieces: string[] = [];
  let start = 0;
  const cut = (at: number): void => {
    if (line.slice(start, at).trim() === "" || line.slice(at).trim() === "") return;
    pieces.push(line.slice(start, at));
    start = at;
  };
  const mark = /"[^"]*"|\/\*.*?\*\/|\/\/|#/g;
  for (let found = mark.exec(line); found; found = mark.exec(line)) {
    const directive = WHOLE_DIRECTIVE.exec(line.slice(found.index, found.index + 300))?.[0];
    if (directive) cut(found.index);
    else if (found[0] !== "//") continue;
    mark.lastIndex = directive ? found.index + directive.length : commentEnd(line, found.index, register);
    if (!line.slice(mark.lastIndex).trimStart().startsWith("//")) cut(mark.lastIndex);
  }
  return [...pieces, line.slice(start)];
}

/** Returns a sentence for each comment that may hold lost lines, where that is not plain. */
export function restoreLineEnds(draft: Draft): string[] {
  // There may be prose around it, but no other line of C.
  const isOneLine =
    draft.lines.filter((line) => line.includes(";")).length === 1 &&
    !draft.code.some((code) => /^\s*(\w*_\w*,|[{}])\s*$/.test(code));
  const holdsWrite = new RegExp(String.raw`//.*?(${registerAccess()}\s*[|&]?=[^;]{1,80};)`);
  return draft.lines.flatMap((line, i) => {
    // Among ordinary lines, it takes several comments in one to show that it was several lines.
    const marks = /^\s*\/\//.test(line) ? 0 : line.split("//").length - 1;
    if (line.includes(UNCOUNTED_LINE_END) || !line.includes(";") || !(isOneLine || marks > 1)) return [];
    const found = unflattened(line);
    const pieces = isOneLine || (marks > 2 && found.length > 2) ? found : [line];
    draft.set(i, pieces.join(UNCOUNTED_LINE_END), "restored the lost line ends");
    const [, write] = pieces.map((piece) => holdsWrite.exec(piece.slice(0, 2000))).find(Boolean) ?? [];
    return write
      ? [
          `A comment on line ${i + 1} holds code, ${quoted(write)}, which did not run. If a line end was lost there, put it back.`,
        ]
      : [];
  });
}
