/**
 * Macro expansion (C99, 6.10.3). Replacements wait on a stack to be rescanned. The macros on that stack are the hide
 * set: a name met while its macro is there is marked hidden for good, which is what ends recursion.
 */
import type { Place } from "../../core/index.ts";
import { LIMITS } from "../diagnostics/limits.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import { lexLine } from "../lexer/lexer.ts";
import { makeToken, moveToken, spell, type Token } from "../lexer/token.ts";
import type { Macro } from "./macro.ts";

/** What all the expansions of a unit share. */
export class MacroContext {
  readonly macros: Map<string, Macro> = new Map();
  readonly hideSet: Set<Macro> = new Set();
  private steps: number = 0;

  constructor(readonly report: Reporter) {}

  spend(steps: number, place: Place): void {
    this.steps += steps;
    if (this.steps > LIMITS.preprocessorSteps) {
      this.report.refuse(place, LIMITS.preprocessorSteps, "steps of macro expansion and inclusion");
    }
  }
}

interface Frame {
  readonly tokens: readonly Token[];
  index: number;
  readonly macro: Macro | undefined;
}

export class Expander {
  private readonly suspended: Frame[] = [];
  private frame: Frame;
  /** A macro that expands to nothing leaves the space before it to the next token. */
  private spaceOwed: boolean = false;

  /** `more` supplies the text after the next directives, for arguments that run across them. */
  constructor(
    private readonly context: MacroContext,
    tokens: readonly Token[],
    private readonly more?: () => readonly Token[] | undefined,
    private readonly depth: number = 0,
  ) {
    this.frame = { tokens, index: 0, macro: undefined };
  }

  /** Appends the expansion of all the tokens to `output`. */
  expandInto(output: Token[]): Token[] {
    for (let token = this.next(); token; token = this.next()) {
      if (output.push(token) > LIMITS.tokens) {
        this.context.report.refuse(token.place, LIMITS.tokens, "tokens after macro expansion");
      }
    }
    return output;
  }

  /** The next token that is no macro. */
  next(): Token | undefined {
    for (;;) {
      const token = this.nextUnexpanded();
      if (token?.kind !== "word" || token.hidden) return token;
      const macro = this.context.macros.get(token.text);
      if (!macro || (macro.parameters && this.peek()?.text !== "(")) return token;
      if (macro.compute) {
        const computed = macro.compute(token.place);
        return moveToken(computed, token.place, token.spaceBefore);
      }
      const args = macro.parameters ? this.readArguments(macro, macro.parameters.size, token.place) : [];
      const tokens = args ? this.substitute(macro, args, token) : [];
      this.spaceOwed = token.spaceBefore && tokens.length === 0;
      this.suspended.push(this.frame);
      this.frame = { tokens, index: 0, macro };
      this.context.hideSet.add(macro);
    }
  }

  nextUnexpanded(): Token | undefined {
    let token = this.peek();
    if (!token) return undefined;
    this.frame.index++;
    if (this.spaceOwed) token = moveToken(token, token.place, true);
    this.spaceOwed = false;
    const { hideSet, macros } = this.context;
    const macro = hideSet.size > 0 && token.kind === "word" ? macros.get(token.text) : undefined;
    return macro && hideSet.has(macro) ? { ...token, hidden: true } : token;
  }

  private peek(): Token | undefined {
    while (this.frame.index === this.frame.tokens.length) {
      const outer = this.suspended.pop();
      if (!outer) return undefined;
      if (this.frame.macro) this.context.hideSet.delete(this.frame.macro);
      this.frame = outer;
    }
    return this.frame.tokens[this.frame.index];
  }

