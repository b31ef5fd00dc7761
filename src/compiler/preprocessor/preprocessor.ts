/**
 * Carries out the directives of a unit, and gives the parser one list of tokens with the pragmas beside it.
 * Places are always those of the file as it is: `#line` changes only `__LINE__` and `__FILE__`.
 */
import type { Place, SourceFile } from "../../core/index.ts";
import type { IncludeResolver } from "../compile.ts";
import { LIMITS } from "../diagnostics/limits.ts";
import { ABANDON, attempt, type Reporter } from "../diagnostics/reporter.ts";
import { type LexedFile, lex, lexLine, type Segment } from "../lexer/lexer.ts";
import { makeToken, spell, type Token } from "../lexer/token.ts";
import { evaluateCondition } from "./condition.ts";
import { Expander, MacroContext } from "./expander.ts";
import { type Macro, macroName, parseMacro, sameDefinition } from "./macro.ts";

export interface Pragma {
  readonly tokens: readonly Token[];
  /** The index of the token that it stands before. */
  readonly position: number;
}

/** What does not depend on the unit that includes a header. */
export class HeaderCache {
  readonly files: Map<string, { readonly text: string; readonly lexed: LexedFile }> = new Map();
  readonly macros: WeakMap<Segment, Macro> = new WeakMap();
}

interface Conditional {
  readonly place: Place;
  /** `waiting` until a branch is taken, and `done` after it, or throughout inside a skipped branch. */
  state: "waiting" | "taken" | "done";
  sawElse: boolean;
}

interface OpenFile {
  readonly source: SourceFile;
  readonly lexed: LexedFile;
  readonly conditionals: Conditional[];
  next: number;
  lineShift: number;
  presumedName: string;
}

const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

export class Preprocessor {
  readonly tokens: Token[] = [];
  readonly pragmas: Pragma[] = [];
  readonly included: Map<string, SourceFile> = new Map();
  /** A header was not found, or a comment ran to the end of its file. */
  textMissing: boolean = false;
  private readonly context: MacroContext;
  private readonly stack: OpenFile[] = [];
  private readonly onceOnly: Set<string> = new Set();
  private readonly pushedMacros: Map<string, (Macro | undefined)[]> = new Map();
  private includes: number = 0;
  private tokensRead: number = 0;

  constructor(
    private readonly resolve: IncludeResolver,
    private readonly cache: HeaderCache,
    private readonly report: Reporter,
  ) {
    this.context = new MacroContext(report);
    let counter = 0;
    this.defineComputed("__COUNTER__", (at) => makeToken("number", `${counter++}`, at));
    this.defineComputed("__LINE__", (at) => makeToken("number", `${at.line + this.file.lineShift}`, at));
    this.defineComputed("__FILE__", (at) => makeToken("string", this.file.presumedName, at));
  }

  /** As `-D` does. */
  predefine(defines: ReadonlyMap<string, string>): void {
    for (const [name, replacement] of defines) {
      const place = { file: `-D${name}`, line: 1, column: 1 };
      const macro = attempt(ABANDON, () => parseMacro(lexLine(`${name} ${replacement}`, place), place, this.report));
      if (macro) this.context.macros.set(macro.name, macro);
    }
  }

  run(source: SourceFile): true {
    this.report.addFile(source);
    this.open(source, lex(source, this.report));
    const more = (): readonly Token[] | undefined => this.nextText(this.stack.length);
    for (let text = this.nextText(1); text; text = this.nextText(1)) {
      const start = this.tokens.length;
      new Expander(this.context, text, more).expandInto(this.tokens);
      this.extractPragmaOperators(start);
    }
    this.close();
    return true;
  }

  private get file(): OpenFile {
    return this.stack[this.stack.length - 1];
  }

  private defineComputed(name: string, compute: (at: Place) => Token): void {
    const place = { file: "the compiler", line: 1, column: 1 };
    this.context.macros.set(name, { name, place, parameters: undefined, variadic: false, body: [], compute });
  }

