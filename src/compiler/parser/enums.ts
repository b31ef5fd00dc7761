import { INT, type IntegerType, LONG_LONG } from "../../cpu/index.ts";
import { fits, INTEGER_LADDER } from "../checker/constants.ts";
import type { Token } from "../lexer/token.ts";
import { readAttributes } from "./attributes.ts";
import { integerExpression } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { findTag, mayDefineTag, readTag } from "./records.ts";
import { recover, skipTo } from "./recovery.ts";
import { declareName } from "./symbols.ts";

/** An enumeration takes the first type from `int` up that holds all its constants (SPRU514, 6.4.1). */
export function enumSpecifier(p: Parser): IntegerType {
  p.take();
  const tag = readTag(p, {});
  if (tag && !p.at("{")) {
    const type = findTag(p, "enum", tag)?.type;
    return type?.kind === "integer" ? type : INT;
  }
  p.expect("{");
  const values: bigint[] = [];
  do {
    if (p.at("}")) break;
    values.push(enumerator(p, p.name("the name of a constant"), (values.at(-1) ?? -1n) + 1n));
  } while (p.accept(","));
  p.expect("}");
  readAttributes(p, {});

  const holder = INTEGER_LADDER.find((type) => values.every((value) => fits(value, type))) ?? LONG_LONG;
  const type = { ...holder, nonNegative: values.every((value) => value >= 0n) };
  if (tag && mayDefineTag(p, "enum", tag)) p.tags.declare(tag.text, { keyword: "enum", type, definedAt: tag.place });
  return type;
}

function enumerator(p: Parser, name: Token, next: bigint): bigint {
  readAttributes(p, {});
  const value = (p.accept("=") ? recover(p, integerExpression, () => skipTo(p, ",")) : undefined) ?? next;
  const type = INTEGER_LADDER.find((each) => fits(value, each));
  if (!type) return p.report.fail(name.place, `the value of '${name.text}' does not fit in 64 bits`);
  declareName(p, name, { kind: "enumerator", place: name.place, type, value });
  return value;
}
