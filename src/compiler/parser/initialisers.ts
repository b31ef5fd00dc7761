/** Flattens an initialiser (C99, 6.7.8) into a list of stores, following braces, designators and elided braces. */
import type { Place } from "../../core/index.ts";
import { type BitField, type CType, INT, type IntegerType, isScalar, sizeOf } from "../../cpu/index.ts";
import { integerConstant } from "../checker/constants.ts";
import { convertForAssignment, type Operand, quoted, rvalue } from "../checker/conversions.ts";
import { layoutOf, memberPaths } from "../checker/layout.ts";
import { staticValue } from "../checker/static-values.ts";
import { holdsCharacters, involvesUnknown, isComplete, typesMatch, unqualified } from "../checker/type-rules.ts";
import { ABANDON } from "../diagnostics/reporter.ts";
import type { Expression, Initialiser, LocalVariable, StaticValue, StaticVariable, Variable } from "../tree.ts";
import { checkSize } from "./declarators.ts";
import { assignment, integerExpression } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { noSuchMember } from "./postfix.ts";
import { STRING } from "./primary.ts";

export function initialiseLocal(p: Parser, variable: LocalVariable): Initialiser[] {
  const { entries, extent } = flatten(p, variable);
  if (extent > sizeOf(variable.type))
    p.report.fail(variable.place, "only a static object can fill a flexible array member");
  return entries;
}

export function initialiseStatic(p: Parser, variable: StaticVariable): void {
  const outer = p.inStaticInitialiser;
  p.inStaticInitialiser = true;
  const { entries } = flatten(p, variable);
  p.inStaticInitialiser = outer;
  variable.initialiser = entries.flatMap((entry): readonly Initialiser<StaticValue>[] => {
    const { value, offset } = entry;
    const copied = value.kind === "load" && value.source.kind === "variable" ? value.source.variable : undefined;
    if (
      entry.type.kind === "record" &&
      copied?.kind === "static" &&
      copied.initialiser &&
      (copied.literal || copied.type.const)
    ) {
      p.countValues(copied.initialiser.length, value.place);
      return copied.initialiser.map((inner) => ({ ...inner, offset: offset + inner.offset }));
    }
    const constant = staticValue(value, p.report);
    if (constant && !(entry.bitField && constant.kind === "addressConstant")) return [{ ...entry, value: constant }];
    return p.report.fail(value.place, `the initial value of '${variable.name}' must be a constant`, {
      fix: "Assign it in a function.",
    });
  });
}

/** Also gives an array its length, if it had none. */
function flatten(p: Parser, variable: Variable): Flattener {
  const { type, name, place } = variable;
  if (involvesUnknown(type)) throw ABANDON;
  if (!isComplete(type.kind === "array" ? type.element : type)) {
    p.report.fail(place, `'${name}' cannot be of type ${quoted(type)}, whose size is not known`);
  }
  const flattener = new Flattener(p);
  flattener.initialise({ type, offset: 0 });
  if (type.kind === "array" && type.length === undefined) {
    variable.type = { ...type, length: Math.ceil(flattener.extent / (sizeOf(type.element) || 1)) };
  }
  return flattener;
}

/** A part of the object. */
interface Slot {
  readonly type: CType;
  readonly offset: number;
  readonly bitField?: BitField;
}

/** An array or record that is being filled, and the element or member that is next. */
interface Level {
  readonly slot: Slot;
  index: number;
}

/** The next part to fill, or nothing when the level is full. */
function current({ slot, index }: Level): Slot | undefined {
  const { type, offset } = slot;
  if (type.kind === "array") {
    return index < (type.length ?? Number.POSITIVE_INFINITY)
      ? { type: type.element, offset: offset + index * sizeOf(type.element) }
      : undefined;
  }
  if (type.kind !== "record") return index === 0 ? slot : undefined;
  const member = layoutOf(type).members[index];
  return member && { type: member.type, offset: offset + member.offset, bitField: member.bitField };
}

function isUnion({ type }: Slot): boolean {
  return type.kind === "record" && type.record.keyword === "union";
}

function advance(level: Level): void {
  level.index = isUnion(level.slot) ? Number.POSITIVE_INFINITY : level.index + 1;
}

