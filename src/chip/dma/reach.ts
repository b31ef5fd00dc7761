// What the DMA's own bus connects to (SPRUFB8D, 2.3): L4-L7, the external zones, the ADC's mirror and frame 3.

import { type AdcModule, MIRROR_BASE } from "../../adc/index.ts";
import { NO_SITE } from "../../core/index.ts";
import type { Bus } from "../bus.ts";
import type { Memory } from "../memory.ts";
import { isExternal } from "../stubs/xintf.ts";
import type { DmaWires } from "./dma.ts";

export const inRam = (address: number): boolean => (address & ~0x3fff) === 0xc000;
const inMirror = (address: number): boolean => (address & ~0xf) === MIRROR_BASE;
const inFrame3 = (address: number): boolean => (address & ~0xfff) === 0x5000;

export function dmaReach(
  memory: Memory,
  bus: Bus,
  adc: AdcModule,
): Pick<DmaWires, "read" | "write" | "copyResult" | "waitStates"> {
  const { words, xintf } = memory;
  return {
    read(address, channel) {
      if (inMirror(address)) return adc.read(address, NO_SITE, channel);
      if (inRam(address)) return words[address];
      if (isExternal(address)) return memory.read(address, NO_SITE);
      const mapping = inFrame3(address) ? bus.at(address) : undefined;
      return mapping?.present ? bus.read(mapping, address) : undefined;
    },
    write(address, value) {
      if (inRam(address)) words[address] = value;
      else if (isExternal(address)) memory.write(address, value, NO_SITE);
      else {
        const mapping = inFrame3(address) ? bus.at(address) : undefined;
        if (!mapping?.present) return false;
        bus.write(mapping, address, value, 0xffff, NO_SITE, true);
      }
      return true;
    },
    copyResult(source, destination, channel) {
      if (!inMirror(source) || !inRam(destination)) return false;
      words[destination] = adc.read(source, NO_SITE, channel);
      return true;
    },
    waitStates(source, destination) {
      const reading = isExternal(source) ? xintf.waitStates(source, "read") : Number(inFrame3(source));
      return reading + (isExternal(destination) ? xintf.waitStates(destination, "write") : 0);
    },
  };
}
