// A pasted handler seldom comes with all that connects it. The start-up supplies the stages that the snippet leaves
// alone, unless the snippet sets up the PIE itself.

import type { FunctionDefinition } from "../../compiler/index.ts";
import { ADC_REGS, FRAMES, PIE_CTRL_REGS, PIE_VECT_TABLE, slotOf, vectorNumber } from "../../registers/index.ts";
import { defaultHandlers } from "../built-in/support-interrupts.ts";
import { type Step, setBits } from "./step.ts";
import { READS_RESULT, SETS_UP_ADC, Uses } from "./uses.ts";

export function isHandler({ symbol, parameters, body }: FunctionDefinition): boolean {
  return (
    symbol.interrupt ||
    (parameters.length === 0 && /isr/i.test(symbol.name) && new Uses([body]).has(/=PieCtrlRegs\.PIEACK/))
  );
}

/** A handler shows whose it is by the flag that it clears. */
function vectorOf({ symbol, body }: FunctionDefinition, setUp: Uses): string | undefined {
  if (defaultHandlers().includes(symbol.name)) return symbol.name.replace(/_ISR$/, "");
  const own = new Uses([body]);
  const [epwm] = own.all(/=EPwm(\d)Regs\.ETCLR/);
  if (epwm) return `EPWM${epwm}_INT`;
  if (/timer|tint/i.test(symbol.name) || own.has(/=CpuTimer\d/))
    return /[12]/.test(symbol.name) || !setUp.has(/&CpuTimer0|=CpuTimer0Regs/) ? undefined : "TINT0";
  const channel = /(?:DINT|DMA)_?(?:CH)?([1-6])/i.exec(symbol.name)?.[1];
  if (channel) return `DINTCH${channel}`;
  const clears = (n: number): boolean => own.has(new RegExp(`=AdcRegs.*(INT_SEQ${n}_CLR|RST_SEQ${n})`));
  if (!clears(1) && !clears(2) && !(/adc|seq/i.test(symbol.name) && own.has(READS_RESULT))) return undefined;
  if (setUp.has(/=PieCtrlRegs\.PIEIER1\.bit\.INTx6/)) return "ADCINT";
  if (clears(2) && !clears(1)) return "SEQ2INT";
  return setUp.has(/=PieCtrlRegs\.PIEIER1\.bit\.INTx1/) ? "SEQ1INT" : "ADCINT";
}

const isVector = (name: string): boolean => Object.hasOwn(PIE_VECT_TABLE.members, name);

export interface HookUp {
  readonly steps: readonly Step[];
  /** The handlers that the start-up puts in the vector table. */
  readonly hooked: readonly FunctionDefinition[];
  /** Whether the snippet has a handler, or the PIE's set-up. If not, a blocked interrupt is none of its doing. */
  readonly isJudged: boolean;
}

/** `handlers` are those that nothing calls. `setUp` is all the other code. */
export function hookUp(handlers: readonly FunctionDefinition[], setUp: Uses, taken: ReadonlySet<string>): HookUp {
  const ownsPie = setUp.has(/InitPie(Ctrl|VectTable)\(|EnableInterrupts\(|=PieCtrlRegs\.PIECTRL/);
  if (ownsPie) return { steps: [], hooked: [], isJudged: true };
  const loose = handlers
    .filter(({ symbol }) => !taken.has(symbol.name))
    .map((handler) => ({ handler, vector: vectorOf(handler, setUp) }));
  const hooks = loose.flatMap(({ handler, vector }) =>
    vector &&
    !setUp.has(new RegExp(`=PieVectTable\\.${vector}$`)) &&
    loose.filter((each) => each.vector === vector).length === 1 &&
    isVector(vector)
      ? [{ handler, vector }]
      : [],
  );
  const theirs = setUp.all(/=PieVectTable\.(\w+)/).filter(isVector);
  const vectors = [...theirs, ...hooks.map(({ vector }) => vector)];
  if (vectors.length === 0) return { steps: [], hooked: [], isJudged: false };

  const steps: Step[] = [{ says: "InitPieVectTable()", code: "InitPieVectTable();" }];
  for (const { handler, vector } of hooks) {
    const { name } = handler.symbol;
    const address = FRAMES.PieVectTable.base + 2 * vectorNumber(vector);
    const code = `asm(" EALLOW"); { void ${name}(void); *(void (*volatile *)(void))${address} = ${name}; } asm(" EDIS");`;
    steps.push({ says: `PieVectTable.${vector} = &${name}`, code });
  }
  const { PIEIER1, PIEIER2 } = PIE_CTRL_REGS.members;
  const slots = vectors.flatMap((vector) => slotOf(vectorNumber(vector)) ?? []);
  for (const { group, slot } of setUp.has(/=PieCtrlRegs\.PIEIER/) ? [] : slots) {
    const address = FRAMES.PieCtrlRegs.base + PIEIER1.offset + (group - 1) * (PIEIER2.offset - PIEIER1.offset);
    steps.push({ says: `PIEIER${group}.INTx${slot} = 1`, code: setBits(address, 1 << (slot - 1)) });
  }
  // Timers 1 and 2 reach the CPU on lines of their own.
  const lines = [...slots.map(({ group }) => group), ...vectors.map(vectorNumber).filter((n) => n === 13 || n === 14)];
  for (const group of setUp.has(/=IER$/) ? [] : new Set(lines))
    steps.push({ says: `IER |= M_INT${group}`, code: `asm(" OR IER, #${1 << (group - 1)}");` });
  if (!setUp.has(/asm .*(INTM|[ED]INT)/i)) steps.push({ says: "EINT", code: 'asm(" CLRC INTM");' });
  const { offset, fields } = ADC_REGS.members.ADCTRL2;
  if (
    !setUp.has(SETS_UP_ADC) &&
    !setUp.has(/=AdcRegs\.ADCTRL2/) &&
    vectors.some((vector) => /^(ADC|SEQ1)INT$/.test(vector))
  )
    steps.push({ says: "INT_ENA_SEQ1 = 1", code: setBits(FRAMES.AdcRegs.base + offset, fields.INT_ENA_SEQ1.mask) });
  return { steps, hooked: hooks.map(({ handler }) => handler), isJudged: true };
}
