// The Value Change Dump format (IEEE 1364, 18), written as the values come.

import { decimal, whole } from "../digits.ts";

export interface Wire {
  readonly id: string;
  /** Bits, or 0 for a real number. */
  readonly width: number;
  value: number | "z" | undefined;
}

/** How long a momentary event is drawn, in picoseconds. */
const PULSE = 5000;

/** Firmware's names may hold anything. A VCD name may not, and brackets would make it a range of bits. */
function identifier(name: string): string {
  return name.replace(/\]/g, "").replace(/[^A-Za-z0-9_]+/g, "_");
}

/** Good to the 9 digits that a float needs. */
function real(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 0.1 && size < 1e15)) return decimal(value, 3);
  return Number.isFinite(value) ? value.toPrecision(9) : Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

function idOf(index: number): string {
  const letter = String.fromCharCode(97 + (index % 26));
  return index < 26 ? letter : letter + idOf(Math.floor(index / 26) - 1);
}

export class VcdWriter {
  private readonly scopes: Map<string, Map<string, Wire>> = new Map();
  private readonly pulses: { wire: Wire; ends: number }[] = [];
  private wires: number = 0;
  private now: number = 0;
  private stamped: number = 0;

  constructor(private readonly write: (text: string) => void) {}

  /** All are declared before `begin`. */
  declare(scope: string, name: string, width: number, value: number = 0): Wire {
    const wires = this.scopes.get(scope) ?? new Map<string, Wire>();
    let unique = identifier(name);
    while (wires.has(unique)) unique += "_";
    const wire = { id: idOf(this.wires++), width, value };
    this.scopes.set(scope, wires.set(unique, wire));
    return wire;
  }

  begin(): void {
    const declarations = [...this.scopes].flatMap(([scope, wires]) => [
      `$scope module ${scope} $end`,
      ...[...wires].map(
        ([name, { id, width }]) => `$var ${width === 0 ? "real 64" : `wire ${width}`} ${id} ${name} $end`,
      ),
      "$upscope $end",
    ]);
    this.write(
      [
        "$version adc2833x $end",
        "$timescale 1ps $end",
        ...declarations,
        "$enddefinitions $end",
        "#0",
        "$dumpvars",
        "",
      ].join("\n"),
    );
    for (const wires of this.scopes.values()) for (const wire of wires.values()) this.dump(wire);
    this.write("$end\n");
  }

  /** Moves on to a time in seconds. Each is rounded by itself, since a cycle is no whole number of picoseconds. */
  at(seconds: number): void {
    const time = Math.max(this.now, Math.round(seconds * 1e12));
    while (this.pulses.length > 0 && this.pulses[0].ends <= time) {
      this.now = this.pulses[0].ends;
      this.set(this.pulses[0].wire, 0);
      this.pulses.shift();
    }
    this.now = time;
  }

  set(wire: Wire, value: number | "z"): void {
    if (Object.is(wire.value, value)) return;
    wire.value = value;
    this.stamp();
    this.dump(wire);
  }

  pulse(wire: Wire): void {
    this.set(wire, 1);
    this.pulses.push({ wire, ends: this.now + PULSE });
  }

  end(seconds: number): void {
    this.at(seconds);
    this.stamp();
  }

  private stamp(): void {
    if (this.stamped !== this.now) this.write(`#${whole(this.now)}\n`);
    this.stamped = this.now;
  }

  private dump({ id, width, value = 0 }: Wire): void {
    if (width === 1) this.write(`${value}${id}\n`);
    else if (width > 1 || value === "z") this.write(`b${value.toString(2)} ${id}\n`);
    else this.write(`r${real(value)} ${id}\n`);
  }
}