  /** Reads from `(` to `)`. Gives nothing after an error. */
  private readArguments(macro: Macro, count: number, place: Place): Token[][] | undefined {
    const { report } = this.context;
    const args: Token[][] = [[]];
    this.nextUnexpanded();
    for (let brackets = 0; ; ) {
      const token = this.nextUnexpanded();
      this.context.spend(1, place);
      if (!token) {
        const tokens = this.more?.();
        if (!tokens) return void report.error(place, `the arguments of macro '${macro.name}' have no closing ')'`);
        this.frame = { tokens, index: 0, macro: undefined };
        continue;
      }
      if (token.text === "(") brackets++;
      if (token.text === ")" && brackets-- === 0) break;
      if (token.text === "," && brackets === 0 && !(macro.variadic && args.length === count)) args.push([]);
      else args[args.length - 1].push(token);
    }
    if (count === 0 && args.length === 1 && args[0].length === 0) return [];
    if (args.length === count || (macro.variadic && args.length === count - 1)) return args;
    return void report.error(place, `macro '${macro.name}' takes ${count} argument(s), but is given ${args.length}`);
  }

  private substitute(macro: Macro, args: readonly Token[][], use: Token): Token[] {
    const { body, parameters } = macro;
    const expanded: Token[][] = [];
    const result: Token[] = [];
    let leftIsEmpty = false;
    let spaceBefore = use.spaceBefore;

    for (let index = 0; index < body.length; index++) {
      const pastes = body[index].text === "##";
      if (pastes) index++;
      const token = body[index];
      if (index > 0 && !pastes) spaceBefore ||= token.spaceBefore;
      const position = parameters?.get(token.text);
      let piece: readonly Token[];
      if (parameters && token.text === "#") {
        piece = [this.stringise(args[parameters.get(body[++index].text) ?? 0] ?? [], use.place)];
      } else if (position === undefined) {
        piece = [moveToken(token, use.place, false)];
      } else if (pastes || body[index + 1]?.text === "##") {
        piece = args[position] ?? [];
      } else {
        expanded[position] ??= this.expandArgument(args[position] ?? [], use.place);
        piece = expanded[position];
      }
      // Copies cost memory, so they count for more than tokens that are only read.
      this.context.spend(2 * piece.length + 1, use.place);

      const isRest = macro.variadic && position === (parameters?.size ?? 0) - 1;
      if (pastes && isRest && body[index - 2].text === ",") {
        // GNU: `, ## __VA_ARGS__` drops the comma when those arguments are left out.
        if (args.length <= position || (position === 0 && piece.length === 0)) result.pop();
        for (const each of piece) result.push(each);
        continue;
      }
      piece.forEach((each, n) => {
        if (n > 0) result.push(each);
        else if (pastes && !leftIsEmpty) this.pasteOnto(result, each, use.place);
        else result.push(each.spaceBefore === spaceBefore ? each : moveToken(each, each.place, spaceBefore));
      });
      leftIsEmpty = piece.length === 0 && (leftIsEmpty || !pastes);
      if (piece.length > 0) spaceBefore = false;
    }
    this.context.spend(1, use.place);
    return result;
  }

  private expandArgument(tokens: readonly Token[], place: Place): Token[] {
    if (this.depth >= LIMITS.nesting) this.context.report.refuse(place, LIMITS.nesting, "levels of nested macro calls");
    return new Expander(this.context, tokens, undefined, this.depth + 1).expandInto([]);
  }

  private stringise(tokens: readonly Token[], place: Place): Token {
    const text = spell(tokens, ({ kind, text }) => {
      this.context.spend(text.length, place);
      return kind === "string" || kind === "character" ? text.replace(/["\\]/g, "\\$&") : text;
    });
    return makeToken("string", `"${text}"`, place);
  }

  /** As in TI's compiler, tokens that do not join into one stay as they are. */
  private pasteOnto(result: Token[], right: Token, place: Place): void {
    const left = result.at(-1);
    const text = (left?.text ?? "") + right.text;
    this.context.spend(text.length, place);
    const joined = lexLine(text, place);
    if (left && joined.length === 1) result[result.length - 1] = moveToken(joined[0], place, left.spaceBefore);
    else result.push(moveToken(right, right.place, false));
  }
}
