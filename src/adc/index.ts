// The ADC module of the TMS320F2833x. Where to find each section of TI's guide, SPRU812A:
//
//   1.1  Features, transfer function         analog/analog-core.ts, analog/converter.ts
//   1.2  Autoconversion sequencer            autosequencer.ts, sequencer.ts, sequence-table.ts
//        Sequential, simultaneous sampling   timing.ts, pipeline.ts
//   1.3  Uninterrupted and start-stop modes  autosequencer.ts
//        Input triggers                      triggers.ts
//        Interrupt operation                 interrupts.ts, end-of-sequence.ts
//   1.4  Clock prescaler                     clock.ts
//   1.5  Low-power modes                     analog/power.ts
//   1.6  Power-up sequence                   analog/power.ts
//   1.7  Sequencer override                  autosequencer.ts
//   1.8  Calibration                         analog/converter.ts, analog/chips.ts
//   1.9  Reference selection                 analog/converter.ts
//   1.10 Offset error correction             analog/converter.ts
//   1.11 DMA interface                       end-of-sequence.ts
//   2    Registers                           registers.ts, module.ts
//
// The datasheet's limits and the errata are in datasheet.ts, and its input model in analog/input-circuit.ts.

export { Adc, type AdcInput, type AdcInterrupt, type AdcOptions, type AdcSource } from "./adc.ts";
export type { AnalogOptions } from "./analog/analog-core.ts";
export { CHIP_KINDS, type ChipKind, type ConverterErrors, ERROR_PARAMETERS } from "./analog/chips.ts";
export { settlingError, smallestAcqPs } from "./analog/input-circuit.ts";
export { powerLevel } from "./analog/power.ts";
export { adcclkDivisor, prescale, settingsOf } from "./clock.ts";
export { firstPairAtRisk, hitByFirstPairErratum, LIMITS, REFERENCE_VOLTS, toleranceBand } from "./datasheet.ts";
export { AdcModule, type LowPowerMode } from "./module.ts";
export { ADC_BASE, type AdcRegisterValues, MIRROR_BASE, STATES } from "./registers.ts";
export { bankSize, type SequenceRow, sequenceTable } from "./sequence-table.ts";
export {
  type StepShape,
  sequenceDuration,
  stepPitch,
  triggerSpacing,
} from "./timing.ts";
export type { TriggerLine } from "./triggers.ts";
