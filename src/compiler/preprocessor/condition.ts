/** The expression of `#if`, which is computed in 64 bits whatever the width of int (C99, 6.10.1). */
import type { Place } from "../../core/index.ts";
import { holds, integerResult, isComparison, wrap } from "../checker/arithmetic.ts";
import { LIMITS } from "../diagnostics/limits.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import { readCharacter, readInteger } from "../lexer/literals.ts";
import { PRECEDENCE } from "../lexer/precedence.ts";
import { makeToken, type Token } from "../lexer/token.ts";
import type { BinaryOperator } from "../tree.ts";
import { Expander, type MacroContext } from "./expander.ts";

interface Value {
  readonly value: bigint;
  readonly signed: boolean;
}

const make = (value: bigint, signed: boolean): Value => ({ value: wrap(value, 64, signed), signed });
const truth = (condition: boolean): Value => make(condition ? 1n : 0n, true);

export function evaluateCondition(tokens: readonly Token[], place: Place, context: MacroContext): boolean {
  const expander = new Expander(context, tokens);
  const expanded: Token[] = [];
  for (let token = expander.next(); token; token = expander.next()) {
    expanded.push(token.text === "defined" ? readDefined(expander, token.place, context) : token);
  }
  expanded.push(makeToken("end", "the end of the line", place));
  return new Condition(expanded, context.report).evaluate();
}

function readDefined(expander: Expander, place: Place, context: MacroContext): Token {
  const first = expander.nextUnexpanded();
  const bracketed = first?.text === "(";
  const name = bracketed ? expander.nextUnexpanded() : first;
  if (name?.kind !== "word" || (bracketed && expander.nextUnexpanded()?.text !== ")")) {
    context.report.error(place, "'defined' needs the name of a macro");
  }
  return makeToken("number", name && context.macros.has(name.text) ? "1" : "0", place);
}

/** In each rule, `live` is false in an operand whose value is not needed, where dividing by zero is no fault. */
class Condition {
  private index: number = 0;
  private depth: number = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly report: Reporter,
  ) {}

  evaluate(): boolean {
    const { value } = this.conditional(true);
    if (this.tokens[this.index].kind !== "end") this.unexpected("an operator");
    return value !== 0n;
  }

  private conditional(live: boolean): Value {
    const condition = this.binary(1, live);
    if (!this.accept("?")) return condition;
    const chosen = condition.value !== 0n;
    const whenTrue = this.nested(() => this.conditional(live && chosen));
    if (!this.accept(":")) this.unexpected("':'");
    const whenFalse = this.nested(() => this.conditional(live && !chosen));
    return make((chosen ? whenTrue : whenFalse).value, whenTrue.signed && whenFalse.signed);
  }

  private binary(lowest: number, live: boolean): Value {
    let left = this.unary(live);
    for (;;) {
      const operator = this.tokens[this.index];
      const precedence = PRECEDENCE.get(operator.text) ?? 0;
      if (precedence < lowest) return left;
      this.index++;
      const decided = operator.text === (left.value ? "||" : "&&");
      const right = this.binary(precedence + 1, live && !decided);
      left = decided ? truth(left.value !== 0n) : this.apply(operator, left, right, live);
    }
  }

  private apply({ text, place }: Token, left: Value, right: Value, live: boolean): Value {
    if (text === "&&" || text === "||") return truth(right.value !== 0n);
    const shifts = text === "<<" || text === ">>";
    const signed = left.signed && (shifts || right.signed);
    const a = wrap(left.value, 64, signed);
    const b = shifts ? right.value : wrap(right.value, 64, signed);
    if (isComparison(text)) return truth(holds(text, a, b));
    const result = integerResult(text as BinaryOperator, a, b);
    if (result === undefined && live)
      this.report.fail(place, `${shifts ? "negative shift" : "division by zero"} in #if`);
    return make(result ?? 0n, signed);
  }

  private unary(live: boolean): Value {
    const token = this.tokens[this.index];
    if (this.accept("(")) {
      const inner = this.nested(() => this.conditional(live));
      return this.accept(")") ? inner : this.unexpected("')'");
    }
    if (this.accept("+") || this.accept("-") || this.accept("~") || this.accept("!")) {
      const { value, signed } = this.nested(() => this.unary(live));
      if (token.text === "!") return truth(value === 0n);
      return make(token.text === "+" ? value : token.text === "-" ? -value : ~value, signed);
    }
    const value = this.literal(token) ?? this.unexpected("an integer");
    this.index++;
    return value;
  }

  private literal(token: Token): Value | undefined {
    if (token.kind === "word") return truth(false);
    if (token.kind === "character") return make(wrap(readCharacter(token, this.report), 16, true), true);
    const integer = readInteger(token, this.report);
    return integer && make(integer.value, !integer.unsigned && integer.value >> 63n === 0n);
  }

  private nested(rule: () => Value): Value {
    const { place } = this.tokens[this.index];
    if (++this.depth > LIMITS.nesting) this.report.refuse(place, LIMITS.nesting, "levels of nesting in #if");
    const value = rule();
    this.depth--;
    return value;
  }

  private accept(text: string): boolean {
    if (this.tokens[this.index].text !== text) return false;
    this.index++;
    return true;
  }

  private unexpected(wanted: string): never {
    const { kind, text, place } = this.tokens[this.index];
    return this.report.fail(place, `expected ${wanted} in #if, found ${kind === "end" ? text : `'${text}'`}`);
  }
}
