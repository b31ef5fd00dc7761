// The program's functions by address, for vectors and function pointers.

import { formatHex } from "../../core/index.ts";
import { ADC_CAL_ADDRESS } from "../../cpu/index.ts";
import type { Convention, LinkedFunction, LinkedProgram } from "../program.ts";
import { convert, fit } from "./arithmetic.ts";
import type { Runtime } from "./names.ts";
import type { Host, Value } from "./native.ts";

/** A generator function under way. */
export type Activation = Generator<undefined, Value | undefined>;
type Body = (...values: Value[]) => Activation | Value | undefined;

function adapt(result: Value | undefined, actual: Convention, seen: Convention): Value | undefined {
  if (seen.returns === "void") return undefined;
  return actual.returns === "void" ? fit(0, seen.returns) : convert(result ?? 0, actual.returns, seen.returns);
}

function* adaptLater(activation: Activation, actual: Convention, seen: Convention): Activation {
  return adapt(yield* activation, actual, seen);
}

export class FunctionTable {
  private readonly bodies: Map<LinkedFunction, Body>;
  private readonly byAddress: Map<number, LinkedFunction>;

  constructor(
    program: LinkedProgram,
    runtime: Runtime,
    private readonly host: Host,
  ) {
    const bodies: Body[] = new Function("runtime", program.code)(runtime);
    this.bodies = new Map(program.functions.map((linked, i) => [linked, bodies[i]]));
    this.byAddress = new Map(program.functions.map((linked) => [linked.address, linked]));
  }

  at(address: number): LinkedFunction | undefined {
    return this.byAddress.get(address);
  }

  bodyOf(linked: LinkedFunction): Body {
    return this.bodies.get(linked) as Body;
  }

  /** Firmware casts function pointers freely, so the values are fitted to the function that is really there. */
  call(address: number, values: Value[], seen: Convention): Activation | Value | undefined {
    const linked = this.byAddress.get(address);
    if (!linked) {
      if (address !== ADC_CAL_ADDRESS) {
        const pointer = address === 0 ? "a null function pointer" : `a wild function pointer, ${formatHex(address, 6)}`;
        this.host.fault(`The firmware called ${pointer}.`);
      }
      this.host.calibrateAdc();
      return adapt(undefined, { takes: [], returns: "void" }, seen);
    }
    const actual = linked.convention;
    for (let i = 0; i < actual.takes.length; i++) {
      if (actual.takes[i] !== seen.takes[i])
        values[i] = convert(values[i] ?? 0, seen.takes[i] ?? "i16", actual.takes[i]);
    }
    const result = this.bodyOf(linked)(...values);
    if (actual.returns === seen.returns) return result;
    return typeof result === "object" ? adaptLater(result, actual, seen) : adapt(result, actual, seen);
  }
}
