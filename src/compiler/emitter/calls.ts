// Calls. A direct call is fitted to the definition, whatever declaration the caller saw.

import { alignmentOf, sizeOf } from "../../cpu/index.ts";
import type { Scalar } from "../runtime/native.ts";
import type { Call, Expression } from "../tree.ts";
import { COST, nativeCost } from "./costs.ts";
import { value } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { type Callee, conventionOf } from "./linkage.ts";
import { storeInFrame } from "./lvalues.ts";
import { convertScalar, isFloat, literal, scalarOf } from "./scalars.ts";

/** Lays the arguments after `...` out on the stack, and gives their address. */
function restArguments(f: Frame, rest: readonly Expression[]): string {
  let words = 0;
  const offsets = rest.map(({ type }) => {
    const offset = alignmentOf(type) > 1 ? words + (words & 1) : words;
    words = offset + sizeOf(type);
    return offset;
  });
  const start = f.reserve(Math.max(2, words));
  const stores = rest.map((node, i) => storeInFrame(f, start + offsets[i], node.type, value(f, node), node.place));
  return `(${[...stores, `fp+${start}`].join()})`;
}

/** On the chip these travel in different registers, so the callee would get rubbish. */
function clashes(given: Scalar, wanted: Scalar): boolean {
  return isFloat(given) !== isFloat(wanted) || Number(given.slice(1)) < Number(wanted.slice(1));
}

function directCall(f: Frame, node: Call, { index, symbol, convention, variadic, traits, native }: Callee): string {
  const warn = (what: string): void => {
    const message = `${what} of '${symbol.name}' does not match its definition; here it is converted, but not on the chip`;
    f.linkage.report("warning", node.place, message, {
      fix: `Declare ${symbol.name} with a prototype before the call.`,
    });
  };
  const fixed = variadic ? convention.takes.slice(0, -1) : convention.takes;
  const values = fixed.map((wanted, i) => {
    const argument = node.arguments[i];
    if (!argument || clashes(scalarOf(argument.type), wanted)) warn(`argument ${i + 1}`);
    return argument ? convertScalar(value(f, argument), scalarOf(argument.type), wanted) : literal(0, wanted);
  });
  const extra = node.arguments.slice(fixed.length);
  values.push(...(variadic ? [restArguments(f, extra)] : extra.map((argument) => value(f, argument))));
  const site = f.linkage.site(node.place);
  // As a last argument, it comes after any call among the others.
  if (site) values.push(`cpu.site=${site}`);
  f.cost += native ? nativeCost(symbol.name, native, f.linkage.request.floats) : COST.call;
  const code = traits?.generator ? `(yield*f${index}(${values.join()}))` : `f${index}(${values.join()})`;
  if (node.type.kind === "void") return code;
  const expected = scalarOf(node.type);
  if (convention.returns === "void") return `(${code},${literal(0, expected)})`;
  if (isFloat(convention.returns) !== isFloat(expected)) warn("the result");
  return convertScalar(code, convention.returns, expected);
}

function indirectCall(f: Frame, node: Call): string {
  const { variadic, parameters } = node.signature;
  const fixed = variadic ? node.arguments.slice(0, parameters.length) : node.arguments;
  const convention = conventionOf(
    fixed.map(({ type }) => type),
    node.type,
    variadic,
  );
  const address = value(f, node.callee);
  const values = fixed.map((argument) => value(f, argument));
  if (variadic) values.push(restArguments(f, node.arguments.slice(parameters.length)));
  const result = f.temporary();
  const details = `${f.linkage.conventions.push(convention) - 1},${f.linkage.site(node.place)}`;
  f.cost += COST.call;
  return `(${result}=callAt(${address},[${values.join()}],${details}),typeof ${result}==="object"?yield*${result}:${result})`;
}

export function call(f: Frame, node: Call): string {
  const { callee, type, place } = node;
  const target = callee.kind === "function" ? f.linkage.callee(callee.symbol) : undefined;
  const code = target ? directCall(f, node, target) : indirectCall(f, node);
  // A returned record lies in a frame that is gone, so it is copied before anything else runs.
  return type.kind === "record" ? storeInFrame(f, f.reserve(type), type, code, place) : code;
}