  private open(source: SourceFile, lexed: LexedFile): void {
    this.stack.push({ source, lexed, conditionals: [], next: 0, lineShift: 0, presumedName: quote(source.path) });
  }

  private close(): void {
    const { lexed, conditionals } = this.file;
    this.textMissing ||= lexed.unclosedComment !== undefined;
    if (lexed.unclosedComment) this.report.error(lexed.unclosedComment, "this comment has no closing '*/'");
    else for (const { place } of conditionals) this.report.error(place, "this #if has no #endif");
    this.stack.pop();
  }

  /** Carries out directives up to the next text that is not skipped, or to the end of the file at depth `floor`. */
  private nextText(floor: number): readonly Token[] | undefined {
    for (;;) {
      const { file } = this;
      const segment: Segment | undefined = file.lexed.segments[file.next];
      if (!segment) {
        if (this.stack.length === floor) return undefined;
        this.close();
        continue;
      }
      file.next++;
      const skipping = (file.conditionals.at(-1)?.state ?? "taken") !== "taken";
      const { directive, tokens } = segment;
      this.context.spend(skipping ? 1 : 1 + tokens.length, directive ?? tokens[0].place);
      if (directive) attempt(ABANDON, () => this.directive(segment, directive, skipping));
      else if (!skipping) return tokens;
    }
  }

  private directive(segment: Segment, place: Place, skipping: boolean): void {
    const name: string | undefined = segment.tokens[0]?.text;
    if (name === "if" || name === "ifdef" || name === "ifndef") {
      this.file.conditionals.push({ place, state: skipping ? "done" : "waiting", sawElse: false });
      this.branch(name, segment, place);
    } else if (name === "elif" || name === "else" || name === "endif") this.branch(name, segment, place);
    else if (skipping || name === undefined) return;
    else if (name === "define") this.define(segment, place);
    else this.command(name, segment.tokens, place);
  }

  private branch(name: string, segment: Segment, place: Place): void {
    const conditional = this.file.conditionals.at(-1) ?? this.report.fail(place, `#${name} has no #if`);
    if (name === "endif") {
      this.file.conditionals.pop();
      return;
    }
    if (conditional.sawElse) this.report.error(place, `#${name} comes after #else`);
    conditional.sawElse = name === "else";
    if (conditional.state !== "waiting") conditional.state = "done";
    else if (name === "else" || this.test(name, segment.tokens.slice(1), place)) conditional.state = "taken";
  }

  private test(name: string, operands: readonly Token[], place: Place): boolean {
    this.context.spend(operands.length, place);
    if (name === "if" || name === "elif") return evaluateCondition(operands, place, this.context);
    return this.context.macros.has(macroName(operands, place, this.report)) === (name === "ifdef");
  }

  private define(segment: Segment, place: Place): void {
    let macro = this.cache.macros.get(segment);
    if (!macro) {
      macro = parseMacro(segment.tokens.slice(1), place, this.report);
      this.cache.macros.set(segment, macro);
    }
    const earlier = this.context.macros.get(macro.name);
    if (earlier && !this.report.isBuiltIn(earlier.place) && !sameDefinition(earlier, macro)) {
      if (this.report.isBuiltIn(place)) return;
      const { file, line } = earlier.place;
      this.report.warning(place, `macro '${macro.name}' is redefined; it was different at ${file}:${line}`);
    }
    this.context.macros.set(macro.name, macro);
  }

  private command(name: string, tokens: readonly Token[], place: Place): void {
    const operands = tokens.slice(1);
    if (name === "include") this.include(operands, place);
    else if (name === "undef") this.context.macros.delete(macroName(operands, place, this.report));
    else if (name === "pragma") this.pragma(operands, this.tokens.length);
    else if (name === "error") this.report.error(place, `#${spell(tokens)}`);
    else if (name === "warning" || name === "warn") this.report.warning(place, `#${spell(tokens)}`);
    else if (name === "line") this.renumber(this.expand(operands), place);
    else if (tokens[0].kind === "number") this.renumber(tokens, place);
    else if (name !== "ident") this.report.error(place, `the directive #${name} is not supported`);
  }

