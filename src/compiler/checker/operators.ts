/** Checks the operands of each operator (C99, 6.5), and builds its node. */
import type { Place } from "../../core/index.ts";
import {
  type ArithmeticType,
  BOOL,
  type CType,
  INT,
  isArithmetic,
  isScalar,
  LONG,
  type PointerType,
  pointerTo,
  sizeOf,
  VOID,
} from "../../cpu/index.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { BinaryOperator, CompareOperator, Expression, Lvalue, Modify } from "../tree.ts";
import {
  foldBinary,
  foldCompare,
  foldOffset,
  foldUnary,
  integerConstant,
  isConstant,
  isTrue,
  truthConstant,
} from "./constants.ts";
import {
  addressAs,
  bitFieldOf,
  commonType,
  convert,
  convertForAssignment,
  isLvalue,
  isNullPointer,
  type Operand,
  promote,
  promotedType,
  quoted,
  rvalue,
} from "./conversions.ts";
import { isComplete, qualified, typesMatch, unqualified } from "./type-rules.ts";

function wrongOperands(operator: string, operands: readonly Operand[], place: Place, report: Reporter): never {
  const types = operands.map(({ type }) => quoted(unqualified(type))).join(" and ");
  return report.fail(place, `'${operator}' cannot be applied to ${types}`, registerHint(operands));
}

/** The commonest slip with TI's headers is to leave out `.all`. */
function registerHint(operands: readonly Operand[]): { fix: string } | undefined {
  const isRegister = ({ type }: Operand): boolean =>
    type.kind === "record" && Boolean(type.record.layout?.members.some(({ name }) => name === "all"));
  return operands.some(isRegister) ? { fix: "Add .all for the whole register, or .bit and a field." } : undefined;
}

export function condition(operand: Operand, report: Reporter): Expression {
  const value = rvalue(operand, report);
  if (isScalar(value.type)) return value;
  return report.fail(value.place, `a condition cannot be of type ${quoted(value.type)}`, registerHint([value]));
}

export function unary(operator: "+" | "-" | "~" | "!", value: Expression, place: Place, report: Reporter): Expression {
  if (operator === "!")
    return foldUnary({ kind: "unary", type: INT, place, operator, operand: condition(value, report) });
  const operand = promote(value, report);
  const { type } = operand;
  if (!isArithmetic(type) || (operator === "~" && type.kind === "float")) {
    return wrongOperands(operator, [value], place, report);
  }
  return operator === "+" ? operand : foldUnary({ kind: "unary", type, place, operator, operand });
}

export function dereference(pointer: Expression, place: Place, report: Reporter): Lvalue {
  if (pointer.type.kind !== "pointer") return report.fail(place, `${quoted(pointer.type)} is not a pointer`);
  return { kind: "dereference", type: pointer.type.target, place, pointer };
}

export function addressOf(operand: Operand, place: Place, report: Reporter): Expression {
  if (!isLvalue(operand)) return report.fail(place, "'&' needs a variable or a function");
  if (bitFieldOf(operand) || operand.kind === "byte") report.fail(place, "a bit field has no address");
  if (operand.kind === "variable" && operand.variable.kind === "static" && operand.variable.cregister) {
    report.fail(place, `${operand.variable.name} is a register of the CPU, and has no address`);
  }
  return addressAs(operand, pointerTo(operand.type), place);
}

function strideOf({ target }: PointerType, place: Place, report: Reporter): number {
  if (target.kind !== "void" && target.kind !== "function" && !isComplete(target)) {
    report.fail(place, `the size of ${quoted(target)} is not known, so a pointer to it cannot be stepped`);
  }
  return sizeOf(target);
}

/** The type in which `left operator right` is computed, and the right operand made ready for it. */
function computation(
  operator: BinaryOperator,
  left: Operand,
  right: Expression,
  place: Place,
  report: Reporter,
): [ArithmeticType, Expression] {
  const common = commonType(left, right);
  if (!common || (common.kind === "float" && !"+-*/".includes(operator))) {
    return wrongOperands(operator, [left, right], place, report);
  }
  if (operator !== "<<" && operator !== ">>") {
    const operand = convert(right, common, report);
    const divides = operator === "/" || operator === "%";
    if (divides && operand.kind === "integer" && operand.value === 0n) report.warning(place, "division by zero");
    return [common, operand];
  }
  const type = promotedType(left) as ArithmeticType;
  if (right.kind === "integer" && (right.value < 0n || right.value >= type.bits)) {
    const fix = `Widen the value first: (${type.bits === 16 ? "Uint32" : "Uint64"})x ${operator} ${right.value}`;
    const helps = right.value > 0n && right.value < 2 * type.bits && type.bits < 64;
    const message = `a shift by ${right.value} is out of range for the ${type.bits}-bit '${type.name}'`;
    report.warning(place, message, helps ? { fix } : undefined);
  }
  return [type, sizeOf(right.type) > 2 ? convert(right, LONG, report) : promote(right, report)];
}

