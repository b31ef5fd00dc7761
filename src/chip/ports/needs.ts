// What each module is set up to take from the board, and the setting that would supply it.

import type { PortNeed } from "../../core/index.ts";
import { FRAMES, type Register, vectorNumber } from "../../registers/index.ts";
import type { FrameName } from "../bus.ts";
import type { EcapModule } from "../ecap/module.ts";
import type { EqepModule } from "../eqep/module.ts";
import type { Sci } from "../sci/sci.ts";
import type { Spi } from "../spi/spi.ts";
import type { Pad } from "./pad.ts";

function addresses(frame: string, names: string): number[] {
  const { base, block } = FRAMES[`${frame}Regs` as FrameName];
  const registers = block.members as Readonly<Record<string, Register>>;
  return names.split(" ").flatMap((name) => {
    const { offset, words } = registers[name];
    return words === 1 ? [base + offset] : [base + offset, base + offset + 1];
  });
}

/** Why nothing on the board reaches a pad. */
export function unrouted({ name, usual: [pin, value], route: { pins } }: Pad): string | undefined {
  if (pins.length > 1) return `GPIO${pins.join(" and GPIO")} are both ${name}, so neither is heard`;
  const register = `GP${pin < 32 ? "A" : "B"}MUX${pin % 32 < 16 ? 1 : 2}`;
  return pins.length === 0 ? `no pin is ${name} (${register}.bit.GPIO${pin} = ${value} would make one)` : undefined;
}

export function sciNeed(sci: Sci): PortNeed | undefined {
  const { port, name, rxd, hunting } = sci;
  // What comes over a wire, --serial cannot supply.
  if (!sci.receiverOn || sci.loopedBack || rxd.route.wired) return undefined;
  return {
    module: name,
    what: hunting ? `an A on ${name}, to find its baud rate` : `a character on ${name}`,
    otherwise: "nothing is received",
    flag: `--serial ${port}=${hunting ? "A" : "TEXT"}`,
    obstacle: unrouted(rxd),
    addresses: addresses(`Sci${port.toLowerCase()}`, "SCIRXST SCIRXEMU SCIRXBUF SCIFFRX SCIFFCT"),
    vector: sci.interruptsOnReceipt ? vectorNumber(`SCIRXINT${port}`) : undefined,
    polled: sci.polled,
    supplied: sci.terminal.used,
  };
}

export function spiNeed(spi: Spi): PortNeed | undefined {
  if (spi.answered === 0) return undefined;
  return {
    module: spi.name,
    what: "an answer from the SPI slave",
    otherwise: `it reads 0${unrouted(spi.pads.somi) ? ", where a chip with no SPISOMIA pin reads all ones" : ""}`,
    flag: "--spi WORDS",
    obstacle: undefined,
    addresses: addresses("Spia", "SPIRXEMU SPIRXBUF"),
    vector: undefined,
    polled: spi.polled,
    supplied: spi.answers !== undefined || spi.pads.somi.route.wired,
  };
}

export function ecapNeed(ecap: EcapModule): PortNeed | undefined {
  const { number, pad } = ecap;
  if (!ecap.used || !ecap.capturing) return undefined;
  return {
    module: `eCAP${number}`,
    what: `an edge on eCAP${number}`,
    otherwise: "nothing is captured",
    flag: `--gpio "${pad.route.pins[0] ?? pad.usual[0]}=square(1kHz,1.5V,1.5V)"`,
    obstacle: unrouted(pad),
    addresses: addresses(`ECap${number}`, "CAP1 CAP2 CAP3 CAP4 ECFLG"),
    vector: ecap.interruptsOnCapture ? vectorNumber(`ECAP${number}_INT`) : undefined,
    polled: ecap.polled,
    supplied: pad.route.wired,
  };
}

export function eqepNeed(eqep: EqepModule): PortNeed | undefined {
  const { number, pads } = eqep;
  if (!eqep.used) return undefined;
  return {
    module: `eQEP${number}`,
    what: `an encoder on eQEP${number}`,
    otherwise: "the shaft stands still",
    flag: `--encoder ${number}=${eqep.likelyLines},1500rpm`,
    obstacle: unrouted(pads[0]) ?? (eqep.usesB ? unrouted(pads[1]) : undefined),
    addresses: addresses(`EQep${number}`, "QPOSCNT QPOSILAT QPOSSLAT QPOSLAT QFLG QEPSTS QCPRD QCPRDLAT"),
    vector: eqep.interruptsOnMotion ? vectorNumber(`EQEP${number}_INT`) : undefined,
    polled: eqep.polled,
    supplied: eqep.hasEncoder || pads[0].route.wired,
  };
}
