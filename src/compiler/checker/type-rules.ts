/** Qualifiers, completeness and compatibility of types (C99, 6.2.5 to 6.2.7). */
import { type CType, type FunctionType, type Qualifiers, type RecordType, sizeOf } from "../../cpu/index.ts";

/** Stands in for a type name that was not found. Whatever touches it is abandoned without a second error. */
export const UNKNOWN: RecordType = {
  kind: "record",
  record: { keyword: "struct", layout: { members: [], size: 1, alignment: 1 } },
};

export function involvesUnknown(type: CType): boolean {
  switch (type.kind) {
    case "record":
      return type.record === UNKNOWN.record;
    case "pointer":
      return involvesUnknown(type.target);
    case "array":
      return involvesUnknown(type.element);
    case "function":
      return involvesUnknown(type.result) || type.parameters.some(involvesUnknown);
    default:
      return false;
  }
}

export function qualified(type: CType, qualifiers: Qualifiers): CType {
  if ((!qualifiers.const && !qualifiers.volatile) || type.kind === "function") return type;
  if (type.kind === "array") return { ...type, element: qualified(type.element, qualifiers) };
  return { ...type, const: type.const || qualifiers.const, volatile: type.volatile || qualifiers.volatile };
}

export function unqualified<T extends CType>(type: T): T {
  if (!type.const && !type.volatile) return type;
  const { const: _const, volatile: _volatile, ...bare } = type;
  return bare as T;
}

export function isComplete(type: CType): boolean {
  if (type.kind === "array") return type.length !== undefined;
  if (type.kind === "record") return type.record.layout !== undefined;
  return type.kind !== "void" && type.kind !== "function";
}

/**
 * - `identical`: nothing tells the two apart.
 * - `compatible`: as C defines it, so one may lack an array's length or a prototype.
 * - `alike`: they have one representation. Qualifiers, signs and the names of equally wide types do not count.
 */
export type Likeness = "identical" | "compatible" | "alike";

export function typesMatch(a: CType, b: CType, likeness: Likeness): boolean {
  if (a === b) return true;
  if (likeness !== "alike" && (!a.const !== !b.const || !a.volatile !== !b.volatile)) return false;
  switch (a.kind) {
    case "void":
      return b.kind === "void";
    case "integer":
      if (b.kind === "integer" && likeness === "identical" && a.nonNegative !== b.nonNegative) return false;
      return b.kind === "integer" && (likeness === "alike" ? a.bits === b.bits : a.name === b.name);
    case "float":
      return b.kind === "float" && (likeness === "alike" ? a.bits === b.bits : a.name === b.name);
    case "pointer":
      return b.kind === "pointer" && typesMatch(a.target, b.target, likeness);
    case "record":
      return b.kind === "record" && a.record === b.record;
    case "function":
      return b.kind === "function" && functionsMatch(a, b, likeness);
    case "array": {
      if (b.kind !== "array" || !typesMatch(a.element, b.element, likeness)) return false;
      return a.length === b.length || (likeness !== "identical" && (a.length === undefined || b.length === undefined));
    }
  }
}

function functionsMatch(a: FunctionType, b: FunctionType, likeness: Likeness): boolean {
  if (!typesMatch(a.result, b.result, likeness)) return false;
  if (a.prototyped !== b.prototyped) return likeness !== "identical";
  return (
    a.variadic === b.variadic &&
    a.parameters.length === b.parameters.length &&
    a.parameters.every((parameter, index) => typesMatch(parameter, b.parameters[index], likeness))
  );
}

/** Whether the type, with typedefs written out, has more than `limit` parts. Records count as one. */
export function exceedsParts(type: CType, limit: number): boolean {
  const pending = [type];
  for (let parts = 0; parts <= limit; parts++) {
    const part = pending.pop();
    if (!part) return false;
    if (part.kind === "pointer") pending.push(part.target);
    else if (part.kind === "array") pending.push(part.element);
    else if (part.kind === "function") pending.push(part.result, ...part.parameters.slice(0, limit));
  }
  return true;
}

/** Whether a string of `character`s can initialise `type`. */
export function holdsCharacters(type: CType, character: CType): boolean {
  return type.kind === "array" && type.element.kind === "integer" && sizeOf(type.element) === sizeOf(character);
}