  private expand(tokens: readonly Token[]): Token[] {
    return new Expander(this.context, tokens).expandInto([]);
  }

  private renumber([line, name]: readonly Token[], place: Place): void {
    if (!/^\d{1,10}$/.test(line?.text ?? "")) this.report.fail(place, "#line needs a line number");
    this.file.lineShift = Number(line.text) - place.line - 1;
    if (name?.kind === "string") this.file.presumedName = name.text;
  }

  private include(operands: readonly Token[], place: Place): void {
    const { report } = this;
    const tokens = operands[0]?.kind === "word" ? this.expand(operands) : operands;
    for (const token of tokens) this.context.spend(token.text.length >> 4, place);
    const match = /^(?:"([^"]+)"|<([^>]+)>)/.exec(spell(tokens));
    if (!match) report.fail(place, '#include needs "file" or <file>');
    if (this.stack.length > LIMITS.includeDepth) {
      report.refuse(place, LIMITS.includeDepth, "nested includes", "Give the header an include guard.");
    }
    if (++this.includes > LIMITS.includes) report.refuse(place, LIMITS.includes, "includes in one unit");

    const [, quoted, angled] = match as RegExpExecArray;
    const name = (quoted ?? angled).trim().replace(/\\+/g, "/");
    const source = this.resolve(name, this.file.source, angled !== undefined);
    if (!source) {
      this.textMissing = true;
      report.error(tokens[0].place, `cannot find the header '${name}'`, { missing: { kind: "header", name } });
    } else if (!this.onceOnly.has(source.path)) this.open(source, this.read(source, place));
  }

  private read(source: SourceFile, place: Place): LexedFile {
    this.report.addFile(source);
    let cached = this.cache.files.get(source.path);
    if (cached?.text !== source.text) {
      cached = { text: source.text, lexed: lex(source, this.report) };
      this.cache.files.set(source.path, cached);
    }
    if (!this.included.has(source.path)) {
      this.included.set(source.path, source);
      this.tokensRead += cached.lexed.tokenCount;
      if (this.tokensRead > LIMITS.tokens)
        this.report.refuse(place, LIMITS.tokens, "tokens in the headers of one unit");
    }
    return cached.lexed;
  }

  private pragma(tokens: readonly Token[], position: number): void {
    const name: string | undefined = tokens[0]?.text;
    if (name === "once") this.onceOnly.add(this.file.source.path);
    else if (name === "push_macro" || name === "pop_macro") this.saveOrRestore(name, tokens[2]?.text.slice(1, -1));
    else if (name) {
      const operands = this.expand(tokens.slice(1));
      this.pragmas.push({ tokens: [tokens[0], ...operands], position });
    }
  }

  private saveOrRestore(pragma: string, name: string = ""): void {
    const { macros } = this.context;
    const saved = this.pushedMacros.get(name) ?? [];
    this.pushedMacros.set(name, saved);
    if (pragma === "push_macro") saved.push(macros.get(name));
    else if (saved.length > 0) {
      const macro = saved.pop();
      if (macro) macros.set(name, macro);
      else macros.delete(name);
    }
  }

  /** Takes each `_Pragma("...")` out of the tokens from `start` on. */
  private extractPragmaOperators(start: number): void {
    const { tokens } = this;
    let kept = start;
    for (let index = start; index < tokens.length; index++) {
      const token = tokens[index];
      if (token.text !== "_Pragma") tokens[kept++] = token;
      else if (
        tokens[index + 1]?.text === "(" &&
        tokens[index + 2]?.kind === "string" &&
        tokens[index + 3]?.text === ")"
      ) {
        const { text } = tokens[index + 2];
        this.context.spend(2 * text.length, token.place);
        this.pragma(lexLine(text.slice(text.indexOf('"') + 1, -1).replace(/\\(["\\])/g, "$1"), token.place), kept);
        index += 3;
      } else this.report.error(token.place, "_Pragma needs one string in brackets");
    }
    tokens.length = kept;
  }
}
