/**
 * The state of parsing one unit. The grammar's rules are functions in the files beside this one, and call the
 * checker as they go, so the typed tree is built in one pass. A rule that meets a fault reports it and throws
 * `ABANDON`, which the nearest statement or declaration catches.
 */
import type { Place } from "../../core/index.ts";
import type { Abi, CType, IntegerType } from "../../cpu/index.ts";
import type { CompileOptions } from "../compile.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Token } from "../lexer/token.ts";
import type { Case, FunctionDefinition, FunctionSymbol, Global, LocalVariable, StaticVariable } from "../tree.ts";
import { Cursor } from "./cursor.ts";
import { ROLES, type Role, SOFT_ROLES } from "./keywords.ts";
import type { Placement } from "./pragmas.ts";
import type { RecordCache } from "./record-cache.ts";
import { type Binding, Scopes, type Tag } from "./scopes.ts";
import type { Snippet } from "./snippet.ts";

/** What `break`, `continue` and `case` refer to. */
export interface Enclosing {
  readonly loop?: boolean;
  readonly breakable?: boolean;
  readonly switch?: { readonly type: IntegerType | undefined; readonly cases: Case[] };
  /** The position of each statement expression that is open, since no jump may enter one. */
  readonly regions: readonly number[];
}

export interface FunctionState {
  readonly symbol: FunctionSymbol;
  readonly locals: LocalVariable[];
  readonly references: Set<Global>;
  readonly labels: Map<string, Enclosing>;
  readonly gotos: { readonly label: Token; readonly from: Enclosing }[];
  enclosing: Enclosing;
}

export class Parser extends Cursor {
  readonly names: Scopes<Binding> = new Scopes();
  readonly tags: Scopes<Tag> = new Scopes();
  /** Every name with linkage, in whichever scope it was declared. */
  readonly globals: Map<string, Global> = new Map();
  /** Functions that so far are known only from a call. */
  readonly implicit: Set<Global> = new Set();
  readonly variables: Set<StaticVariable> = new Set();
  readonly functions: FunctionDefinition[] = [];
  /** The variable that holds the size of each variable-length array's type. */
  readonly dynamicSizes: Map<CType, LocalVariable> = new Map();
  /** The records of this unit that are in the cache. */
  readonly sharedRecords: Set<CType> = new Set();
  function: FunctionState | undefined;
  snippet: Snippet | undefined;
  /** A compound literal there is static, even inside a function. */
  inStaticInitialiser: boolean = false;
  /** Counts the constructs that were skipped after an error. */
  abandoned: number = 0;
  /** Counts assignments and calls, to tell whether an expression had any. */
  sideEffects: number = 0;

  constructor(
    tokens: readonly Token[],
    readonly placement: Placement,
    readonly abi: Abi,
    readonly knownFunction: CompileOptions["knownFunction"],
    readonly records: RecordCache,
    report: Reporter,
  ) {
    super(tokens, report);
  }

  /** The part that the token `ahead` of this one can play in a declaration. */
  role(ahead: number = 0): Role | "typedef name" | undefined {
    const { kind, text } = this.peek(ahead);
    if (kind !== "word") return undefined;
    const role = ROLES.get(text);
    if (role) return role;
    const binding = this.names.find(text);
    if (binding) return binding.kind === "typedef" ? "typedef name" : undefined;
    const soft = SOFT_ROLES.get(text);
    const next = this.peek(ahead + 1);
    return soft && (soft === "typeof" ? next.text === "(" : next.kind === "word" || next.text === "*")
      ? soft
      : undefined;
  }

  scoped<T>(rule: () => T): T {
    this.names.enter();
    this.tags.enter();
    const result = rule();
    this.names.leaveTo(this.names.depth - 1);
    this.tags.leaveTo(this.tags.depth - 1);
    return result;
  }

  /** Parses code that never runs, if `dead`. It draws no warnings and uses no symbols. */
  unevaluated<T>(dead: boolean, rule: (parser: this) => T): T {
    this.report.unevaluated += Number(dead);
    const result = this.nested(rule);
    this.report.unevaluated -= Number(dead);
    return result;
  }

  use(symbol: Global, place: Place): void {
    if (this.report.unevaluated > 0) return;
    symbol.firstUse ??= place;
    this.function?.references.add(symbol);
    if (symbol.kind === "static" && symbol.literal) this.variables.add(symbol);
  }

  newLocal(name: string, type: CType, place: Place): LocalVariable {
    const local: LocalVariable = { kind: "local", name, type, place, addressTaken: false };
    if (this.report.unevaluated === 0) this.function?.locals.push(local);
    return local;
  }

  newLiteral(name: string, type: CType, place: Place): StaticVariable {
    const literal: StaticVariable = {
      kind: "static",
      name,
      type,
      place,
      linkage: "none",
      addressTaken: false,
      defined: true,
      literal: true,
    };
    this.use(literal, place);
    return literal;
  }

  /** Forgets a literal whose contents were copied into an initialiser. */
  dropLiteral(literal: StaticVariable): void {
    this.variables.delete(literal);
    this.function?.references.delete(literal);
  }
}
