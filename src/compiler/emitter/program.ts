// The whole program as one piece of JavaScript.
//
// In it, `B[0]` is the cycles left before something is due, `B[1]` the stack pointer, `B[2]` its limit, and
// `fp` the present frame.

import { type Diagnostic, NO_SITE } from "../../core/index.ts";
import type { Outline } from "../../cpu/index.ts";
import { outlineOf } from "../outline/outline.ts";
import type { LinkedFunction, LinkedProgram, Stores } from "../program.ts";
import { RUNTIME_NAMES } from "../runtime/names.ts";
import type { FunctionDefinition, Global } from "../tree.ts";
import { Frame } from "./frame.ts";
import { type Callee, type EmitRequest, Linkage } from "./linkage.ts";
import { storeInFrame } from "./lvalues.ts";
import { defaultResult, leave, outermost } from "./statements.ts";
import { isPlaceholder } from "./waits.ts";

export interface Emitted {
  readonly parts: Omit<LinkedProgram, "variables" | "image" | "unset" | "stack" | "heap">;
  readonly diagnostics: readonly Diagnostic[];
  addressOf(symbol: Global): number;
  outline(): Outline;
}

interface Body {
  readonly code: string;
  readonly stores: Stores;
}

function emitFunction(linkage: Linkage, { index, traits, variadic }: Callee, definition: FunctionDefinition): Body {
  const { symbol, parameters, body } = definition;
  const f = new Frame(linkage, definition, traits?.generator === true);
  const names = parameters.map((_, i) => `p${i}`);
  const received = parameters.map((parameter, i) => {
    const { type, place } = parameter;
    const name = f.nameOf(parameter);
    const given = f.tracing?.held(parameter, `p${i}`, place) ?? `p${i}`;
    return `${name ? `${name}=${given}` : storeInFrame(f, f.offsetOf(parameter), type, `p${i}`, place)};`;
  });
  const entry = (f.tracing?.entry() ?? "") + received.join("");
  const code = `${entry}\n${outermost(f, body.body)}\n${leave(f, defaultResult(f), definition.end)}`;
  const heading = `function${f.generator ? "*" : ""} f${index}(${[...names, ...(variadic ? ["rest"] : [])].join()})`;
  const frame = `const fp=B[1];if((B[1]=fp+${f.words + (f.words & 1)})>B[2])entered(${index},fp);`;
  const check = linkage.copyCheck(symbol.name, symbol.section);
  return { code: `${heading}{${frame}${check}${f.declarations()}${code}}`, stores: f.assigned[0].stores };
}

function emitNative(linkage: Linkage, { index, symbol, native, convention }: Callee, position: number): Body {
  const names = convention.takes.map((_, i) => `p${i}`);
  const made = `n${position}(${["host", ...names].join()})`;
  const result = convention.returns === "void" ? `${made};` : `return fit(${made},"${convention.returns}");`;
  const check = linkage.copyCheck(symbol.name, native?.section);
  const code = `const n${position}=natives[${position}].call;function f${index}(${names.join()}){${check}${result}}`;
  return { code, stores: { fixed: [], framed: [] } };
}

export function emitProgram(request: EmitRequest): Emitted {
  const linkage = new Linkage(request);
  const callees = [...linkage.callees.values()];
  const firstNative = request.resolution.functions.length;
  const bodies = callees.map((callee) =>
    callee.definition
      ? emitFunction(linkage, callee, callee.definition)
      : emitNative(linkage, callee, callee.index - firstNative),
  );
  const functions = callees.map(
    ({ index, symbol, convention, traits, native, definition }): LinkedFunction => ({
      name: symbol.name,
      address: linkage.addressOf(symbol),
      site: native ? NO_SITE : linkage.site(symbol.place),
      convention,
      interrupt: symbol.kind === "function" && symbol.interrupt,
      placeholder: definition !== undefined && isPlaceholder(linkage, definition),
      leaf: traits?.leaf === true,
      inFlash: definition !== undefined && linkage.runsInFlash(definition),
      stores: bodies[index].stores,
    }),
  );
  const table = callees.map(({ index }) => `f${index}`).join();
  const code = `"use strict";const{${RUNTIME_NAMES.join()}}=runtime;\n${bodies.map((body) => body.code).join("\n")}\nreturn[${table}];`;
  const { places, conventions, waits, loops, ramFunctions, diagnostics } = linkage;
  let outline: Outline | undefined;
  return {
    parts: { code, functions, natives: [...request.natives.values()], places, conventions, waits, loops, ramFunctions },
    diagnostics,
    addressOf: (symbol) => linkage.addressOf(symbol),
    outline: () => {
      outline ??= outlineOf(linkage);
      return outline;
    },
  };
}
