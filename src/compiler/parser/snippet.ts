/**
 * C as it is pasted from a manual or a forum: statements may stand outside any function. They become the body of one
 * function, in order, and the variables between them are globals, so that they can be watched.
 */

import { isScalar, VOID } from "../../cpu/index.ts";
import { rvalue } from "../checker/conversions.ts";
import { assign } from "../checker/operators.ts";
import type { FunctionDefinition, FunctionSymbol, Statement, StaticVariable } from "../tree.ts";
import { declaration, skipDeclaration } from "./declarations.ts";
import { assignment } from "./expressions.ts";
import { checkGotos, newFunctionState } from "./functions.ts";
import { isName } from "./keywords.ts";
import type { FunctionState, Parser } from "./parser.ts";
import { recover } from "./recovery.ts";
import { atDeclaration, statement } from "./statements.ts";

export class Snippet {
  /** Whether there is a statement, and not only declarations. */
  hasStatements: boolean = false;
  readonly definition: FunctionDefinition;
  private readonly body: Statement[] = [];
  private readonly state: FunctionState;

  constructor(private readonly p: Parser) {
    const { place } = p.tokens[p.tokens.length - 1];
    const type = { kind: "function", result: VOID, parameters: [], variadic: false, prototyped: true } as const;
    const flags = { defined: true, interrupt: false, addressTaken: false };
    const symbol: FunctionSymbol = { kind: "function", name: "the snippet", linkage: "none", type, place, ...flags };
    this.state = newFunctionState(symbol);
    const { locals, references } = this.state;
    this.definition = {
      symbol,
      parameters: [],
      locals,
      references,
      end: place,
      body: { kind: "block", place, body: this.body },
    };
  }

  readItem(): void {
    const { p } = this;
    if (p.accept(";")) return;
    if (p.at("}")) {
      p.report.error(p.take().place, "this '}' closes nothing");
    } else if (atDeclaration(p) || this.atUntypedFunction()) {
      recover(p, () => declaration(p, []), skipDeclaration);
    } else {
      this.hasStatements = true;
      this.body.push(this.inside(() => statement(p)));
    }
  }

  /** As in `int code = AdcRegs.ADCRESULT0 >> 4;`, which C allows only in a function. Returns whether it applied. */
  initialiseLate(variable: StaticVariable): boolean {
    const { p } = this;
    const { type, place } = variable;
    if (p.function || !isScalar(type) || p.at("{")) return false;
    const given = this.inside(() => rvalue(assignment(p), p.report));
    const expression = assign({ kind: "variable", type, place, variable }, given, p.report);
    const value = expression.kind === "assign" ? expression.value : expression;
    this.state.references.add(variable);
    if (value.kind === "integer" || value.kind === "float") variable.initialiser = [{ offset: 0, type, value }];
    else this.body.push({ kind: "evaluate", place, expression });
    return true;
  }

  finish(): void {
    checkGotos(this.p, this.state);
    this.p.functions.push(this.definition);
  }

  private inside<T>(read: () => T): T {
    this.p.function = this.state;
    try {
      return read();
    } finally {
      this.p.function = undefined;
    }
  }

  /** `name() {` */
  private atUntypedFunction(): boolean {
    const { p } = this;
    const closes = p.peek(2).text === ")" ? 2 : 3;
    return isName(p.token) && p.peek(1).text === "(" && p.peek(closes).text === ")" && p.peek(closes + 1).text === "{";
  }
}
