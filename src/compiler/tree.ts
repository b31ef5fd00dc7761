/**
 * The typed tree that the front end hands to the back end. Nothing in it is implicit: reads, conversions and array
 * decay are nodes, constants are folded, and initialisers are flat lists.
 */
import type { Place } from "../core/index.ts";
import type {
  ArithmeticType,
  BitField,
  Comparison,
  CType,
  FloatType,
  FunctionType,
  IntegerType,
  Member,
  PointerType,
  ScalarType,
} from "../cpu/index.ts";

export interface TranslationUnit {
  readonly file: string;
  /** Every static object the unit defines: at file scope, `static` in a function, string and compound literals. */
  readonly variables: readonly StaticVariable[];
  /** Every function the unit defines. One whose body has errors is here too. */
  readonly functions: readonly FunctionDefinition[];
  /** What the unit uses and does not define. Names that are only declared, or only under `sizeof`, are left out. */
  readonly imports: readonly Global[];
}

// Symbols. Within a unit, one object stands for one entity. Between units, external ones are joined by name.

export type Linkage = "external" | "internal" | "none";
export type Global = StaticVariable | FunctionSymbol;
export type Variable = StaticVariable | LocalVariable;

interface SymbolBase {
  readonly name: string;
  /** The definition, or else the first declaration. */
  place: Place;
  /** By `&` or decay, of the whole or of a part, in this unit. Calling a function by its name does not count. */
  addressTaken: boolean;
}

interface GlobalBase extends SymbolBase {
  linkage: Linkage;
  /** From a `DATA_SECTION` or `CODE_SECTION` pragma, their `SET_` forms, or the attribute. */
  section?: string;
  /** Gives way to another definition of the name: `weak`, or an `inline` function that is not `static`. */
  weak?: boolean;
  firstUse?: Place;
}

export interface StaticVariable extends GlobalBase {
  readonly kind: "static";
  type: CType;
  defined: boolean;
  /** Absent when the definition has none. Words it does not cover are zero. It may run into a flexible array member. */
  initialiser?: readonly Initialiser<StaticValue>[];
  /** Only when asked for by `DATA_ALIGN` or an attribute. */
  alignment?: number;
  /** From the `LOCATION` pragma or attribute. */
  location?: number;
  /** `IER` or `IFR`. Such a variable is never defined, and is not among the imports. */
  cregister?: boolean;
  /** A string or compound literal, which has no name in the source. */
  readonly literal?: boolean;
  /** The function in which a `static` local is declared. */
  readonly owner?: string;
}

/** A parameter, an automatic variable or a temporary. Names are not unique within a function. */
export interface LocalVariable extends SymbolBase {
  readonly kind: "local";
  type: CType;
}

export interface FunctionSymbol extends GlobalBase {
  readonly kind: "function";
  type: FunctionType;
  defined: boolean;
  interrupt: boolean;
}

export interface FunctionDefinition {
  readonly symbol: FunctionSymbol;
  /** Without a prototype, a caller's arguments may differ from these in number and type. */
  readonly parameters: readonly LocalVariable[];
  /** All other locals, of every nested block. */
  readonly locals: readonly LocalVariable[];
  readonly body: Block;
  /** The closing brace. */
  readonly end: Place;
  /** The globals that the body names, static locals and literals included. */
  readonly references: ReadonlySet<Global>;
}

/** One store, `offset` words into the object. Later entries overwrite earlier ones. `value` already has `type`. */
export interface Initialiser<Value = Expression> {
  readonly offset: number;
  /** A scalar, or for a local also a whole record. */
  readonly type: CType;
  readonly bitField?: BitField;
  readonly value: Value;
}

export type StaticValue = IntegerConstant | FloatConstant | AddressConstant;

/** The address of `symbol` plus `addend` words, cut to the entry's type if that is an integer. */
export interface AddressConstant {
  readonly kind: "addressConstant";
  readonly symbol: Global;
  readonly addend: number;
}

interface Node<Kind extends string, Type extends CType = CType> {
  readonly kind: Kind;
  readonly type: Type;
  readonly place: Place;
}

// Lvalues name an object and do not read it. Their types keep `const` and `volatile`.

