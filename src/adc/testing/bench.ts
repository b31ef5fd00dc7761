import { AdcEvents, PINS, Scheduler, Timebase } from "../../core/index.ts";
import { ADC_REGS } from "../../registers/adc.ts";
import { Adc, AdcModule } from "../index.ts";

/** One ADCCLK period at 25 MHz. */
export const T = 40e-9;
/** The cycle at which the power-up ends. */
export const START = 900_000;

function addressOf(name) {
  return 0x7100 + ADC_REGS.members[name].offset;
}

function locate(name) {
  const [register, { fields }] = Object.entries(ADC_REGS.members).find(([, { fields }]) => name in fields);
  return { address: addressOf(register), field: fields[name] };
}

/** Reads a register, or a field by its own name. */
export function get(adc, name) {
  if (name in ADC_REGS.members) return adc.read(addressOf(name));
  const { address, field } = locate(name);
  return field.get(adc.read(address));
}

/** Writes registers, and fields by read-modify-write as C does. */
export function set(adc, settings) {
  for (const [name, value] of Object.entries(settings)) {
    if (name in ADC_REGS.members) adc.write(addressOf(name), value);
    else adc.write(locate(name).address, locate(name).field.put(adc.read(locate(name).address), value));
  }
}

/** Powered and settled, on a falling edge of a 25 MHz ADCCLK. `log` gets each conversion, with its times in T from now. */
export function poweredAdc(settings = {}, options = {}) {
  const adc = new Adc({ hspclk: 25e6, ...options });
  set(adc, { ADCTRL3: 0x00e0, ...settings });
  adc.advance(6e-3);
  const inT = (time) => Math.round(((time - 6e-3) / T) * 1000) / 1000;
  const log = [];
  adc.events.conversion.on(({ pin, register, state, sampled, stored, code }) =>
    log.push({ pin: PINS[pin], register, state, code, sampled: inT(sampled), stored: inT(stored) }),
  );
  const interrupts = [];
  adc.interrupts.on(({ time, sequencer, sync }) => interrupts.push({ time: inT(time), sequencer, sync }));
  const column = (name) => {
    adc.read(0x0b00);
    return log.map((row) => row[name]);
  };
  return { adc, column, interrupts };
}

/** Copies of the events on a channel from now on, with `time` in T from the end of the power-up. */
export function heard(channel) {
  const events = [];
  channel.on((event) => events.push({ ...event, time: Math.round(((event.time - 6e-3) / T) * 1000) / 1000 }));
  return events;
}

/** The module as the chip sees it, in the same state as `poweredAdc`. It takes `get` and `set` too. */
export function poweredModule(settings = {}, options = {}) {
  const [scheduler, events, pulses] = [new Scheduler(), new AdcEvents(), []];
  const interrupt = (sequencer, sync) => pulses.push([scheduler.now, sequencer, sync]);
  const adc = new AdcModule({ scheduler, timebase: new Timebase(150e6), events, interrupt, ...options });
  adc.setClocks(3);
  adc.setClocked(true);
  set(adc, { ADCTRL3: 0x00e0, ...settings });
  scheduler.runUntil(START);
  return { adc, scheduler, events, pulses, wait: (cycles) => scheduler.runUntil(scheduler.now + cycles) };
}
