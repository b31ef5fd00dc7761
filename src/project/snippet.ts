// The `main` that a snippet lacks: a stock start-up, then its statements or its set-up functions.

import {
  contains,
  type FunctionDefinition,
  type Global,
  type Placement,
  rootOf,
  type Statement,
} from "../compiler/index.ts";
import type { SourceFile } from "../core/index.ts";
import { InputError } from "../core/index.ts";
import { builtInFile } from "./built-in/headers.ts";
import type { Compiled } from "./choices.ts";
import type { Extras, Units } from "./units.ts";

export const DEVICE_HEADER = '#include "DSP28x_Project.h"';

export const SNIPPET: Extras = { before: DEVICE_HEADER, snippet: true };

const START: SourceFile = builtInFile(
  "snippet.c",
  `void InitSysCtrl(void), InitAdc(void);
void main(void) {
  InitSysCtrl();
  asm(" EALLOW");
  *(volatile unsigned int *)0x701A = 3; // HISPCP
  asm(" EDIS");
  InitAdc();
}
`,
);

const SET_UP = /^(AdcRegs|EPwm\dRegs|DmaRegs|DMACH\d\w+|StartDMACH\d)$/;

function writesSetUp({ body }: FunctionDefinition): boolean {
  return contains(body, (node) => {
    if (node.kind === "function") return SET_UP.test(node.symbol.name);
    const changes = node.kind === "assign" || node.kind === "modify" || node.kind === "address";
    return changes && SET_UP.test(rootOf(node.target)?.name ?? "");
  });
}

/** Those without parameters that write the ADC, an ePWM or the DMA, and that nothing else calls. */
function setUpFunctions(functions: readonly FunctionDefinition[]): FunctionDefinition[] {
  const writers = new Set(functions.filter(writesSetUp).map(({ symbol }) => symbol.name));
  for (const name of writers) {
    for (const { symbol, references } of functions)
      if ([...references].some((used) => used.name === name)) writers.add(symbol.name);
  }
  const called = new Set([
    "InitAdc",
    "InitSysCtrl",
    ...functions.flatMap(({ references }) => [...references].map(({ name }) => name)),
  ]);
  return functions.filter(
    ({ symbol, parameters }) =>
      parameters.length === 0 && !symbol.interrupt && writers.has(symbol.name) && !called.has(symbol.name),
  );
}

function namedFunction(functions: readonly FunctionDefinition[], name: string): FunctionDefinition {
  const found = functions.find(({ symbol }) => symbol.name === name);
  const names = functions.filter(({ parameters }) => parameters.length === 0).map(({ symbol }) => symbol.name);
  if (!found)
    throw new InputError(
      `--call ${name}: there is no such function${names.length > 0 ? `. There is ${names.slice(0, 12).join(", ")}` : ""}`,
    );
  if (found.parameters.length > 0)
    throw new InputError(`--call ${name}: it takes arguments, so call it from a statement in the file`);
  return found;
}

function callTo({ symbol }: FunctionDefinition, { place }: Statement): Statement {
  const callee = { kind: "function", type: { kind: "pointer", target: symbol.type }, place, symbol } as const;
  return {
    kind: "evaluate",
    place,
    expression: { kind: "call", type: { kind: "void" }, place, callee, signature: symbol.type, arguments: [] },
  };
}

/** The start-up that is assumed would have copied the RAM functions. */
export function withoutCopies(placement: Placement): Placement {
  const sections = [...placement.sections].map(([name, section]) => [name, { ...section, load: undefined }] as const);
  return { ...placement, sections: new Map(sections) };
}

/** The stock start-up, with the calls added to its `main`. */
export function snippetMain(
  files: readonly Compiled[],
  call: readonly string[],
  units: Units,
  notes: string[],
): Compiled {
  const start = units.compileOurs(START);
  const bodies = files.flatMap(({ snippet }) => snippet?.definition ?? []);
  const functions = files.flatMap(({ unit }) => unit.functions).filter((definition) => !bodies.includes(definition));
  const hasStatements = files.some(({ snippet }) => snippet?.hasStatements);
  const chosen =
    call.length > 0 || hasStatements ? call.map((name) => namedFunction(functions, name)) : setUpFunctions(functions);
  if (chosen.length === 0 && !hasStatements && !functions.some(({ symbol }) => symbol.name === "InitAdc")) {
    throw new InputError(
      "there is no main, and no statement or function that sets up the ADC. Name a function with --call NAME",
    );
  }
  const steps = [...(hasStatements ? ["the statements"] : []), ...chosen.map(({ symbol }) => `${symbol.name}()`)];
  notes.push(
    `There is no main, so this ran as a snippet: ${["InitSysCtrl()", "HISPCP = 3", "InitAdc()", ...steps].join(", ")}.`,
  );

  const [main] = start.unit.functions;
  const calls = [...bodies, ...chosen];
  const body = { ...main.body, body: [...main.body.body, ...calls.map((definition) => callTo(definition, main.body))] };
  const references = new Set<Global>([...main.references, ...calls.map(({ symbol }) => symbol)]);
  return { ...start, unit: { ...start.unit, functions: [{ ...main, body, references }] } };
}
