// The SCIs, the SPI, the eCAPs and the eQEPs, each with its pads, its clock and its vectors.

import { type PortNeed, type PortStates, SCI_PORTS } from "../../core/index.ts";
import { vectorNumber } from "../../registers/index.ts";
import type { Bus, FrameName } from "../bus.ts";
import type { Context } from "../context.ts";
import { EcapBank } from "../ecap/bank.ts";
import { EqepModule } from "../eqep/module.ts";
import type { PadName } from "../gpio/multiplexer.ts";
import type { Peripheral } from "../peripheral.ts";
import { Sci } from "../sci/sci.ts";
import { Spi } from "../spi/spi.ts";
import type { SystemControl } from "../system/system-control.ts";
import type { PortWires } from "./buffered-port.ts";
import { ecapNeed, eqepNeed, sciNeed, spiNeed } from "./needs.ts";
import type { Pad } from "./pad.ts";

const ECAPS = [1, 2, 3, 4, 5, 6] as const;
const EQEPS = [1, 2] as const;

export interface PortsWires {
  request(vector: number): void;
  /** SYSCLKOUT cycles in a period of LSPCLK. */
  lspclk(): number;
  /** Whether an eCAP would act on ePWM1's sync output. */
  syncHeard(heard: boolean): void;
}

export class Ports {
  readonly scis: readonly Sci[];
  readonly spi: Spi;
  readonly ecaps: EcapBank;
  readonly eqeps: readonly EqepModule[];

  constructor(context: Context, pads: Readonly<Record<PadName, Pad>>, { request, lspclk, syncHeard }: PortsWires) {
    const interrupt = (name: string): (() => void) => {
      const vector = vectorNumber(name);
      return () => request(vector);
    };
    const serial = (kind: string, port: string): PortWires => ({
      lspclk,
      receiveInterrupt: interrupt(`${kind}RXINT${port}`),
      transmitInterrupt: interrupt(`${kind}TXINT${port}`),
    });
    this.scis = SCI_PORTS.map((x) => new Sci(context, x, pads[`SCITXD${x}`], pads[`SCIRXD${x}`], serial("SCI", x)));
    const spiPads = { simo: pads.SPISIMOA, somi: pads.SPISOMIA, clock: pads.SPICLKA, enable: pads.SPISTEA };
    this.spi = new Spi(context, spiPads, serial("SPI", "A"));
    const captured = ECAPS.map((n) => interrupt(`ECAP${n}_INT`));
    const capturePads = ECAPS.map((n) => pads[`ECAP${n}`]);
    this.ecaps = new EcapBank(context, capturePads, { interrupt: (module) => captured[module](), syncHeard });
    this.eqeps = EQEPS.map((n) => {
      const lines = (["A", "B", "I", "S"] as const).map((x) => pads[`EQEP${n}${x}`]);
      return new EqepModule(context, n, lines, interrupt(`EQEP${n}_INT`));
    });
  }

  get states(): PortStates {
    const ofUsed = <State>(modules: readonly { used: boolean; state: State }[]): State[] =>
      modules.flatMap((module) => (module.used ? [module.state] : []));
    return {
      sci: ofUsed(this.scis),
      spi: ofUsed([this.spi]),
      ecap: ofUsed(this.ecaps.modules),
      eqep: ofUsed(this.eqeps),
    };
  }

  /** What the modules are set up to take from the board, as things stand. */
  needs(): PortNeed[] {
    const { scis, spi, ecaps, eqeps } = this;
    const needs = [...scis.map(sciNeed), spiNeed(spi), ...ecaps.modules.map(ecapNeed), ...eqeps.map(eqepNeed)];
    return needs.filter((need) => need !== undefined);
  }

  attach(bus: Bus, system: SystemControl): void {
    for (const [name, peripheral] of this.frames()) {
      bus.attach(`${name}Regs` as FrameName, peripheral);
      system.gate(`${name.toUpperCase()}ENCLK`, (on) => peripheral.setClocked(on));
    }
  }

  private *frames(): Generator<[name: string, peripheral: Peripheral]> {
    for (const sci of this.scis) yield [`Sci${sci.port.toLowerCase()}`, sci];
    yield ["Spia", this.spi];
    for (const ecap of this.ecaps.modules) yield [`ECap${ecap.number}`, ecap];
    for (const eqep of this.eqeps) yield [`EQep${eqep.number}`, eqep];
  }
}