export type Lvalue = VariableAccess | Dereference | MemberAccess | Temporary | ByteAccess;

export interface VariableAccess extends Node<"variable"> {
  readonly variable: Variable;
}

/** `a[i]` is the dereference of an `offset` from the `address` of `a`. */
export interface Dereference extends Node<"dereference"> {
  readonly pointer: Expression;
}

/** `p->m` is a member of a dereference. A member of an anonymous record is reached in two steps. */
export interface MemberAccess extends Node<"member"> {
  readonly base: Lvalue;
  readonly member: Member;
}

/** Initialises `variable` as an `initialise` statement does, then names it: a compound literal, or `f()` in `f().m`. */
export interface Temporary extends Node<"temporary"> {
  readonly variable: LocalVariable;
  readonly entries: readonly Initialiser[];
}

/** `__byte(pointer, index)`: 8 unsigned bits of word `index >> 1`, the low half for an even index. `index` is a long. */
export interface ByteAccess extends Node<"byte", IntegerType> {
  readonly pointer: Expression;
  readonly index: Expression;
}

// Expressions give a scalar, a record or nothing, never an array or a function.

export type Expression =
  | IntegerConstant
  | FloatConstant
  | Load
  | Address
  | FunctionAddress
  | Convert
  | Unary
  | Binary
  | Compare
  | Logical
  | Offset
  | Difference
  | Conditional
  | Comma
  | Assign
  | Modify
  | Call
  | StatementExpression
  | VaStart
  | VaArg;

/** An integer division of constants that gave 0. */
export interface Quotient {
  readonly dividend: number;
  readonly divisor: number;
  readonly division: Place;
}

/** Within the range of its type. A pointer constant is an unsigned 32-bit word address. */
export interface IntegerConstant extends Node<"integer", IntegerType | PointerType> {
  readonly value: bigint;
  /** What it was before an implicit conversion changed it. */
  readonly before?: number;
  /** Why it is 0. */
  readonly zeroed?: Quotient;
}

/** Already rounded to its type. */
export interface FloatConstant extends Node<"float", FloatType> {
  readonly value: number;
  readonly zeroed?: Quotient;
}

/** A bit field is read as its declared type. */
export interface Load extends Node<"load"> {
  readonly source: Lvalue;
}

/** `&target`, or an array's decay. */
export interface Address extends Node<"address", PointerType> {
  readonly target: Lvalue;
}

export interface FunctionAddress extends Node<"function", PointerType> {
  readonly symbol: FunctionSymbol;
}

/** Between any two scalar types, or from anything to `void`. To `_Bool` it gives 0 or 1. */
export interface Convert extends Node<"convert"> {
  readonly operand: Expression;
  /** Written as a cast. */
  readonly explicit: boolean;
}

/** The operand of `-` and `~` has the node's type. That of `!` is any scalar, and the result is an int. */
export interface Unary extends Node<"unary", ArithmeticType> {
  readonly operator: "-" | "~" | "!";
  readonly operand: Expression;
}

export type BinaryOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";

