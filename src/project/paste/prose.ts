// The words between the lines of code, and the dots that stand for lines left out.

import { type Draft, quoted } from "./draft.ts";
import { isStatement, longestPhrase, startsWithStatement, TYPE_WORD } from "./statements.ts";

const DIRECTIVE = /^#\s*(include|define|undef|if|ifdef|ifndef|elif|else|endif|pragma|error|warn|warning|line)\b/;
const DECLARES = new RegExp(String.raw`^${TYPE_WORD}\b`);
const CONTROLS = /^((else\s+)?(if|for|while|switch)\s*\(|(else|do)\s*($|\{)|(case\b[^:]+|default)\s*:|return\b[^.]*$)/;
const FOREIGN_LETTER = /(?![\0-\x7f])\p{L}/u;
/** Dots where a statement could start. In a value or a parameter list they stay, as nothing can stand for them. */
const GAP =
  /(?<=(?:^|[;{}\r])\s{0,80})(?:[[(<]\s?(?:\.{2,}|…+|snip)\s?[\])>]|(?:[.…⋮。·:]\s?){2,}(?![\w\s.]*\))|[…⋮]|[.:](?=\s*$));?/g;

const OPERATOR_LAST = /([-+*/%|&^=<>(]|[)\]] ?\?|[^a-z ] ?,)$/;
const OPERATOR_FIRST = /^([-+*/%|&^=<>?:,;({)]|\.[a-zA-Z])/;

/** `code` is a line that starts where a statement could, `next` the code after it, and `all` the whole paste's. */
function isProse(code: string, next: string, all: string): boolean {
  if (DIRECTIVE.test(code) || /^[{};]/.test(code)) return false;
  // A faulty write to a register must be reported, not skipped.
  if (/^\w+(Regs|Mirror|Table)\.[\w.[\]]+\s*([-+|&^]?=|.*;$)/.test(code)) return false;
  if (/^\w+(Regs|Mirror|Table)\.\S*$/.test(code)) return false;
  const ends = /[;{}]$/.test(code);
  if (FOREIGN_LETTER.test(code)) return !(ends && (/=/.test(code) || CONTROLS.test(code) || DECLARES.test(code)));
  // Names with underscores may be macros, and C allows any number of those in a row.
  const phrase = longestPhrase(code.replace(/\b\w*_\w*\b/g, "_ ,"));
  if (phrase > (ends ? 3 : 2)) return true;
  if (ends || CONTROLS.test(code)) return false;
  if (DECLARES.test(code)) return /[.:?!]$/.test(code);
  const [, label] = /^(\w+)\s*:/.exec(code) ?? [];
  if (label) return !new RegExp(String.raw`\bgoto\s+${label}\b`).test(all);
  if (/^\W*$|^\([\w\s]+\)$|^\w+ \d|\. [A-Z]/.test(code)) return true;
  if (/^[A-Za-z_(*+-]/.test(code) && /[=(]/.test(code))
    return (
      /[a-z)][.:!]$|[a-z\d]\?$/.test(code) ||
      (!OPERATOR_LAST.test(code) && /[=(].*\b\w+ +[A-Za-z]+\)?$/.test(code) && !OPERATOR_FIRST.test(next))
    );
  if (!/^[A-Za-z_][\w\s*.[\]>+-]*,?$/.test(code) || /[.]$|^www\./.test(code)) return true;
  // A list of names goes on in the next line, and a greeting does not.
  if (code.endsWith(",") && /^\*?\w+(\[\w*\])?\s*([,;]|=[^;]*,)$/.test(next) && !/^E(ALLOW|DIS|INT)/.test(next))
    return false;
  const isHead = /^\*?\w+\s*\([^;]*$/.test(next) && !CONTROLS.test(next) && /^\w+[\s*]*$/.test(code);
  const isName =
    /_|\+\+$|--$|^(E(ALLOW|DIS|INT|RTM|STOP0)|DINT|break|continue)$/.test(code) && !/\.[ch]$/.test(code) && phrase < 2;
  return !(isHead || isName || /^([={(]|\.[a-zA-Z]\w*(\.|\s*=))/.test(next));
}

/** Where a remark starts after a statement, whose `//` is lost or was never there. */
function remarkAt(code: string): number | undefined {
  const end = Math.max(...[..."{};"].map((mark) => code.lastIndexOf(mark))) + 1;
  const [statement, remark] = [code.slice(0, end), code.slice(end).trim()];
  if (end === 0 || remark === "" || statement.split("(").length > statement.split(")").length) return undefined;
  if (DIRECTIVE.test(remark) || DECLARES.test(remark) || CONTROLS.test(remark) || /\w\s*[,(=]$/.test(remark))
    return undefined;
  const isRemark =
    /^(<[-=]|[-=]{2}[->= ]|[←⇐#]|\(\w+ \w)/.test(remark) || FOREIGN_LETTER.test(remark) || longestPhrase(remark) > 1;
  return isRemark ? end : undefined;
}

export function dropGaps(draft: Draft): void {
  draft.eraseAll("skipped the dots, so whatever they stand for did not run", GAP);
}

export function dropProse(draft: Draft): void {
  const all = draft.code.map((line) => line.slice(0, 2000));
  const whole = all.join("\n");
  const filled = all.flatMap((code, i) => (code.trim() === "" ? [] : [i]));
  /** For each open bracket, whether statements stand in it. */
  const open: boolean[] = [];
  let last = ";";
  let inDirective = false;
  const skip = (i: number, from: number, to: number): void => {
    const words = draft.lines[i].slice(from, to);
    // Words that name a register may have been meant as code, so they are shown.
    const isShown = /Regs|=/.test(words) || filled.length < 12;
    draft.erase(i, `skipped text that is not C${isShown ? `, ${quoted(words)}` : ""}`, from, to);
  };
  for (const [n, i] of filled.entries()) {
    let code = all[i];
    const isFree = open.at(-1) !== false;
    const wasDirective: boolean = inDirective || (DIRECTIVE.test(code.trim()) && !code.includes("\r"));
    inDirective = wasDirective && code.trimEnd().endsWith("\\");
    if (wasDirective) continue;
    if (isFree && /[;{}:]/.test(last)) {
      const lead = /^[^;=]*?\S[^;=:]*:(?=\s*[^\s:])/.exec(code.slice(0, 300))?.[0] ?? "";
      const startsWell = startsWithStatement(code.trimStart());
      if (lead && isStatement(code.slice(lead.length)) && isProse(lead.trim(), "", whole)) {
        skip(i, 0, lead.length);
        code = code.slice(lead.length).padStart(code.length);
      } else if (!startsWell && isProse(code.trim(), all[filled[n + 1]]?.trim() ?? "", whole)) {
        skip(i, 0, draft.lines[i].includes("*/") ? code.trimEnd().length : draft.lines[i].length);
        continue;
      }
    }
    const remark = isFree ? remarkAt(code) : undefined;
    if (remark) skip(i, remark, code.trimEnd().length);
    for (const [token] of code.slice(0, remark).matchAll(/\benum\b[\w\s]*\{?|\S/g)) {
      if (/[([{]$/.test(token)) open.push(token === "{" && open.at(-1) !== false && !/=|^enum/.test(last));
      else if (/^[)\]}]$/.test(token) && open.pop() === false && token === "}") {
        last = ",";
        continue;
      }
      last = token;
    }
    if (last.length > 1) last = last.startsWith("enum") && !last.endsWith("{") ? "enum" : "{";
  }
}
