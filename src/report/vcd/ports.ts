// The lines and data of the SCIs, the SPI, the eCAPs and the eQEPs.

import { type PortEvents, SCI_PORTS } from "../../core/index.ts";
import type { VcdWriter, Wire } from "./writer.ts";

export function dumpPorts(vcd: VcdWriter, { signal, serial, spi, capture }: PortEvents): void {
  const wires = new Map<string, Wire>();
  // A line rests high until it is driven.
  const declare = (scope: string, width: number, ...names: string[]): void => {
    for (const name of names) wires.set(name, vcd.declare(scope, name, width, width === 1 ? 1 : 0));
  };
  const show = (time: number, name: string, value: number): void => {
    vcd.at(time);
    vcd.set(wires.get(name) as Wire, value);
  };
  for (const x of SCI_PORTS) {
    declare("sci", 1, `SCITXD${x}`, `SCIRXD${x}`);
    declare("sci", 8, `SCI${x}_sent`, `SCI${x}_received`);
  }
  declare("spi", 1, "SPICLKA", "SPISTEA", "SPISIMOA", "SPISOMIA");
  declare("spi", 16, "SPIA_sent", "SPIA_received");
  for (const n of [1, 2, 3, 4, 5, 6]) {
    declare("ecap", 1, `ECAP${n}`);
    declare("ecap", 32, `ECAP${n}_captured`);
  }
  for (const n of [1, 2]) {
    declare("eqep", 1, ...[..."ABIS"].map((line) => `EQEP${n}${line}`));
    declare("eqep", 32, `EQEP${n}_QPOSCNT`);
  }
  signal.on(({ time, name, value }) => show(time, name, value));
  serial.on(({ time, port, fate, value }) => {
    if (fate === "sent" || fate === "received") show(time, `SCI${port}_${fate}`, value);
  });
  spi.on(({ time, sent, received }) => {
    show(time, "SPIA_sent", sent);
    show(time, "SPIA_received", received);
  });
  capture.on(({ time, module, count }) => show(time, `ECAP${module}_captured`, count));
}
