/** Statements (C99, 6.8). Each is a point of recovery, as is each condition. */
import type { Place } from "../../core/index.ts";
import { VOID } from "../../cpu/index.ts";
import { integerConstant, truthConstant } from "../checker/constants.ts";
import { convert, convertForAssignment, promote, quoted, rvalue } from "../checker/conversions.ts";
import { condition } from "../checker/operators.ts";
import { involvesUnknown } from "../checker/type-rules.ts";
import { ABANDON } from "../diagnostics/reporter.ts";
import { contains } from "../emitter/walk.ts";
import type { Asm, Block, Case, Expression, If, Statement } from "../tree.ts";
import { declaration, skipDeclaration } from "./declarations.ts";
import { expression, integerExpression } from "./expressions.ts";
import { ASM, isName } from "./keywords.ts";
import type { Enclosing, FunctionState, Parser } from "./parser.ts";
import { recover, skipCondition, skipStatement, skipTo } from "./recovery.ts";
import { atUnknownType } from "./specifiers.ts";

/** Statements are parsed only inside functions. */
function stateOf(p: Parser): FunctionState {
  return p.function as FunctionState;
}

export function block(p: Parser): Block {
  const { place } = p.expect("{");
  return { kind: "block", place, body: p.scoped(() => blockItems(p, place)) };
}

/** Reads up to and including the `}`. */
export function blockItems(p: Parser, opening: Place): Statement[] {
  const body: Statement[] = [];
  while (!p.at("}") && !p.atEnd()) {
    readLabels(p, body);
    if (atDeclaration(p)) recover(p, () => declaration(p, body), skipDeclaration);
    else if (!p.at("}")) body.push(unlabelled(p));
  }
  if (!p.accept("}") && p.depth === 0) p.report.error(opening, "this function's '{' has no closing '}'");
  return body;
}

export function atDeclaration(p: Parser): boolean {
  if (p.at("__extension__")) return p.role(1) !== undefined;
  return p.role() !== undefined || p.at("_Static_assert") || atUnknownType(p);
}

export function statement(p: Parser): Statement {
  const { place } = p.token;
  const labels: Statement[] = [];
  readLabels(p, labels);
  const inner = unlabelled(p);
  return labels.length === 0 ? inner : { kind: "block", place, body: [...labels, inner] };
}

function within(p: Parser, change: Partial<Enclosing>): Statement {
  const state = stateOf(p);
  const { enclosing } = state;
  state.enclosing = { ...enclosing, ...change };
  const body = statement(p);
  state.enclosing = enclosing;
  return body;
}

function readLabels(p: Parser, into: Statement[]): void {
  const { labels, enclosing } = stateOf(p);
  for (;;) {
    if (p.at("case") || p.at("default")) {
      const label = recover(p, caseLabel, () => {
        skipTo(p, ":");
        p.accept(":");
      });
      if (label) into.push(label);
    } else if (p.peek().text === ":" && isName(p.token)) {
      const { text, place } = p.take();
      p.take();
      if (labels.has(text)) p.report.error(place, `this function already has a label '${text}'`);
      labels.set(text, enclosing);
      into.push({ kind: "label", place, name: text });
    } else return;
  }
}

function caseLabel(p: Parser): Case {
  const { text, place } = p.take();
  const { type, cases } = stateOf(p).enclosing.switch ?? p.report.fail(place, `'${text}' is not inside a switch`);
  let label: Case = { kind: "case", place };
  if (text === "case") {
    const bound = (): bigint => {
      const value = integerExpression(p);
      return type ? integerConstant(value, type, place).value : value;
    };
    const low = bound();
    label = { kind: "case", place, range: { low, high: p.accept("...") ? bound() : low } };
  }
  p.expect(":");
  cases.push(label);
  return label;
}

function unlabelled(p: Parser): Statement {
  const { place } = p.token;
  return recover(p, () => p.nested(anyStatement), skipStatement) ?? { kind: "block", place, body: [] };
}

