/** Subscripts, members, calls, `++` and `--` (C99, 6.5.2). */

import { type CType, INT } from "../../cpu/index.ts";
import { integerConstant } from "../checker/constants.ts";
import { isLvalue, type Operand, quoted, rvalue } from "../checker/conversions.ts";
import { layoutOf, memberPaths } from "../checker/layout.ts";
import { binary, dereference, modifiable, modify } from "../checker/operators.ts";
import { involvesUnknown, isComplete, qualified, unqualified } from "../checker/type-rules.ts";
import { ABANDON } from "../diagnostics/reporter.ts";
import type { Token } from "../lexer/token.ts";
import type { Expression, Lvalue, Modify } from "../tree.ts";
import { call, readArguments } from "./calls.ts";
import { expression } from "./expressions.ts";
import type { Parser } from "./parser.ts";

export function postfix(p: Parser, first: (p: Parser) => Operand): Operand {
  const outer = p.startChain();
  let operand = first(p);
  for (let next = suffix(p, operand); next; next = suffix(p, operand)) {
    operand = next;
    p.link();
  }
  p.endChain(outer);
  return operand;
}

function suffix(p: Parser, operand: Operand): Operand | undefined {
  const { report } = p;
  switch (p.token.text) {
    case "[":
      return subscript(p, rvalue(operand, report));
    case "(":
      return call(p, operand, readArguments(p));
    case ".":
      if (operand.type.kind === "pointer") report.fail(p.token.place, `${quoted(operand.type)} is a pointer; use '->'`);
      p.take();
      return member(p, operand, p.name("the name of a member"));
    case "->":
      p.take();
      return member(p, dereference(rvalue(operand, report), operand.place, report), p.name("the name of a member"));
    case "++":
    case "--":
      return step(p, p.take(), operand, "old");
    default:
      return undefined;
  }
}

export function subscript(p: Parser, base: Expression): Lvalue {
  const { report } = p;
  const { place } = p.expect("[");
  const index = rvalue(p.nested(expression), report);
  p.expect("]");
  if (base.type.kind !== "pointer" && index.type.kind !== "pointer") {
    report.fail(place, `${quoted(base.type)} is neither an array nor a pointer`);
  }
  if (base.type.kind !== "integer" && index.type.kind !== "integer") {
    report.fail(index.place, `an index must be an integer, not ${quoted(index.type)}`);
  }
  return dereference(binary("+", base, index, place, report), base.place, report);
}

export function step(p: Parser, { text, place }: Token, operand: Operand, yields: Modify["yields"]): Expression {
  p.sideEffects++;
  const target = modifiable(operand, text, place, p.report);
  return modify(text === "++" ? "+" : "-", target, integerConstant(1n, INT, place), yields, p.report);
}

export function member(p: Parser, operand: Operand, name: Token): Lvalue {
  const path = memberPaths(layoutOf(operand.type)).get(name.text) ?? noSuchMember(p, operand.type, name);
  const { type, place } = operand;
  let base: Lvalue = isLvalue(operand)
    ? operand
    : {
        kind: "temporary",
        type,
        place,
        variable: p.newLocal("temporary", type, place),
        entries: [{ offset: 0, type, value: operand }],
      };
  for (const position of path) {
    const found = layoutOf(base.type).members[position];
    base = { kind: "member", type: qualified(found.type, base.type), place, base, member: found };
  }
  if (involvesUnknown(base.type)) throw ABANDON;
  return base;
}

export function noSuchMember(p: Parser, type: CType, { text, place }: Token): never {
  const owner = quoted(unqualified(type));
  if (type.kind !== "record")
    return p.report.fail(place, `${owner} is not a struct or union, so it has no member '${text}'`);
  if (!isComplete(type)) return p.report.fail(place, `${owner} is declared but not defined`);
  const layout = layoutOf(type);
  if (layout.members.some((each) => each.name === undefined && involvesUnknown(each.type))) throw ABANDON;
  const near = [...memberPaths(layout).keys()].find((name) => name.toLowerCase() === text.toLowerCase());
  const missing = { kind: "member", name: text } as const;
  return p.report.fail(
    place,
    `${owner} has no member '${text}'`,
    near ? { missing, fix: `Did you mean '${near}'?` } : { missing },
  );
}
