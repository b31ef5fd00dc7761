// Builds the peripherals and runs the wires between them. None of them knows another.

import { ADC_BASE, AdcModule, type AnalogOptions, prescale } from "../adc/index.ts";
import type { AdcEvents, TriggerSource } from "../core/index.ts";
import { ADC_REGS, EPWM_REMAP, FRAMES, vectorNumber } from "../registers/index.ts";
import { AdcPort } from "./adc-port.ts";
import { Bus } from "./bus.ts";
import type { Context } from "./context.ts";
import { DMA_TRIGGER, Dma } from "./dma/dma.ts";
import { dmaReach } from "./dma/reach.ts";
import { Streaming } from "./dma/streaming.ts";
import { EpwmBank } from "./epwm/bank.ts";
import { XNMI } from "./gpio/external-interrupts.ts";
import { PinRouting } from "./gpio/routing.ts";
import { Memory } from "./memory.ts";
import { Pie } from "./pie.ts";
import { Ports } from "./ports/ports.ts";
import { attachStubs } from "./stubs/attach.ts";
import { LowPower } from "./system/low-power.ts";
import { SystemControl } from "./system/system-control.ts";
import { CpuTimer } from "./timer.ts";

const { ADCST, ADCTRL2 } = ADC_REGS.members;
const SIX = [1, 2, 3, 4, 5, 6] as const;

const [SEQ1INT, SEQ2INT, ADCINT, WAKEINT, INT13] = ["SEQ1INT", "SEQ2INT", "ADCINT", "WAKEINT", "XINT13"].map(
  vectorNumber,
);
const [EPWM_INT, EPWM_TZINT, DINT] = ["EPWM1_INT", "EPWM1_TZINT", "DINTCH1"].map(vectorNumber);
const TIMER_VECTORS = ["TINT0", "XINT13", "TINT2"].map(vectorNumber);
const PIN_VECTORS = [...SIX.map((n) => `XINT${n}`), "XINT7", "XNMI"].map(vectorNumber);
const SOC_SOURCES = SIX.map(
  (n): Record<"soca" | "socb", TriggerSource> => ({ soca: `epwm${n}.soca`, socb: `epwm${n}.socb` }),
);

/** The width of ADCSOCxO in HSPCLK periods, and of EPWMSYNCO in cycles (SPRS439M, Tables 6-28 and 6-21). */
const SOC_PULSE = 32;
const SYNC_PULSE = 8;

export class Wiring {
  readonly bus: Bus;
  readonly memory: Memory;
  readonly pie: Pie;
  readonly adc: AdcModule;
  readonly epwms: EpwmBank;
  readonly routing: PinRouting;
  readonly system: SystemControl;
  readonly lowPower: LowPower;
  readonly ports: Ports;
  private readonly dma: Dma;

  constructor(context: Context, events: AdcEvents, analog: AnalogOptions | undefined, watchdogReset: () => void) {
    const { scheduler, timebase, shortcuts } = context;
    const pie = new Pie(context);
    this.pie = pie;
    this.bus = new Bus(context);
    this.memory = new Memory(context);
    const interrupt = (sequencer: 1 | 2, sync: boolean): void => {
      pie.request(sequencer === 1 ? SEQ1INT : SEQ2INT);
      pie.request(ADCINT);
      this.triggerDma(sequencer, sync);
    };
    this.adc = new AdcModule({ scheduler, timebase, events, analog, shortcuts, interrupt });
    const unnoticed = (): boolean => pie.isFlagged(SEQ1INT) && pie.isFlagged(ADCINT);
    const streaming = new Streaming(this.adc, this.memory.words, { adc: events, chip: context.events }, unnoticed);
    this.dma = new Dma(context, {
      ...dmaReach(this.memory, this.bus, this.adc),
      interrupt: (channel) => pie.request(DINT + channel - 1),
      selected: (trigger) => this.offerWaitingFlag(trigger),
      repeat: (channel, source, last) => streaming.repeat(channel, source, last),
    });
    this.epwms = new EpwmBank(context, {
      soc: (module, line) => {
        this.adc.trigger(line, SOC_SOURCES[module][line]);
        this.dma.trigger(DMA_TRIGGER.epwm(module, line));
        const output = this.routing.pins.pulses[line];
        if (output.pins.length > 0) output.pulse(SOC_PULSE * prescale(this.system.hispcp));
      },
      interrupt: (module) => pie.request(EPWM_INT + module),
      tripInterrupt: (module) => pie.request(EPWM_TZINT + module),
      outputChanged: (module, output) => this.routing.pins.update(2 * module + output),
      syncOut: () => {
        this.ports.ecaps.syncFromEpwm();
        this.routing.pins.pulses.sync.pulse(SYNC_PULSE);
      },
    });
    this.routing = new PinRouting(context, this.epwms, {
      externalInterrupt: (line) => {
        pie.request(line === XNMI && this.routing.interrupts.pinHasInt13 ? INT13 : PIN_VECTORS[line]);
        this.dma.trigger(DMA_TRIGGER.pin(line));
      },
      startAdc: () => this.adc.trigger("external", "external"),
      pinChanged: () => this.lowPower.pinChanged(),
    });
    this.system = new SystemControl(context, {
      reset: watchdogReset,
      interrupt: () => this.lowPower.watchdogInterrupt(),
      clocksChanged: () => {
        this.adc.setClocks(this.system.hispcp);
        this.epwms.settle();
      },
      mapEpwm: (forDma) => this.mapEpwm(forDma),
    });
    this.lowPower = new LowPower(context, this.system, {
      wakePinLow: () => this.routing.wakePinLow,
      interrupted: () => pie.wakes,
      wakeInterrupt: () => pie.request(WAKEINT),
      modeChanged: (mode) => this.adc.setLowPower(mode),
    });
    this.ports = new Ports(context, this.routing.pins.pads, {
      request: (vector) => pie.request(vector),
      lspclk: () => this.system.lspclkCycles,
      syncHeard: (heard) => this.epwms.setSyncListener("ecap", heard),
    });
    this.attach(context);
  }

