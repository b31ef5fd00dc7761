/** The names that look like functions but cannot be: they take types, give lvalues or must fold to constants. */

import {
  type CType,
  INT,
  LONG,
  LONG_DOUBLE,
  type PointerType,
  pointerTo,
  UNSIGNED_LONG,
  VOID,
} from "../../cpu/index.ts";
import { integerConstant } from "../checker/constants.ts";
import { cast, convert, convertForAssignment, type Operand, quoted, rvalue } from "../checker/conversions.ts";
import { addressOf, assign, binary, dereference, modifiable } from "../checker/operators.ts";
import { involvesUnknown, isComplete, unqualified } from "../checker/type-rules.ts";
import { ABANDON } from "../diagnostics/reporter.ts";
import type { Token } from "../lexer/token.ts";
import type { Expression, Lvalue } from "../tree.ts";
import { implicitCall } from "./calls.ts";
import { typeName } from "./declarators.ts";
import { assignment, integerExpression } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { member, subscript } from "./postfix.ts";

/** Reads what is between the brackets. */
type BuiltIn = (p: Parser, name: Token) => Operand;

function argument(p: Parser, name: Token, type: CType): Expression {
  return convertForAssignment(rvalue(assignment(p), p.report), type, `'${name.text}'`, p.report);
}

function knownType(p: Parser): CType {
  const type = typeName(p);
  if (involvesUnknown(type)) throw ABANDON;
  return type;
}

function vaList(p: Parser, name: Token): Lvalue & { type: PointerType } {
  const list = modifiable(assignment(p), name.text, name.place, p.report);
  const { type } = list;
  p.sideEffects++;
  return type.kind === "pointer"
    ? ({ ...list, type } as Lvalue & { type: PointerType })
    : p.report.fail(list.place, `${quoted(type)} is not a va_list`);
}

function vaStart(p: Parser, name: Token): Operand {
  if (!p.function?.symbol.type.variadic)
    p.report.fail(name.place, "va_start needs a function whose parameters end in '...'");
  const list = vaList(p, name);
  if (p.accept(",")) p.unevaluated(true, assignment);
  return assign(list, { kind: "vaStart", type: unqualified(list.type), place: name.place }, p.report);
}

function vaArg(p: Parser, name: Token): Operand {
  const list = vaList(p, name);
  p.expect(",");
  const type = unqualified(knownType(p));
  if (!isComplete(type) || type.kind === "array") p.report.fail(name.place, `va_arg cannot read ${quoted(type)}`);
  return { kind: "vaArg", type, place: name.place, list };
}

function vaCopy(p: Parser, name: Token): Operand {
  const list = vaList(p, name);
  p.expect(",");
  return assign(list, argument(p, name, list.type), p.report);
}

function vaEnd(p: Parser, name: Token): Operand {
  return convert(rvalue(vaList(p, name), p.report), VOID, p.report);
}

function offsetOf(p: Parser, { place }: Token): Operand {
  const { report } = p;
  let part: Operand = dereference(integerConstant(0, pointerTo(knownType(p)), place), place, report);
  p.expect(",");
  do {
    part = member(p, part, p.name("the name of a member"));
    for (p.link(); p.at("["); p.link()) part = subscript(p, rvalue(part, report));
  } while (p.accept("."));
  return cast(addressOf(part, place, report), UNSIGNED_LONG, place, report);
}

function expect(p: Parser, name: Token): Operand {
  const value = argument(p, name, LONG);
  p.expect(",");
  integerExpression(p);
  return value;
}

function byte(p: Parser, name: Token): Operand {
  const pointer = argument(p, name, pointerTo(VOID));
  p.expect(",");
  return { kind: "byte", type: INT, place: name.place, pointer, index: argument(p, name, LONG) };
}

/** `__IQ(x, n)` is x times 2 to the n, as a long. */
function iq(p: Parser, name: Token): Operand {
  const { place } = name;
  const value = argument(p, name, LONG_DOUBLE);
  p.expect(",");
  const scale: Expression = { kind: "float", type: LONG_DOUBLE, place, value: 2 ** Number(integerExpression(p)) };
  return cast(binary("*", value, scale, place, p.report), LONG, place, p.report);
}

/** An intrinsic that changes the float variables at these positions among its arguments. */
function changing(...positions: number[]): BuiltIn {
  return (p, name) => {
    const values: Expression[] = [];
    do {
      const operand = assignment(p);
      const { type, place } = operand;
      if (!positions.includes(values.length)) values.push(rvalue(operand, p.report));
      else if (type.kind === "float" && type.bits === 32)
        values.push(
          cast(
            addressOf(modifiable(operand, name.text, place, p.report), place, p.report),
            pointerTo(VOID),
            place,
            p.report,
          ),
        );
      else p.report.fail(place, `argument ${values.length + 1} of '${name.text}' must be a float variable`);
    } while (p.accept(","));
    return implicitCall(p, name, values);
  };
}

function bracketed(read: BuiltIn): BuiltIn {
  return (p, name) => {
    p.expect("(");
    const result = read(p, name);
    p.expect(")");
    return result;
  };
}

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map([
  ["__builtin_va_start", bracketed(vaStart)],
  ["__builtin_va_arg", bracketed(vaArg)],
  ["__builtin_va_copy", bracketed(vaCopy)],
  ["__builtin_va_end", bracketed(vaEnd)],
  ["__builtin_offsetof", bracketed(offsetOf)],
  ["__builtin_expect", bracketed(expect)],
  ["__byte", bracketed(byte)],
  ["__IQ", bracketed(iq)],
  ["__swapf", bracketed(changing(0, 1))],
  ["__f32_max_idx", bracketed(changing(0, 2))],
  ["__f32_min_idx", bracketed(changing(0, 2))],
]);
