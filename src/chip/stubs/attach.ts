// Puts the peripherals that have no bearing on the ADC on the bus.

import { FRAMES } from "../../registers/index.ts";
import type { Bus, FrameName } from "../bus.ts";
import type { Context } from "../context.ts";
import { Peripheral } from "../peripheral.ts";
import type { SystemControl } from "../system/system-control.ts";
import { Ecan } from "./ecan.ts";
import { I2c, Mcbsp } from "./serial.ts";

export function attachStubs(context: Context, bus: Bus, system: SystemControl): void {
  const attach = (name: FrameName, gate: string, peripheral: Peripheral): void => {
    bus.attach(name, peripheral);
    system.gate(`${gate.toUpperCase()}ENCLK`, (on) => peripheral.setClocked(on));
  };
  const storage = (name: FrameName): unknown => bus.attach(name, new Peripheral(FRAMES[name].block));

  attach("I2caRegs", "I2CA", new I2c(context));
  for (const x of ["a", "b"] as const) {
    attach(`Mcbsp${x}Regs`, `MCBSP${x}`, new Mcbsp(context, `McBSP-${x.toUpperCase()}`));
    attach(`ECan${x}Regs`, `ECAN${x}`, new Ecan(context, `eCAN-${x.toUpperCase()}`));
    for (const part of ["LAMRegs", "MOTSRegs", "MOTORegs", "Mboxes"] as const) storage(`ECan${x}${part}`);
  }
  storage("DevEmuRegs");
  storage("CsmRegs");
}