  private attach(context: Context): void {
    const { bus, system, adc, routing, epwms, dma, pie, memory } = this;
    const ports = [
      bus.attach("AdcRegs", new AdcPort(FRAMES.AdcRegs, adc, context.cpu, (on) => routing.setAdcListening(on))),
      bus.attach("AdcMirror", new AdcPort(FRAMES.AdcMirror, adc, context.cpu)),
    ];
    system.gate("ADCENCLK", (on) => {
      adc.setClocked(on);
      for (const { peripheral } of ports) peripheral.setClocked(on);
    });
    for (const n of SIX) {
      const name = `EPwm${n}Regs` as const;
      bus.attach(name, epwms.modules[n - 1]);
      bus.attach(name, epwms.modules[n - 1], FRAMES[name].base + EPWM_REMAP).present = false;
      system.gate(`EPWM${n}ENCLK`, (on) => epwms.setClocked(n - 1, on));
    }
    system.gate("TBCLKSYNC", (on) => epwms.enableTimeBases(on));
    for (const n of [0, 1, 2] as const) {
      const timer = new CpuTimer(context.scheduler, () => {
        if (n !== 1 || !routing.interrupts.pinHasInt13) pie.request(TIMER_VECTORS[n]);
        dma.trigger(DMA_TRIGGER.timer(n));
      });
      bus.attach(`CpuTimer${n}Regs`, timer);
      system.gate(`CPUTIMER${n}ENCLK`, (on) => timer.setClocked(on));
    }
    bus.attach("DmaRegs", dma);
    system.gate("DMAENCLK", (on) => dma.setClocked(on));
    bus.attach("SysCtrlRegs", system);
    bus.attach("PieCtrlRegs", pie);
    bus.attach("PieVectTable", pie.vectors);
    bus.attach("GpioCtrlRegs", routing.pins.control);
    bus.attach("GpioDataRegs", routing.pins);
    system.gate("GPIOINENCLK", () => routing.pins.setInputClock(system.gpioInputClock));
    bus.attach("GpioIntRegs", routing.interrupts.selects);
    bus.attach("XIntruptRegs", routing.interrupts);
    bus.attach("FlashRegs", memory.flashControl);
    bus.attach("XintfRegs", memory.xintf);
    this.ports.attach(bus, system);
    attachStubs(context, bus, system);
  }

  private triggerDma(sequencer: 1 | 2, sync: boolean): void {
    if (this.dma.trigger(DMA_TRIGGER.sequencer(sequencer), sync)) this.adc.clearFlag(sequencer);
  }

  /** Firmware that starts the ADC before it sets up the DMA would otherwise wait for ever on a flag that is set. */
  private offerWaitingFlag(trigger: number): void {
    if (trigger !== 1 && trigger !== 2) return;
    const flagged = ADCST.fields[`INT_SEQ${trigger}`].isSet(this.adc.peek(ADC_BASE + ADCST.offset));
    const enabled = ADCTRL2.fields[`INT_ENA_SEQ${trigger}`].isSet(this.adc.peek(ADC_BASE + ADCTRL2.offset));
    if (flagged && enabled) this.triggerDma(trigger, false);
  }

  private mapEpwm(forDma: boolean): void {
    for (const n of SIX) {
      const { base } = FRAMES[`EPwm${n}Regs`];
      for (const address of [base, base + EPWM_REMAP]) {
        const mapping = this.bus.at(address);
        if (mapping) mapping.present = (address !== base) === forDma;
      }
    }
  }
}