function stringIn(operand: Operand, type: CType): StaticVariable | undefined {
  if (operand.kind !== "variable" || operand.variable.kind !== "static" || operand.variable.name !== STRING)
    return undefined;
  return operand.type.kind === "array" && holdsCharacters(type, operand.type.element) ? operand.variable : undefined;
}

class Flattener {
  entries: Initialiser[] = [];
  /** The words up to the end of the last part that was named. */
  extent: number = 0;
  /** The member in use of each union, by the union's type and offset. */
  private readonly unionMembers: Map<CType, Map<number, number>> = new Map();

  constructor(private readonly p: Parser) {}

  initialise(slot: Slot): void {
    const { p } = this;
    if (p.at("{")) {
      p.nested(() => this.list(slot));
      return;
    }
    const operand = assignment(p);
    if (this.store(slot, operand)) return;
    const { place } = p.tokens[p.position - 1];
    const message = `the initial values of ${quoted(slot.type)} need braces around them`;
    // TI's compiler only warns of `char text[16] = 0;`.
    let first = slot.type;
    while (first.kind === "array") first = first.element;
    if (!isScalar(first) || !isScalar(operand.type)) p.report.fail(place, message);
    p.report.warning(place, `${message}, so this is its first element`);
    this.store({ ...slot, type: first }, operand);
  }

  private list(slot: Slot): void {
    const { p } = this;
    const { place } = p.expect("{");
    if (!slot.bitField) this.clear(slot, place);
    if (p.at("}") && isScalar(slot.type)) this.store(slot, integerConstant(0, INT, place));
    const levels: Level[] = [{ slot, index: 0 }];
    do {
      if (p.at("}")) break;
      if (p.at(".") || p.at("[")) this.designated(levels);
      else this.element(levels);
    } while (p.accept(","));
    if (!p.accept("}")) p.unexpected("',' or '}'");
    this.reach(slot, place);
  }

  /** Reads one value into the next part, going down into aggregates whose braces were left out. */
  private element(levels: Level[]): void {
    const { p } = this;
    const { place } = p.token;
    const operand = p.at("{") ? undefined : assignment(p);
    const [outermost] = levels;
    if (operand && levels.length === 1 && outermost.index === 0 && stringIn(operand, outermost.slot.type)) {
      this.store(outermost.slot, operand);
      outermost.index = Number.POSITIVE_INFINITY;
      return;
    }
    for (;;) {
      const level = levels[levels.length - 1];
      const slot = current(level);
      p.countValues(1, place);
      if (slot) {
        this.enter(level, place);
        if (!operand) this.initialise(slot);
        if (!operand || this.store(slot, operand)) {
          advance(level);
          return;
        }
        levels.push({ slot, index: 0 });
      } else if (levels.length > 1) {
        levels.pop();
        advance(levels[levels.length - 1]);
      } else {
        p.report.warning(place, `${quoted(level.slot.type)} has no room for this value, so it is dropped`);
        if (!operand) p.skipBrackets();
        return;
      }
    }
  }

  private designated(levels: Level[]): void {
    const { p } = this;
    const { place } = p.token;
    levels.length = 1;
    let range: { readonly level: Level; readonly last: number } | undefined;
    for (let first = true; p.at(".") || p.at("["); first = false) {
      if (!first) this.descend(levels, place);
      if (p.accept(".")) this.designateMember(levels);
      else {
        const level = levels[levels.length - 1];
        const last = this.designateElements(level);
        if (last > level.index && range) p.report.fail(place, "more than one range in a designator is not supported");
        if (last > level.index) range = { level, last };
      }
    }
    p.accept("=");
    if (!range) {
      this.element(levels);
      return;
    }

    // A range repeats the value, by reading it again.
    const { position, sideEffects } = p;
    const depth = levels.indexOf(range.level);
    const inner = levels.slice(depth + 1);
    const stride = sizeOf(current(range.level)?.type ?? range.level.slot.type);
    for (let index = range.level.index, shift = 0; index <= range.last; index++, shift += stride) {
      range.level.index = index;
      const shifted = inner.map(({ slot, index }) => ({ slot: { ...slot, offset: slot.offset + shift }, index }));
      levels.splice(depth + 1, levels.length, ...shifted);
      p.seek(position);
      this.element(levels);
      p.countValues(p.position - position, place);
      if (p.sideEffects !== sideEffects)
        p.report.fail(place, "a call or assignment for a range of elements is not supported");
    }
  }