function anyStatement(p: Parser): Statement {
  const { text, place } = p.token;
  switch (text) {
    case "{":
      return block(p);
    case "if":
      return ifStatement(p);
    case "switch":
      return switchStatement(p);
    case "for":
      return p.scoped(() => forStatement(p));
    case "while":
      p.take();
      return { kind: "loop", place, testFirst: true, condition: test(p), body: loopBody(p) };
    case "do": {
      p.take();
      const body = loopBody(p);
      p.expect("while");
      const loop: Statement = { kind: "loop", place, testFirst: false, condition: test(p), body };
      p.semicolon();
      return loop;
    }
    default: {
      // TI's compiler lets `asm` go without a semicolon, as some of TI's macros do.
      const simple = simpleStatement(p);
      if (ASM.has(text)) p.accept(";");
      else p.semicolon();
      return simple;
    }
  }
}

/** One that a semicolon ends. */
function simpleStatement(p: Parser): Statement {
  const { text, place } = p.token;
  const { enclosing, gotos } = stateOf(p);
  switch (text) {
    case ";":
      return { kind: "block", place, body: [] };
    case "return":
      return returnStatement(p);
    case "break":
    case "continue":
      if (!(text === "break" ? enclosing.breakable : enclosing.loop))
        p.report.fail(place, `'${text}' is not inside a loop`);
      p.take();
      return { kind: text, place };
    case "goto": {
      p.take();
      if (p.at("*")) p.report.fail(place, "a computed goto is not supported");
      const label = p.name("a label");
      gotos.push({ label, from: enclosing });
      return { kind: "goto", place, label: label.text };
    }
    case "else":
      return p.report.fail(place, "this 'else' has no 'if'", { fix: "Look for a stray ';' or missing braces above." });
    default:
      return ASM.has(text) ? asmStatement(p) : { kind: "evaluate", place, expression: value(p) };
  }
}

function value(p: Parser): Expression {
  return rvalue(expression(p), p.report);
}

function bracketed(p: Parser, read: (value: Expression) => Expression): Expression | undefined {
  const rule = (): Expression => {
    p.expect("(");
    const result = read(value(p));
    p.expect(")");
    return result;
  };
  return recover(p, rule, skipCondition);
}

function test(p: Parser): Expression {
  return bracketed(p, (operand) => condition(operand, p.report)) ?? truthConstant(false, p.token.place);
}

function loopBody(p: Parser): Statement {
  return within(p, { loop: true, breakable: true });
}

/** Whether a condition holds, where that is known without running it. */
function knownTruth(node: Expression): boolean | undefined {
  if (node.kind === "integer") return node.value !== 0n;
  if (node.kind !== "logical") return undefined;
  const decisive = node.operator === "||";
  return knownTruth(node.left) === decisive || knownTruth(node.right) === decisive ? decisive : undefined;
}

/** TI's compiler drops a branch that cannot run, so what only that branch names need not exist. */
function branch(p: Parser, isDead: boolean): Statement {
  if (!isDead) return statement(p);
  const { references } = stateOf(p);
  const { size } = references;
  const read = statement(p);
  if (contains(read, ({ kind }) => kind === "label" || kind === "case")) return read;
  for (const symbol of [...references].slice(size)) references.delete(symbol);
  return { kind: "block", place: read.place, body: [] };
}

/** A loop reads the chain of `else if`, so that a long one does not count as nesting. */
function ifStatement(p: Parser): Statement {
  const outer = p.startChain();
  const branches: If[] = [];
  let hasElse: boolean;
  let isSettled = false;
  do {
    const { place } = p.take();
    const holds = test(p);
    branches.push({
      kind: "if",
      place,
      condition: holds,
      whenTrue: branch(p, isSettled || knownTruth(holds) === false),
    });
    isSettled ||= knownTruth(holds) === true;
    p.link();
    hasElse = p.accept("else");
  } while (hasElse && p.at("if"));
  const last = hasElse ? branch(p, isSettled) : branches.pop();
  p.endChain(outer);
  return branches.reduceRight<Statement>((whenFalse, branch) => ({ ...branch, whenFalse }), last as Statement);
}

