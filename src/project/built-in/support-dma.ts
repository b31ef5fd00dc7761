import { range } from "./constants.ts";
import { routine, type Support, unlocked } from "./support-item.ts";

const MODE_FIELDS = "PERINTSEL PERINTE ONESHOT CONTINUOUS SYNCE SYNCSEL OVRINTE DATASIZE CHINTMODE CHINTE".split(" ");

function channelSupport(n: number): Support[] {
  const channel = `DmaRegs.CH${n}`;
  const strobe = (bit: string): string => `${channel}.CONTROL.bit.${bit} = 1;`;

  /** A function that stores its arguments in these registers, in order. Steps are signed. */
  const storing = (name: string, registers: readonly string[], finish: string = ""): Support => {
    const parameters = registers.map((register, i) => `${register.endsWith("STEP") ? "int16" : "Uint16"} value${i}`);
    const stores = registers.map((register, i) => `${channel}.${register} = value${i};`);
    return routine(`void DMACH${n}${name}(${parameters.join(", ")})`, unlocked([...stores, finish].join("\n")));
  };
  const addresses = (side: string, pointer: string): string =>
    `${channel}.${side}_BEG_ADDR_SHADOW = (Uint32)${pointer};\n${channel}.${side}_ADDR_SHADOW = (Uint32)${pointer};`;

  return [
    routine(
      `void DMACH${n}AddrConfig(volatile Uint16 *to, volatile Uint16 *from)`,
      unlocked(`${addresses("SRC", "from")}\n${addresses("DST", "to")}`),
    ),
    storing("BurstConfig", ["BURST_SIZE.all", "SRC_BURST_STEP", "DST_BURST_STEP"]),
    storing("TransferConfig", ["TRANSFER_SIZE", "SRC_TRANSFER_STEP", "DST_TRANSFER_STEP"]),
    storing("WrapConfig", ["SRC_WRAP_SIZE", "SRC_WRAP_STEP", "DST_WRAP_SIZE", "DST_WRAP_STEP"]),
    storing(
      "ModeConfig",
      MODE_FIELDS.map((field) => `MODE.bit.${field}`),
      [...["PERINTCLR", "SYNCCLR", "ERRCLR"].map(strobe), `PieCtrlRegs.PIEIER7.bit.INTx${n} = 1;`].join("\n"),
    ),
    routine(`StartDMACH${n}`, unlocked(strobe("RUN"))),
  ];
}

export function dmaSupport(): Support[] {
  const reset = 'DmaRegs.DMACTRL.bit.HARDRESET = 1;\nasm(" NOP");\nDmaRegs.DEBUGCTRL.bit.FREE = 1;';
  return [routine("DMAInitialize", unlocked(reset)), ...range(1, 6).flatMap(channelSupport)];
}
