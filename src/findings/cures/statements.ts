// Finds statements in C as the user wrote it, macros unexpanded. A proof runs every edit, so a wrong guess does no harm.

/** Offsets into the text. */
export interface Statement {
  /** Of the first `if (...)`, `else` or loop that governs it without braces; else the same as `start`. */
  readonly head: number;
  readonly start: number;
  /** After its `;`, or at the `{` of the block that it governs. */
  readonly end: number;
  readonly opensBlock: boolean;
}

const NOT_CODE = /\/\*[\s\S]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|^[ \t]*#(?:.*\\\n)*.*/gm;
const LABELS = /\s*(?:(?:case\b[^:;]*|[A-Za-z_]\w*\s*):\s*)*/y;
const CONTROL = /(?:else|do)\b\s*|(?:if|while|for|switch)\s*(?=\()/y;

/** With blanks for comments, strings and directives, so that offsets stay the same. */
export function codeOf(text: string): string {
  return text.replace(NOT_CODE, (match) => match.replace(/[^\n]/g, " "));
}

function past(pattern: RegExp, code: string, at: number): number {
  pattern.lastIndex = at;
  return at + (pattern.exec(code)?.[0].length ?? 0);
}

/** After the bracket that closes the one at `at`. */
export function pastBracket(code: string, at: number): number {
  let depth = 0;
  for (let i = at; i < code.length; i++) {
    if ("({".includes(code[i])) depth++;
    else if (")}".includes(code[i]) && --depth === 0) return i + 1;
  }
  return code.length;
}

export function statementsOf(code: string): Statement[] {
  const statements: Statement[] = [];
  for (let from = 0, i = 0; i < code.length; i++) {
    const initialiser = code[i] === "{" && code.slice(from, i).trimEnd().endsWith("=");
    if (code[i] === "(" || initialiser) i = pastBracket(code, i) - 1;
    else if (";{}".includes(code[i])) {
      const head = past(LABELS, code, from);
      let start = head;
      for (let next = past(CONTROL, code, start); next > start; next = past(CONTROL, code, start))
        start = past(/\s*/y, code, code[next] === "(" && /^[iwfs]/.test(code[start]) ? pastBracket(code, next) : next);
      if (code[i] !== "}")
        statements.push({ head, start, end: code[i] === ";" ? i + 1 : i, opensBlock: code[i] === "{" });
      from = i + 1;
    }
  }
  return statements;
}