function forStatement(p: Parser): Statement {
  const { place } = p.take();
  const body: Statement[] = [];
  const clause = (read: () => Expression, end: string): Expression | undefined => {
    const result = p.at(end) ? undefined : recover(p, read, () => skipTo(p));
    p.expect(end);
    return result;
  };
  p.expect("(");
  if (atDeclaration(p)) declaration(p, body);
  else {
    const first = clause(() => value(p), ";");
    if (first) body.push({ kind: "evaluate", place, expression: first });
  }
  const proceeds = clause(() => condition(expression(p), p.report), ";");
  const step = clause(() => value(p), ")");
  body.push({ kind: "loop", place, testFirst: true, condition: proceeds, step, body: loopBody(p) });
  return { kind: "block", place, body };
}

function switchStatement(p: Parser): Statement {
  const { place } = p.take();
  const selector = bracketed(p, (operand) => {
    if (operand.type.kind !== "integer")
      p.report.fail(operand.place, `a switch needs an integer, not ${quoted(operand.type)}`);
    return promote(operand, p.report);
  });
  const type = selector?.type.kind === "integer" ? selector.type : undefined;
  const cases: Case[] = [];
  const inner = within(p, { breakable: true, switch: { type, cases } });
  checkCases(p, cases);
  const body: Block = inner.kind === "block" ? inner : { kind: "block", place, body: [inner] };
  return { kind: "switch", place, value: selector ?? truthConstant(false, place), cases, body };
}

function checkCases(p: Parser, cases: readonly Case[]): void {
  const [, secondDefault] = cases.filter(({ range }) => !range);
  if (secondDefault) p.report.error(secondDefault.place, "this switch already has a default");
  const ranges = cases.flatMap(({ range, place }) => (range && range.low <= range.high ? [{ ...range, place }] : []));
  ranges.sort((a, b) => Number(a.low - b.low));
  ranges.forEach(({ low, place }, index) => {
    if (index > 0 && low <= ranges[index - 1].high) p.report.error(place, `this switch already has a case for ${low}`);
  });
}

function returnStatement(p: Parser): Statement {
  const { report } = p;
  const { place } = p.take();
  const { name, type } = stateOf(p).symbol;
  const { result } = type;
  if (p.at(";") || p.at("}")) {
    if (result.kind !== "void") report.warning(place, `'${name}' should return ${quoted(result)}, but returns nothing`);
    return { kind: "return", place };
  }
  const returned = value(p);
  if (involvesUnknown(result)) throw ABANDON;
  if (result.kind !== "void") {
    return { kind: "return", place, value: convertForAssignment(returned, result, `the result of '${name}'`, report) };
  }
  if (returned.type.kind !== "void") report.warning(place, `'${name}' is void, so this value is dropped`);
  const evaluate: Statement = { kind: "evaluate", place, expression: convert(returned, VOID, report) };
  return { kind: "block", place, body: [evaluate, { kind: "return", place }] };
}

/** A branch to itself, as in `SB 0,UNC` or `B $,UNC`, is how some handlers stop. */
function asmStatement(p: Parser): Statement {
  const read = asm(p);
  const { place, text } = read;
  if (!/^\s*(S?BF?\s+[0$]\s*,\s*UNC|LB\s+\$)\s*(;.*)?$/i.test(text)) return read;
  return { kind: "loop", place, testFirst: true, body: { kind: "block", place, body: [] } };
}

export function asm(p: Parser): Asm {
  const { place } = p.take();
  if (p.role() === "volatile") p.take();
  p.expect("(");
  const text = p.text();
  if (p.at(":")) p.report.fail(place, "'asm' with operands is not supported, nor is it by TI's compiler");
  p.expect(")");
  return { kind: "asm", place, text };
}
