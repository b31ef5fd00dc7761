// The firmware's variables as a debugger sees them: by name, and with no side effect.

import type { VariableValue } from "../core/index.ts";
import { InputError } from "../core/index.ts";
import type { Program, VariableSymbol } from "./program.ts";
import { isPlainRam, type Target } from "./target.ts";
import { type BitField, type CType, describeType, isScalar, type ScalarType, sizeOf } from "./types.ts";

/** A variable, or a part of one. */
export interface Part {
  readonly address: number;
  readonly type: CType;
  readonly bitField?: BitField;
}

const STEP = /\.(\w+)|\[(\d+)\]/gy;
const scratch = new DataView(new ArrayBuffer(8));

/** With those of anonymous records among them. */
function membersOf({ address, type }: Part): [string, Part][] {
  const members = type.kind === "record" ? (type.record.layout?.members ?? []) : [];
  return members.flatMap(({ name, type, offset, bitField }): [string, Part][] => {
    const part = { address: address + offset, type, bitField };
    return name === undefined ? membersOf(part) : [[name, part]];
  });
}

function elementsOf({ address, type }: Part, limit: number = Number.POSITIVE_INFINITY): Part[] {
  if (type.kind !== "array") return [];
  const stride = sizeOf(type.element);
  const length = Math.min(type.length ?? 0, limit);
  return Array.from({ length }, (_, i) => ({ address: address + i * stride, type: type.element }));
}

/** The first elements or members, each with the step that leads to it: `[3]` or `.out`. */
export function partsOf(part: Part, limit: number): [step: string, Part][] {
  const elements = elementsOf(part, limit).map((element, i): [string, Part] => [`[${i}]`, element]);
  return [...elements, ...membersOf(part).map(([name, member]): [string, Part] => [`.${name}`, member])].slice(
    0,
    limit,
  );
}

function qualifiers({ owner, place }: VariableSymbol): string[] {
  return [...(owner ? [owner] : []), place.file.slice(place.file.lastIndexOf("/") + 1), place.file];
}

export class Variables {
  constructor(
    private readonly program: Program,
    private readonly target: Target,
  ) {}

  /** Those in RAM, as `find` takes them. */
  names(): string[] {
    return this.named().flatMap(([name, { address }]) => (isPlainRam(address) ? [name] : []));
  }

  /** Each variable, by a name that `find` takes. */
  named(): [name: string, VariableSymbol][] {
    const { variables } = this.program;
    const uses = new Map<string, number>();
    for (const { name } of variables) uses.set(name, (uses.get(name) ?? 0) + 1);
    return variables.map((variable) => {
      const { name, owner, external } = variable;
      const isPlain = !owner && (external || uses.get(name) === 1);
      return [isPlain ? name : `${qualifiers(variable)[0]}::${name}`, variable];
    });
  }

  /** The variable that covers an address. */
  at(address: number): VariableSymbol | undefined {
    return this.program.variables.find((v) => address >= v.address && address < v.address + sizeOf(v.type));
  }

  /** `speed`, `pid.out`, `samples[3]`. A static that shares its name is `function::name` or `file.c::name`. */
  find(path: string): Part {
    const [, scope, name, steps] = /^(?:(.+)::)?([A-Za-z_$][\w$]*)(.*)$/.exec(path.replace(/\s+/g, "")) ?? [];
    if (name === undefined) throw new InputError("this is not the name of a variable");
    let part: Part = this.variable(name, scope);
    let used = 0;
    for (const [step, member, index] of steps.matchAll(STEP)) {
      const next = member ? new Map(membersOf(part)).get(member) : elementsOf(part)[Number(index)];
      const whole = `${name}${steps.slice(0, used)}`;
      if (!next) throw new InputError(`there is no ${step} in ${describeType(part.type, whole)}`);
      part = next;
      used += step.length;
    }
    if (used < steps.length)
      throw new InputError(`only .member and [index] can follow the name, not "${steps.slice(used)}"`);
    return part;
  }

  read(part: Part): VariableValue {
    const { type } = part;
    if (type.kind === "array") return elementsOf(part).map((element) => this.read(element));
    if (!isScalar(type)) return Object.fromEntries(membersOf(part).map(([name, member]) => [name, this.read(member)]));
    const value = this.scalar(part, type);
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
    return Number.isFinite(value) ? value : `${value}`;
  }

  /** Each number in a part, by its path, up to `limit` of them. */
  probes(path: string, part: Part, limit: number): [path: string, read: () => number][] {
    const { type } = part;
    if (isScalar(type)) return [[path, () => Number(this.scalar(part, type))]];
    return partsOf(part, limit)
      .flatMap(([step, each]) => this.probes(path + step, each, limit))
      .slice(0, limit);
  }

  /** Checks the value now, and returns the function that writes it. */
  writer({ address, type, bitField }: Part, value: number): () => void {
    if (!isScalar(type)) throw new InputError(`it is a whole ${describeType(type)}: name one member or element`);
    const { shift, width } = bitField ?? { shift: 0, width: 16 * sizeOf(type) };
    if (type.kind !== "float" && !(Number.isInteger(value) && value >= -(2 ** (width - 1)) && value < 2 ** width)) {
      throw new InputError(`${value} is not a whole number that fits in its ${width} bits`);
    }
    if (width === 32) scratch.setFloat32(0, value, true);
    else scratch.setFloat64(0, value, true);
    const bits = (type.kind === "float" ? scratch.getBigUint64(0, true) : BigInt(value)) << BigInt(shift);
    const mask = ((1n << BigInt(width)) - 1n) << BigInt(shift);
    const { target } = this;
    return () => {
      const { eallow } = target.cpu;
      target.cpu.eallow = true;
      for (let i = shift >> 4; 16 * i < shift + width; i++) {
        const [word, changed] = [bits, mask].map((all) => Number((all >> BigInt(16 * i)) & 0xffffn));
        target.write(address + i, (target.peek(address + i) & ~changed) | (word & changed), changed);
      }
      target.cpu.eallow = eallow;
    };
  }

  private variable(name: string, scope: string | undefined): VariableSymbol {
    const { variables } = this.program;
    const named = variables.filter((v) => v.name === name && (scope === undefined || qualifiers(v).includes(scope)));
    const found = named.length === 1 ? named[0] : named.find(({ external }) => external);
    if (found) return found;
    if (named.length > 1) {
      throw new InputError(
        `several variables have that name: use ${named.map((v) => `${qualifiers(v)[0]}::${name}`).join(" or ")}`,
      );
    }
    const near = variables.find((v) => v.name.toLowerCase() === name.toLowerCase() && v.name !== name);
    const hint = near ? `Did you mean ${near.name}?` : "A local has to be static to be seen.";
    throw new InputError(`the firmware has no global or static variable "${name}". ${hint}`);
  }

  private scalar({ address, bitField }: Part, type: ScalarType): number | bigint {
    const words = sizeOf(type);
    for (let i = 0; i < 4; i++) scratch.setUint16(2 * i, i < words ? this.target.peek(address + i) : 0, true);
    if (type.kind === "float") return words === 2 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
    const { shift, width } = bitField ?? { shift: 0, width: 16 * words };
    const bits = scratch.getBigUint64(0, true) >> BigInt(shift);
    return type.kind === "integer" && type.signed ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits);
  }
}
