/** Expressions, from the comma down to the unary operators (C99, 6.5.3 to 6.5.17). */
import type { Place } from "../../core/index.ts";
import { alignmentOf, type CType, sizeOf, UNSIGNED_LONG } from "../../cpu/index.ts";
import { isComparison } from "../checker/arithmetic.ts";
import { integerConstant, isConstant, isTrue } from "../checker/constants.ts";
import { bitFieldOf, cast, type Operand, quoted, rvalue } from "../checker/conversions.ts";
import * as check from "../checker/operators.ts";
import { constantValue } from "../checker/static-values.ts";
import { involvesUnknown, isComplete } from "../checker/type-rules.ts";
import { ABANDON } from "../diagnostics/reporter.ts";
import { PRECEDENCE } from "../lexer/precedence.ts";
import type { Token } from "../lexer/token.ts";
import type { BinaryOperator, Expression } from "../tree.ts";
import { typeName } from "./declarators.ts";
import type { Parser } from "./parser.ts";
import { postfix, step } from "./postfix.ts";
import { compoundLiteral, loadLocal, primary } from "./primary.ts";

const ASSIGNMENTS: ReadonlySet<string> = new Set("= += -= *= /= %= &= |= ^= <<= >>=".split(" "));

export function expression(p: Parser): Operand {
  const outer = p.startChain();
  let result = assignment(p);
  while (p.at(",")) {
    const { place } = p.take();
    const left = rvalue(result, p.report);
    const right = rvalue(assignment(p), p.report);
    result = { kind: "comma", type: right.type, place, left, right };
    p.link();
  }
  p.endChain(outer);
  return result;
}

export function assignment(p: Parser): Operand {
  const left = conditional(p);
  if (!ASSIGNMENTS.has(p.token.text)) return left;
  const { text, place } = p.take();
  const target = check.modifiable(left, text, place, p.report);
  const value = rvalue(p.nested(assignment), p.report);
  p.sideEffects++;
  if (text === "=") return check.assign(target, value, p.report);
  return check.modify(text.slice(0, -1) as BinaryOperator, target, value, "new", p.report);
}

/** An integer that must be known now: a case, a width, an enumeration constant. */
export function integerExpression(p: Parser): bigint {
  const { place } = p.token;
  const constant = constantValue(rvalue(p.nested(conditional), p.report), p.report);
  return constant?.kind === "integer" ? constant.value : p.report.fail(place, "this must be an integer constant");
}

function conditional(p: Parser): Operand {
  const first = binary(p, 1);
  if (!p.at("?")) return first;
  const { report } = p;
  const { place } = p.take();
  const test = check.condition(first, report);
  const known = isConstant(test) ? isTrue(test) : undefined;
  if (p.at(":")) report.fail(place, "'?:' with no middle operand is not supported");
  const whenTrue = rvalue(p.unevaluated(known === false, expression), report);
  p.expect(":");
  const whenFalse = rvalue(p.unevaluated(known === true, conditional), report);
  return check.conditional(test, whenTrue, whenFalse, place, report);
}

function binary(p: Parser, lowest: number): Operand {
  const outer = p.startChain();
  let left = unary(p);
  for (;;) {
    const precedence = PRECEDENCE.get(p.token.text) ?? 0;
    if (precedence < lowest) break;
    left = applyBinary(p, left, p.take(), () => binary(p, precedence + 1));
    if (!isConstant(left)) p.link();
  }
  p.endChain(outer);
  return left;
}

function applyBinary(p: Parser, first: Operand, { text, place }: Token, second: () => Operand): Expression {
  const { report } = p;
  if (text === "&&" || text === "||") {
    const left = check.condition(first, report);
    const decided = isConstant(left) && isTrue(left) === (text === "||");
    return check.logical(text, left, check.condition(p.unevaluated(decided, second), report), place);
  }
  const left = rvalue(first, report);
  const right = rvalue(p.nested(second), report);
  if (isComparison(text)) return check.compare(text, left, right, place, report);
  return check.binary(text as BinaryOperator, left, right, place, report);
}

function unary(p: Parser): Operand {
  const { report } = p;
  const { text, place } = p.token;
  switch (text) {
    case "(":
      return p.role(1) ? p.nested(castOrLiteral) : postfix(p, primary);
    case "+":
    case "-":
    case "~":
    case "!":
      return check.unary(text, rvalue(operandOf(p), report), place, report);
    case "*":
      return check.dereference(rvalue(operandOf(p), report), place, report);
    case "&": {
      const operand = operandOf(p);
      if (p.dynamicSizes.has(operand.type)) report.fail(place, "'&' on a whole variable-length array is not supported");
      return check.addressOf(operand, place, report);
    }
    case "++":
    case "--":
      return step(p, p.token, operandOf(p), "new");
    case "&&":
      return report.fail(place, "the address of a label is not supported");
    case "__extension__":
      return operandOf(p);
    case "sizeof":
    case "_Alignof":
    case "__alignof":
    case "__alignof__":
      return measure(p);
    default:
      return postfix(p, primary);
  }
}

function operandOf(p: Parser): Operand {
  p.take();
  return p.nested(unary);
}

function bracketedType(p: Parser): CType {
  p.expect("(");
  const type = typeName(p);
  p.expect(")");
  if (involvesUnknown(type)) throw ABANDON;
  return type;
}

function literalOf(p: Parser, type: CType, place: Place): Operand {
  return postfix(p, () => compoundLiteral(p, type, place));
}

function castOrLiteral(p: Parser): Operand {
  const { place } = p.token;
  const type = bracketedType(p);
  return p.at("{") ? literalOf(p, type, place) : cast(rvalue(unary(p), p.report), type, place, p.report);
}

function measure(p: Parser): Expression {
  const { text, place } = p.take();
  const type = p.unevaluated(true, () => {
    if (p.at("(") && p.role(1)) {
      const named = bracketedType(p);
      return p.at("{") ? literalOf(p, named, place).type : named;
    }
    const operand = unary(p);
    if (operand.kind === "member" && bitFieldOf(operand)) p.report.fail(place, `'${text}' cannot measure a bit field`);
    return operand.type;
  });
  const dynamic = p.dynamicSizes.get(type);
  if (!dynamic && !isComplete(type) && type.kind !== "void" && type.kind !== "function") {
    p.report.fail(place, `the size of ${quoted(type)} is not known here`);
  }
  if (text !== "sizeof") return integerConstant(alignmentOf(type), UNSIGNED_LONG, place);
  return dynamic ? loadLocal(dynamic, place) : integerConstant(sizeOf(type), UNSIGNED_LONG, place);
}
