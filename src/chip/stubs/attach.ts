// Puts the peripherals that have no bearing on the ADC on the bus.

import { ECAP_REGS, EQEP_REGS, FRAMES } from "../../registers/index.ts";
import type { Bus, FrameName } from "../bus.ts";
import type { Context } from "../context.ts";
import { Peripheral } from "../peripheral.ts";
import type { SystemControl } from "../system/system-control.ts";
import { Ecan } from "./ecan.ts";
import { I2c, Mcbsp, Sci, Spi } from "./serial.ts";
import { Stub } from "./stub.ts";

const { TSCTR, CAP1, CAP2, CAP3, CAP4, ECFLG } = ECAP_REGS.members;
const { QPOSCNT, QPOSILAT, QPOSLAT, QFLG, QEPSTS, QCPRD, QCPRDLAT } = EQEP_REGS.members;

export function attachStubs(context: Context, bus: Bus, system: SystemControl): void {
  const attach = (name: FrameName, gate: string, peripheral: Peripheral): void => {
    bus.attach(name, peripheral);
    system.gate(`${gate.toUpperCase()}ENCLK`, (on) => peripheral.setClocked(on));
  };
  const storage = (name: FrameName): unknown => bus.attach(name, new Peripheral(FRAMES[name].block));

  attach("SpiaRegs", "SPIA", new Spi(context));
  attach("I2caRegs", "I2CA", new I2c(context));
  for (const x of ["a", "b", "c"] as const)
    attach(`Sci${x}Regs`, `SCI${x}`, new Sci(context, `SCI-${x.toUpperCase()}`));
  for (const x of ["a", "b"] as const) {
    attach(`Mcbsp${x}Regs`, `MCBSP${x}`, new Mcbsp(context, `McBSP-${x.toUpperCase()}`));
    attach(`ECan${x}Regs`, `ECAN${x}`, new Ecan(context, `eCAN-${x.toUpperCase()}`));
    for (const part of ["LAMRegs", "MOTSRegs", "MOTORegs", "Mboxes"] as const) storage(`ECan${x}${part}`);
  }
  for (const n of [1, 2, 3, 4, 5, 6] as const) {
    const detail = "Its registers are only storage: it captures nothing and raises no interrupt.";
    attach(
      `ECap${n}Regs`,
      `ECAP${n}`,
      new Stub(context, ECAP_REGS, `eCAP${n}`, detail, [TSCTR, CAP1, CAP2, CAP3, CAP4, ECFLG]),
    );
  }
  for (const n of [1, 2] as const) {
    const detail = "Its registers are only storage: the shaft stands still, and it raises no interrupt.";
    const results = [QPOSCNT, QPOSILAT, QPOSLAT, QFLG, QEPSTS, QCPRD, QCPRDLAT];
    attach(`EQep${n}Regs`, `EQEP${n}`, new Stub(context, EQEP_REGS, `eQEP${n}`, detail, results));
  }
  storage("DevEmuRegs");
  storage("CsmRegs");
}
