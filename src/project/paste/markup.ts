// What a web page, a mail, a chat or a PDF puts around code and into it.

import type { Draft } from "./draft.ts";
import { isStatement, longestPhrase } from "./statements.ts";

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'", nbsp: " " };
const TAG =
  /<\/?(?:pre|code|span|div|p|br|font|strong|em|li|ol|ul|blockquote)(?:\s+[\w-]+=[^<>]{0,300})?\s?\/?>|<([biu])>(?=.{0,300}<\/\1>)|<\/[biu]>|\[\/?(?:code|quote|color|size|font|mw_shl_code)(?:[= ][^\]]{0,80})?\]|\[([biu])\](?=.{0,300}\[\/\2\])(?<![\w\]]\[.\])|\[\/[biu]\]/gi;

function dropTags(draft: Draft): void {
  // Alone, `[size]` is an index.
  if (
    /<\/(pre|code|span|div|p|font|strong|li|b)>|<br\s?\/?>|<pre\b|\[\/(code|quote|color|size|font|b|mw_shl_code)\]|^\s*\[code\b/im.test(
      draft.text,
    )
  )
    draft.rewrite("dropped the page's tags", (line) =>
      line.replace(TAG, (tag, _html, _forum, at: number) => {
        if (/^\[(code|size|color|font)\]/i.test(tag) && /[\w\]]$/.test(line.slice(0, at))) return tag;
        return /^<(br|\/p|\/div|\/li)/i.test(tag) ? "\r" : "";
      }),
    );
  const decode = (entity: string, name?: string, code?: string): string =>
    name ? ENTITIES[name] : Number(`0${code}`) >= 0x20 ? String.fromCodePoint(Number(`0${code}`)) : entity;
  // `p = &amp;` is C, so that alone proves nothing.
  if (/&(gt|lt|quot|nbsp|#x?\d\w*);|&amp;[\w=&]|[\w)] ?&amp; [\w(~]/.test(draft.text))
    draft.rewrite("decoded the HTML entities", (line) =>
      line.replace(/&(?:amp;)*(?:(lt|gt|amp|quot|apos|nbsp)|#(\d{2,5}|x[\da-fA-F]{2,4}));/g, decode),
    );
}

function dropQuoteMarks(draft: Draft): void {
  // An expression that is broken before `>> 4` goes on from the line above.
  let goesOn = false;
  for (const [i, code] of draft.code.entries()) {
    const mark = /^\s*(?:> ?)+/.exec(code)?.[0];
    if (mark && !goesOn) draft.erase(i, "dropped the quote marks", 0, mark.length);
    else if (/^\s*[^\s#]/.test(code))
      goesOn = /[\w)\]]$/.test(code.trimEnd()) && longestPhrase(code) < 3 && /[-+*|&=(>.]|^\s*return\b/.test(code);
  }
}

const FENCE = /^\s*(?:`{3,}|~{3,})\s*([\w+#-]*)\s*$/;
const NOT_C = /^(asm|assembly|bash|sh|shell|console|bat|cmd|powershell|ld|python|py|matlab|json|yaml|xml|log|output)$/i;

function dropFences(draft: Draft): void {
  const { lines } = draft;
  const fences = lines.flatMap((line, i) => (FENCE.test(line) ? [i] : []));
  // A selection that starts within a block has only its closing fence.
  const [first = 0] = fences;
  const startsInside =
    fences.length % 2 === 1 && /^[\s`~]*$/.test(lines[first]) && lines.slice(0, first).some(isStatement);
  let language = startsInside ? "" : undefined;
  for (const [i, line] of fences.length > 0 ? lines.entries() : []) {
    const fence = FENCE.exec(line);
    if (fence) {
      language = language === undefined ? fence[1] : undefined;
      draft.erase(i, "dropped the Markdown fences");
    } else if (language === undefined && !isStatement(line)) draft.erase(i, "skipped the text outside the fences");
    else if (NOT_C.test(language ?? "")) draft.erase(i, "skipped a block that is not C");
  }
  const unmarked = (line: string): string =>
    line
      .replace(/^(\s*(?:[-*•]\s+|\d+[.)]\s+)?)(`{1,3}|\*\*)(?:(?<=```)c(?:pp)? )?([^`]*[;{}])\s*\2/, "$1$3")
      .replace(/^(\s*)```(?:c(?:pp)? )?|```\s*$/g, "$1");
  draft.rewrite("dropped the Markdown marks", unmarked);
  draft.rewrite("dropped Markdown's backslashes", (line) => line.replace(/\\([_*[\]#<>&|~])/g, "$1"));
}

/** A diff stands for the code after it. */
function applyDiff(draft: Draft): void {
  const { lines } = draft;
  const marked = (mark: string): boolean =>
    lines.some((line) => line[0] === mark && line[1] !== mark && isStatement(line.slice(1)));
  const isDiff = lines.some((line) => line.startsWith("@@ ")) || marked("+");
  for (const [i, line] of isDiff ? lines.entries() : []) {
    if (/^(@@ |\+\+\+ |--- |diff |index )/.test(line)) draft.erase(i, "dropped the diff's marks");
    else if (line[0] === "+") draft.erase(i, "dropped the diff's marks", 0, 1);
    else if (line[0] === "-") draft.erase(i, "left out what the diff removes");
  }
}

/** A bullet, a list's letter, a table's rule, an opening quote, or a chat's `[12:03] name:` or `<name>`. */
const LABEL =
  /^\s*(?:[-•·●▪|①-⑳]|\*(?=\s+\w+Regs\.)|["“'`]|\(?[a-z]\)|\[\d\d?:\d\d[^\]]{0,20}\](?:[^:;=]{1,30}:|\s*<[^>]{1,30}>)?|<\w{1,30}>)\s*/;

function dropLabels(draft: Draft): void {
  for (const [i, code] of draft.code.entries()) {
    const line = code.trim() === "" ? "" : draft.lines[i];
    const [label = ""] = LABEL.exec(line) ?? [];
    const end = /(?<=[;{}])\s{0,80}["”'`|]\s*$/.exec(line)?.index ?? line.length;
    const inside = line.slice(label.length, end);
    // A line of C may also start with one of these, as it goes on from the line above.
    const isPlain = /^(\w+Regs\.[\w.]+|\w+) *[|&]?= /.test(inside) || !/^\s*[-|"']/.test(label);
    if (!isStatement(inside) || !isPlain || (end < line.length && line.includes("//"))) continue;
    draft.erase(i, "dropped the bullets, labels or quotes", end);
    draft.erase(i, "dropped the bullets, labels or quotes", 0, label.length);
  }
}

/** `12`, `012.`, `12:`, `12 |`, `(12)`, `Line 12:` or `adc.c:12:`, but not the start of `12,`, `1.5` or `0x10`. */
const LINE_NUMBER =
  /^\s*(?:[Ll]ine |[\w./\\]{1,80}\.[ch][:-]|\()?(\d{1,5})(?:\s?[:|)\]、．│]|\.(?!\d)|-(?=\s)|(?=\s|$|[^\dxX,.;\s]))(?!\s*,)/;

function dropLineNumbers(draft: Draft): void {
  const numbered = draft.code.flatMap((line, i) => {
    const found = LINE_NUMBER.exec(line);
    return found ? [{ i, number: Number(found[1]), end: found[0].length }] : [];
  });
  type Numbered = (typeof numbered)[number] | undefined;
  const counts = (a: Numbered, b: Numbered): boolean => a !== undefined && a.number + 1 === b?.number && b.i - a.i <= 3;
  for (const [n, each] of numbered.entries()) {
    const inRun = counts(numbered[n - 1], each) || counts(each, numbered[n + 1]);
    const rest = draft.lines[each.i].slice(each.end);
    if (
      inRun ||
      isStatement(rest) ||
      (/^\s*[{}#]|^\s*\/\//.test(rest) && each.end < 8 && /[.:|]/.test(draft.lines[each.i].slice(0, each.end)))
    )
      draft.erase(each.i, "dropped the line numbers", 0, each.end);
  }
}

const LOOK_ALIKES: readonly (readonly [RegExp, string])[] = [
  [/[“”„]/g, '"'],
  [/[‘’]/g, "'"],
  [/[‐-―−]/g, "-"],
  [/[∗×]/g, "*"],
  [/∼/g, "~"],
  [/»/g, ">>"],
  [/«/g, "<<"],
  [/≤/g, "<="],
  [/≥/g, ">="],
  [/≠/g, "!="],
  [/【/g, "["],
  [/】/g, "]"],
  [/[\u00ad\u200c-\u200f\u202a-\u202e\u2060]/g, ""],
  [/[\u2028\u2029\u0085]/g, "\r"],
];

/** Word processors, typesetting and Chinese keyboards give characters that only look like C's. */
function plainCharacters(line: string): string {
  const narrow = line.replace(/[\uff01-\uff5e\ufb00-\ufb04]/g, (character) => character.normalize("NFKC"));
  return LOOK_ALIKES.reduce((text, [pattern, plain]) => text.replace(pattern, plain), narrow);
}

export function retype(draft: Draft): void {
  const { lines } = draft;
  for (const [i, code] of draft.code.entries()) {
    // Comments and strings stay as they are.
    const line = lines[i].replace(/[^\0-\x7f]/g, (character, at: number) => {
      if (code[at] !== character) return character;
      // Blogs turn the x of 0x52 into a multiplication sign.
      const isHex = /\b0×[\da-f]/i.test(code.slice(Math.max(0, at - 2), at + 2)) && character === "×";
      return isHex ? "x" : plainCharacters(character);
    });
    draft.set(i, line, "typed plain characters for typographic ones");
  }
  draft.rewrite("closed up the comment marks", (line) => line.replace(/(?<=^|[;{}])(\s*)\/ \/(?!\/)/, "$1// "));
}

export function dropMarkup(draft: Draft): void {
  dropTags(draft);
  dropQuoteMarks(draft);
  dropFences(draft);
  dropLineNumbers(draft);
  applyDiff(draft);
  dropLabels(draft);
  // Markdown takes a line's first # for a heading's mark.
  draft.rewrite("put back the #", (line) =>
    line.replace(/^\s*(?=include\s*["<]|define\s+[A-Z_][A-Z\d_]*\s+[\d(])/, "#"),
  );
  draft.rewrite("took \\n for a line end", (line) => line.replace(/(?<=[;{}] ?)(\\r)?\\n/g, "\r"));
}
