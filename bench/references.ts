// What our figures are set against: two other simulators, and a loop that does the least that a conversion takes.

import { ADCReference, AVRADC, adcConfig, avrInstruction, CPU } from "avr8js";
import { Simulator } from "rp2040js";
import type { Work } from "./workloads.ts";

export function avr(): () => Work {
  // Start a conversion, poll ADSC, read the result, and go again.
  const program = [
    0xe400, 0x9300, 0x007c, 0xec00, 0x9300, 0x007a, 0x9110, 0x007a, 0xfd16, 0xcffc, 0x9120, 0x0078, 0x9130, 0x0079,
    0xcff4,
  ];
  const cpu = new CPU(Uint16Array.from({ length: 0x4000 }, (_, i) => program[i] ?? 0));
  const adc = new AVRADC(cpu, { ...adcConfig, adcReferences: [ADCReference.AVCC, ADCReference.AVCC] });
  let conversions = 0;
  const read = adc.onADCRead;
  adc.onADCRead = (input) => {
    adc.channelValues[0] = 2.5 + Math.sin(conversions++ / 20);
    read(input);
  };
  return () => {
    while (cpu.cycles < 50e6) {
      avrInstruction(cpu);
      cpu.tick();
    }
    return { cycles: cpu.cycles, conversions, simulated: cpu.cycles / 16e6 };
  };
}

export function rp2040(): () => Work {
  // The same loop in Thumb. r0 holds the ADC's address, and READY is bit 8 of its first register.
  const program = [0x2105, 0x6001, 0x6802, 0x0a52, 0xd3fc, 0x6843, 0xe7f9];
  const { rp2040: mcu, clock } = new Simulator();
  const start = 0x20000000;
  for (const [i, instruction] of program.entries()) mcu.writeUint16(start + 2 * i, instruction);
  mcu.core.registers[0] = 0x4004c000;
  mcu.core.PC = start;
  let conversions = 0;
  const read = mcu.adc.onADCRead;
  mcu.adc.onADCRead = (channel) => {
    mcu.adc.channelValues[0] = Math.round(2048 + 1000 * Math.sin(conversions++ / 20));
    read(channel);
  };
  return () => {
    let cycles = 0;
    while (cycles < 40e6) {
      const taken = mcu.core.executeInstruction();
      clock.tick(taken * 8);
      cycles += taken;
    }
    return { cycles, conversions, simulated: cycles / 125e6 };
  };
}

export function bareLoop(): () => Work {
  const codes = new Uint16Array(16);
  const conversions = 30e6;
  return () => {
    for (let i = 0; i < conversions; i++)
      codes[i & 15] = Math.floor((4096 * (1.5 + 1.4 * Math.sin((i % 125) * 0.0502654))) / 3);
    return { cycles: 0, conversions, simulated: conversions / 12.5e6 };
  };
}