  private descend(levels: Level[], place: Place): void {
    const level = levels[levels.length - 1];
    this.enter(level, place);
    levels.push({ slot: current(level) ?? level.slot, index: 0 });
  }

  private designateMember(levels: Level[]): void {
    const name = this.p.name("the name of a member");
    const { type } = levels[levels.length - 1].slot;
    const path = memberPaths(layoutOf(type)).get(name.text) ?? noSuchMember(this.p, type, name);
    path.forEach((position, step) => {
      if (step > 0) this.descend(levels, name.place);
      levels[levels.length - 1].index = position;
    });
  }

  /** Reads `[i]` or `[i ... j]`, moves to the first element and gives the last. */
  private designateElements(level: Level): number {
    const { p } = this;
    const { type } = level.slot;
    const { place } = p.expect("[");
    const first = Number(integerExpression(p));
    const last = p.accept("...") ? Number(integerExpression(p)) : first;
    p.expect("]");
    if (type.kind !== "array" || first < 0 || last < first || last >= (type.length ?? Number.POSITIVE_INFINITY)) {
      p.report.fail(place, `${quoted(type)} has no element ${first < 0 ? first : last}`);
    }
    checkSize(p, last, place);
    level.index = first;
    return last;
  }

  /** Notes that the level's next part is about to be filled. A union that changes its member starts afresh. */
  private enter({ slot, index }: Level, place: Place): void {
    if (!isUnion(slot)) return;
    const members = this.unionMembers.get(slot.type) ?? new Map<number, number>();
    if ((members.get(slot.offset) ?? index) !== index) this.clear(slot, place);
    this.unionMembers.set(slot.type, members.set(slot.offset, index));
  }

  /** Drops the earlier stores to a part that is initialised anew. */
  private clear({ type, offset }: Slot, place: Place): void {
    if (offset >= this.extent) return;
    this.p.countValues(this.entries.length >> 8, place);
    this.entries = this.entries.filter((entry) => entry.offset < offset || entry.offset >= offset + sizeOf(type));
  }

  private reach({ type, offset }: Slot, place: Place): void {
    this.extent = Math.max(this.extent, offset + sizeOf(type));
    checkSize(this.p, this.extent, place);
  }

  /** False if the slot is an aggregate that the operand cannot fill as a whole. */
  private store(slot: Slot, operand: Operand): boolean {
    const { p } = this;
    const { type, offset, bitField } = slot;
    if (involvesUnknown(type)) throw ABANDON;
    const string = stringIn(operand, type);
    if (string && type.kind === "array") this.storeString(slot, type.element as IntegerType, string);
    else if (isScalar(type) || (type.kind === "record" && typesMatch(type, operand.type, "alike"))) {
      const value: Expression = convertForAssignment(rvalue(operand, p.report), type, "the initialiser", p.report);
      if (type.kind === "record") this.clear(slot, operand.place);
      this.entries.push({ offset, type: unqualified(type), value, ...(bitField && { bitField }) });
    } else return false;
    this.reach(slot, operand.place);
    return true;
  }

  private storeString(slot: Slot, element: IntegerType, string: StaticVariable): void {
    const { place, initialiser = [] } = string;
    const room = isComplete(slot.type) ? sizeOf(slot.type) : Number.POSITIVE_INFINITY;
    const type = unqualified(element);
    if (sizeOf(string.type) - sizeOf(type) > room) {
      this.p.report.warning(place, `the string is too long for ${quoted(slot.type)}, and is cut short`);
    }
    this.p.dropLiteral(string);
    this.clear(slot, place);
    for (const { offset, value } of initialiser) {
      if (offset >= room || value.kind !== "integer") break;
      this.entries.push({ offset: slot.offset + offset, type, value: integerConstant(value.value, type, place) });
      this.reach({ type, offset: slot.offset + offset }, place);
    }
  }
}
