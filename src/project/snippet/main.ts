// The `main` that a snippet lacks: a stock start-up, then its statements or its set-up functions.

import {
  contains,
  type FunctionDefinition,
  type Global,
  type Placement,
  type SyntaxNode,
} from "../../compiler/index.ts";
import { InputError } from "../../core/index.ts";
import { FRAMES, SYS_CTRL_REGS } from "../../registers/index.ts";
import { builtInFile } from "../built-in/headers.ts";
import type { Compiled } from "../choices.ts";
import type { Extras, Units } from "../units.ts";
import { listed } from "../wording.ts";
import { callTo, reachedFrom } from "./calls.ts";
import { AWAIT_START, withStartBeforeRead } from "./early-read.ts";
import { hookUp, isHandler } from "./handlers.ts";
import type { Step } from "./step.ts";
import { SETS_UP_ADC, SETS_UP_EPWM_TRIGGER, Uses } from "./uses.ts";

export const DEVICE_HEADER = '#include "DSP28x_Project.h"';

export const SNIPPET: Extras = { before: DEVICE_HEADER, snippet: true };

const WRITES_SET_UP = /[=&](AdcRegs|EPwm\dRegs|DmaRegs)|DMACH\d|StartDMACH\d/;
const STARTS_ADC = /=AdcRegs\.ADCTRL2\.(all|bit\.SOC_SEQ)/;
const POWERS_ADC = /InitAdc\(|=AdcRegs\.ADCTRL3\.(all|bit\.ADCBGRFDN)/;

function startUpText(steps: readonly Step[]): string {
  return `void InitSysCtrl(void), InitAdc(void), InitPieVectTable(void), InitCpuTimers(void), DSP28x_usDelay(unsigned long);
void main(void) {
${steps.map(({ code }) => code).join("\n")}
}
${AWAIT_START}
`;
}

const usesOf = (functions: readonly FunctionDefinition[]): Uses => new Uses(functions.map(({ body }) => body));

function stockSteps(uses: Uses): Step[] {
  const hispcp = FRAMES.SysCtrlRegs.base + SYS_CTRL_REGS.members.HISPCP.offset;
  const call = (name: string): Step => ({ says: `${name}()`, code: `${name}();` });
  // The reference is chosen before the ADC is powered, so a snippet that does both must find it off.
  const powersItself = uses.has(/=AdcRegs\.ADCREFSEL/) && uses.has(POWERS_ADC);
  return [
    call("InitSysCtrl"),
    { says: "HISPCP = 3", code: `asm(" EALLOW"); *(volatile unsigned *)${hispcp} = 3; asm(" EDIS");` },
    ...(powersItself ? [] : [call("InitAdc")]),
    ...(uses.has(/ConfigCpuTimer\(/) && !uses.has(/InitCpuTimers\(/) ? [call("InitCpuTimers")] : []),
  ];
}

/** Those without parameters that write the ADC, an ePWM or the DMA, and that nothing else calls. */
function setUpFunctions(functions: readonly FunctionDefinition[], named: ReadonlySet<string>): FunctionDefinition[] {
  return functions.filter(
    (each) =>
      each.parameters.length === 0 &&
      !isHandler(each) &&
      !named.has(each.symbol.name) &&
      usesOf(reachedFrom([each], functions)).has(WRITES_SET_UP),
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

function nothingToRun(functions: readonly FunctionDefinition[]): InputError {
  const name = functions.find((each) => each.parameters.length > 0 && usesOf([each]).has(WRITES_SET_UP))?.symbol.name;
  return new InputError(
    name === undefined
      ? "there is no main, and no statement or function that sets up the ADC. Name a function with --call NAME"
      : `there is no main, and nothing calls ${name}, which takes arguments. Add a call with your values at the end of the file`,
  );
}

/** The start-up that is assumed would have copied the RAM functions. */
export function withoutCopies(placement: Placement): Placement {
  const sections = [...placement.sections].map(([name, section]) => [name, { ...section, load: undefined }] as const);
  return { ...placement, sections: new Map(sections) };
}

/** Whether the code waits for the ADC in a loop, or twice, so that one start cannot be enough. */
function waitsAgain({ body }: FunctionDefinition): boolean {
  let waits = 0;
  const isWait = (node: SyntaxNode): boolean =>
    node.kind === "loop" &&
    node.condition !== undefined &&
    new Uses([node.condition]).has(/AdcRegs\.ADCST.*(all|INT_SEQ)/);
  return contains(
    body,
    (node) => (isWait(node) && ++waits > 1) || (node.kind === "loop" && contains(node.body, isWait)),
  );
}

export interface SnippetMain {
  /** The snippet's files and, last, the start-up. */
  readonly files: readonly Compiled[];
  /** The codes of findings that would be about what the snippet leaves out, and not about what it has. */
  readonly unjudged: readonly string[];
}

export function snippetMain(
  files: readonly Compiled[],
  call: readonly string[],
  units: Units,
  notes: string[],
): SnippetMain {
  const bodies = files.flatMap(({ snippet }) => snippet?.definition ?? []);
  const all = files.flatMap(({ unit }) => unit.functions);
  const functions = all.filter((definition) => !bodies.includes(definition));
  const referenced = (among: readonly FunctionDefinition[]): string[] =>
    among.flatMap(({ references }) => [...references].map(({ name }) => name));
  const hasStatements = files.some(({ snippet }) => snippet?.hasStatements);
  const stock = functions.filter(({ symbol }) => symbol.name === "InitAdc" || symbol.name === "InitSysCtrl");
  const chosen =
    call.length > 0 || hasStatements
      ? call.map((name) => namedFunction(functions, name))
      : setUpFunctions(functions, new Set([...referenced(all), "InitAdc", "InitSysCtrl"]));
  const roots = [...bodies, ...chosen];
  const running = reachedFrom([...stock, ...roots], functions);
  const uses = usesOf(running);
  const taken = new Set(referenced(running));
  // A folder of TI's default handlers is no paste of handlers.
  const handlers = files.length > 1 ? [] : functions.filter((each) => isHandler(each) && !chosen.includes(each));
  const { steps: connections, hooked, isJudged } = hookUp(handlers, uses, taken);
  if (chosen.length + stock.length + hooked.length === 0 && !hasStatements) throw nothingToRun(functions);

  // The snippet's own InitAdc is the one that the start-up calls.
  const steps = [...stockSteps(usesOf(reachedFrom(roots, functions))), ...connections];
  const theirs = [...(hasStatements ? ["the statements"] : []), ...chosen.map(({ symbol }) => `${symbol.name}()`)];
  notes.push(
    `There is no main, so this ran as a snippet: ${[...steps.map(({ says }) => says), ...theirs].join(", ")}.`,
  );
  const served = reachedFrom([...hooked, ...handlers.filter(({ symbol }) => taken.has(symbol.name))], functions);
  const idle = files.length > 1 ? [] : functions.filter((each) => !running.includes(each) && !served.includes(each));
  if (idle.length > 0)
    notes.push(
      `Nothing calls ${listed(idle.map(({ symbol }) => symbol.name))}, so ${idle.length > 1 ? "they" : "it"} never ran.`,
    );

  const everything = usesOf([...running, ...served]);
  const unjudged = isJudged ? [] : ["interrupt-blocked"];
  const leaveOut = (codes: readonly string[], note: string): void => {
    unjudged.push(...codes);
    notes.push(note);
  };
  if (!everything.has(SETS_UP_ADC) && everything.has(/Adc(Regs|Mirror)\.ADCRESULT[1-9]/))
    leaveOut(["unconverted-result"], "The snippet sets up no sequence, so only ADCRESULT0 is filled, from A0.");
  if (uses.has(/=AdcRegs\.ADCREFSEL\.(all|bit\.REF_SEL)/) && !uses.has(POWERS_ADC))
    leaveOut(["reference-order"], "In your program, REF_SEL must be set before the ADC is powered up.");
  const isStarted = uses.has(STARTS_ADC) || uses.has(SETS_UP_EPWM_TRIGGER);
  if (!isStarted && !uses.has(/=AdcRegs\.ADCTRL1\.(all|bit\.CONT_RUN)/) && running.some(waitsAgain))
    leaveOut(["stuck-polling"], "The snippet waits for more than one sequence, and has nothing that starts them.");

  // The start-up is a unit of its own, and has to name them.
  for (const { symbol } of hooked) symbol.linkage = "external";
  const start = units.compileOurs(builtInFile("snippet.c", startUpText(steps)));
  const [main, awaitStart] = start.unit.functions;
  const calls = roots.map((definition) => callTo(definition, main.body));
  const added: FunctionDefinition = {
    ...main,
    body: { ...main.body, body: [...main.body.body, ...calls] },
    references: new Set<Global>([...main.references, ...roots.map(({ symbol }) => symbol)]),
  };
  const own = { ...start, unit: { ...start.unit, functions: [added, awaitStart] } };
  return {
    files: [...(isStarted ? files : withStartBeforeRead(files, roots, functions, awaitStart, notes)), own],
    unjudged,
  };
}