export function binary(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  place: Place,
  report: Reporter,
): Expression {
  if (operator === "+" && left.type.kind === "integer" && right.type.kind === "pointer") {
    return binary(operator, right, left, place, report);
  }
  if (left.type.kind === "pointer" && (operator === "+" || operator === "-")) {
    const { type } = left;
    const size = strideOf(type, place, report);
    if (right.type.kind === "integer") {
      const stride = operator === "+" ? size : -size;
      return foldOffset({ kind: "offset", type, place, pointer: left, index: convert(right, LONG, report), stride });
    }
    if (operator === "-" && right.type.kind === "pointer" && size > 0 && size === sizeOf(right.type.target)) {
      if (left.kind !== "integer" || right.kind !== "integer") {
        return { kind: "difference", type: LONG, place, left, right, stride: size };
      }
      return integerConstant((left.value - right.value) / BigInt(size), LONG, place);
    }
  }
  const [type, operand] = computation(operator, left, right, place, report);
  return foldBinary(
    { kind: "binary", type, place, operator, left: convert(left, type, report), right: operand },
    report,
  );
}

/** The type in which a pointer meets another pointer or an integer. */
function commonPointer(left: Expression, right: Expression, place: Place, report: Reporter): CType | undefined {
  const [pointer, other] = left.type.kind === "pointer" && !isNullPointer(left) ? [left, right] : [right, left];
  if (pointer.type.kind !== "pointer") {
    return left.type.kind === "pointer" && right.type.kind === "integer" ? left.type : undefined;
  }
  if (isNullPointer(other)) return pointer.type;
  const mixed = (): void => report.warning(place, `${quoted(left.type)} is mixed with ${quoted(right.type)}`);
  if (other.type.kind === "integer") {
    mixed();
    return pointer.type;
  }
  if (other.type.kind !== "pointer") return undefined;
  const [a, b] = [pointer.type.target, other.type.target];
  if (b.kind === "void") return pointerTo(qualified(b, a));
  if (a.kind !== "void" && !typesMatch(a, b, "alike")) mixed();
  return pointerTo(qualified(a, b));
}

export function compare(
  operator: CompareOperator,
  left: Expression,
  right: Expression,
  place: Place,
  report: Reporter,
): Expression {
  const type =
    commonType(left, right) ??
    commonPointer(left, right, place, report) ??
    wrongOperands(operator, [left, right], place, report);
  const operands = { left: convert(left, type, report), right: convert(right, type, report) };
  return foldCompare({ kind: "compare", type: INT, place, operator, ...operands });
}

export function logical(operator: "&&" | "||", left: Expression, right: Expression, place: Place): Expression {
  if (isConstant(left)) {
    if (isTrue(left) === (operator === "||")) return truthConstant(isTrue(left), place);
    if (isConstant(right)) return truthConstant(isTrue(right), place);
  }
  return { kind: "logical", type: INT, place, operator, left, right };
}

export function conditional(
  test: Expression,
  a: Expression,
  b: Expression,
  place: Place,
  report: Reporter,
): Expression {
  const type =
    commonType(a, b) ??
    (a.type.kind === "void" || b.type.kind === "void" ? VOID : commonPointer(a, b, place, report)) ??
    (typesMatch(a.type, b.type, "alike") ? a.type : wrongOperands("?:", [a, b], place, report));
  if (isConstant(test)) {
    const chosen = isTrue(test) ? a : b;
    // The result is no bit field, and must not be promoted as one.
    return convert(chosen, type, report, bitFieldOf(chosen) !== undefined);
  }
  const [whenTrue, whenFalse] = [convert(a, type, report), convert(b, type, report)];
  return { kind: "conditional", type, place, condition: test, whenTrue, whenFalse };
}

export function modifiable(operand: Operand, operator: string, place: Place, report: Reporter): Lvalue {
  const { type } = operand;
  if (type.kind === "array") report.fail(place, `'${operator}' cannot change a whole array`);
  if (!isLvalue(operand) || !isComplete(type)) return report.fail(place, `'${operator}' needs a variable to change`);
  if (type.const) report.fail(place, `'${operator}' cannot change a value that is const`);
  return operand;
}

export function assign(target: Lvalue, source: Expression, report: Reporter): Expression {
  const type = unqualified(target.type);
  if (type.kind === "record" && isArithmetic(source.type)) wrongOperands("=", [target, source], target.place, report);
  const keepsAllBits = bitFieldOf(target) && source.type.kind === "integer" && !typesMatch(type, BOOL, "compatible");
  const value = keepsAllBits ? source : convertForAssignment(source, type, "the assignment", report);
  return { kind: "assign", type, place: target.place, target, value };
}

export function modify(
  operator: BinaryOperator,
  target: Lvalue,
  right: Expression,
  yields: Modify["yields"],
  report: Reporter,
): Expression {
  const { place } = target;
  const type = unqualified(target.type);
  if (!isScalar(type)) return wrongOperands(operator, [target, right], place, report);
  if (type.kind === "pointer" && right.type.kind === "integer" && (operator === "+" || operator === "-")) {
    const stride = strideOf(type, place, report);
    const count = convert(right, LONG, report);
    const operand = stride === 1 ? count : binary("*", count, integerConstant(stride, LONG, place), place, report);
    return { kind: "modify", type, place, operator, target, operand, computation: type, yields };
  }
  const [computedIn, operand] = computation(operator, target, right, place, report);
  return { kind: "modify", type, place, operator, target, operand, computation: computedIn, yields };
}