/** Both operands have the node's type, except that a shift's count is a 16- or 32-bit integer. */
export interface Binary extends Node<"binary", ArithmeticType> {
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export type CompareOperator = Comparison;

/** The operands have one arithmetic type, or are both pointers. */
export interface Compare extends Node<"compare", IntegerType> {
  readonly operator: CompareOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** Here, and in every condition, an operand is any scalar and is true unless zero. */
export interface Logical extends Node<"logical", IntegerType> {
  readonly operator: "&&" | "||";
  readonly left: Expression;
  readonly right: Expression;
}

/** `pointer + index * stride` words. `index` is a long, and `stride` is negative for a subtraction. */
export interface Offset extends Node<"offset", PointerType> {
  readonly pointer: Expression;
  readonly index: Expression;
  readonly stride: number;
}

/** `(left - right) / stride`, as a long. */
export interface Difference extends Node<"difference", IntegerType> {
  readonly left: Expression;
  readonly right: Expression;
  readonly stride: number;
}

export interface Conditional extends Node<"conditional"> {
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export interface Comma extends Node<"comma"> {
  readonly left: Expression;
  readonly right: Expression;
}

/**
 * `value` has the target's type, except for a bit field: an integer then keeps its own type and all its bits, so
 * that a value too wide for the field can be reported. The result is what the target holds afterwards.
 */
export interface Assign extends Node<"assign"> {
  readonly target: Lvalue;
  readonly value: Expression;
}

/**
 * Compound assignment, `++` and `--`: reads the target once, converts it to `computation`, applies the operator as
 * `binary` does, converts back and stores. For a pointer, `operand` is a long that is already scaled to words.
 */
export interface Modify extends Node<"modify", ScalarType> {
  readonly operator: BinaryOperator;
  readonly target: Lvalue;
  readonly operand: Expression;
  readonly computation: ScalarType;
  readonly yields: "old" | "new";
}

/** A direct call has a `function` node as its callee. Arguments are converted, or promoted, as `signature` asks. */
export interface Call extends Node<"call"> {
  readonly callee: Expression;
  readonly signature: FunctionType;
  readonly arguments: readonly Expression[];
}

/** `({ body; result; })` */
export interface StatementExpression extends Node<"statements"> {
  readonly body: readonly Statement[];
  readonly result?: Expression;
}

/** The address of the current function's first variadic argument. `__builtin_va_start` assigns it to the list. */
export type VaStart = Node<"vaStart", PointerType>;

/** `__builtin_va_arg`: aligns the word pointer in `list` for the node's type, reads there, and steps past the value. */
export interface VaArg extends Node<"vaArg"> {
  readonly list: Lvalue;
}

// Statements

export type Statement =
  Block | Evaluate | Initialise | Allocate | If | Loop | Switch | Case | Label | Goto | Jump | Return | Asm;

interface StatementNode<Kind extends string> {
  readonly kind: Kind;
  readonly place: Place;
}

/** An empty statement is an empty block. */
export interface Block extends StatementNode<"block"> {
  readonly body: readonly Statement[];
}

export interface Evaluate extends StatementNode<"evaluate"> {
  readonly expression: Expression;
}

/** A local's initialiser. The words of an array or record that the entries do not cover become zero. */
export interface Initialise extends StatementNode<"initialise"> {
  readonly variable: LocalVariable;
  readonly entries: readonly Initialiser[];
}

/**
 * A variable-length array: takes `words` (an unsigned long) from the stack, evenly aligned, and stores their address
 * in `pointer`. They are needed until the function returns or this statement runs again.
 */
export interface Allocate extends StatementNode<"allocate"> {
  readonly pointer: LocalVariable;
  readonly words: Expression;
}

export interface If extends StatementNode<"if"> {
  readonly condition: Expression;
  readonly whenTrue: Statement;
  readonly whenFalse?: Statement;
}

/** `while`, `do` and `for`. The first clause of a `for` comes before the loop, in a block that holds both. */
export interface Loop extends StatementNode<"loop"> {
  /** False for `do`. */
  readonly testFirst: boolean;
  readonly condition?: Expression;
  readonly step?: Expression;
  readonly body: Statement;
}

export interface Switch extends StatementNode<"switch"> {
  /** A promoted integer. */
  readonly value: Expression;
  /** The very nodes that are in `body`, where they may be at any depth. */
  readonly cases: readonly Case[];
  readonly body: Block;
}

/** Marks a position in a block, as a `label` does. The statement that it labels is the next in that block. */
export interface Case extends StatementNode<"case"> {
  /** Inclusive, in the type of the switch's value. Absent for `default`. */
  readonly range?: { readonly low: bigint; readonly high: bigint };
}

export interface Label extends StatementNode<"label"> {
  readonly name: string;
}

export interface Goto extends StatementNode<"goto"> {
  readonly label: string;
}

export type Jump = StatementNode<"break" | "continue">;

export interface Return extends StatementNode<"return"> {
  /** Has the function's result type. Old C may leave it out in any function. */
  readonly value?: Expression;
}

/** `asm("...")` in a function, with escapes decoded. At file scope it draws a warning and is dropped. */
export interface Asm extends StatementNode<"asm"> {
  readonly text: string;
}
