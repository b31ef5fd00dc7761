// The PIE's set-up, the default handlers, and the functions that TI writes in assembly to mask interrupts.

import { PIE_VECT_TABLE, vectorName } from "../../registers/index.ts";
import { range } from "./constants.ts";
import { routine, type Support, unlocked } from "./support-item.ts";

const VECTORS = PIE_VECT_TABLE.words / 2;

const ODDLY_NAMED: ReadonlyMap<string, string> = new Map([
  ["XINT13", "INT13_ISR"],
  ["TINT2", "INT14_ISR"],
  ["XNMI", "NMI_ISR"],
]);

let byVector: string[] | undefined;

function handlersByVector(): string[] {
  byVector ??= range(0, VECTORS - 1).map((vector) => {
    const member = vectorName(vector);
    if (member.endsWith("_RESERVED")) return "PIE_RESERVED";
    return ODDLY_NAMED.get(member) ?? (member.startsWith("rsvd") ? "rsvd_ISR" : `${member}_ISR`);
  });
  return byVector;
}

export function defaultHandlers(): string[] {
  return [...new Set(handlersByVector()), "EMPTY_ISR"];
}

const COPY_VECTORS = `
const Uint32 *from = (const Uint32 *)&PieVectTableInit;
volatile Uint32 *to = (volatile Uint32 *)&PieVectTable;
Uint16 left;
${unlocked(`for (left = ${VECTORS}; left; left--) *to++ = *from++;`)}
PieCtrlRegs.PIECTRL.bit.ENPIE = 1;`;

export function interruptSupport(): Support[] {
  const unlisted = { advertised: false };
  const clear = (register: string): string[] => range(1, 12).map((n) => `PieCtrlRegs.${register}${n}.all = 0;`);
  const table = "const struct PIE_VECT_TABLE PieVectTableInit";
  return [
    routine(
      "InitPieCtrl",
      ["DINT;", "PieCtrlRegs.PIECTRL.bit.ENPIE = 0;", ...clear("PIEIER"), ...clear("PIEIFR")].join("\n"),
    ),
    routine("InitPieVectTable", COPY_VECTORS),
    routine("EnableInterrupts", "PieCtrlRegs.PIECTRL.bit.ENPIE = 1;\nPieCtrlRegs.PIEACK.all = 0xFFFF;\nEINT;"),
    routine("void SetDBGIER(Uint16 mask)", ""),
    routine("Uint16 DSP28x_DisableInt(void)", "return __disable_interrupts();", unlisted),
    routine("void DSP28x_RestoreInt(Uint16 status)", "__restore_interrupts(status);", unlisted),
    {
      name: "PieVectTableInit",
      declaration: table,
      definition: `${table} = { ${handlersByVector().join(", ")} };`,
      ...unlisted,
    },
    ...defaultHandlers().map((name) => routine(`interrupt void ${name}(void)`, "ESTOP0;\nfor (;;);", unlisted)),
  ];
}
