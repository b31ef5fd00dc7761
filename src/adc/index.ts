// The ADC module of the TMS320F2833x. There are two ways in:
//
//   on-chip-adc.ts      `AdcModule`, as the rest of the chip sees it (Figure 1-1)
//   standalone-adc.ts   `Adc`, that module with a clock of its own, for the library's users
//
// Where to find each section of TI's guide, SPRU812A:
//
//   1.1    Features, transfer function         analog/analog-core.ts, analog/converter.ts
//   1.2    Autoconversion sequencer            sequencer/seq1-seq2.ts, arbiter.ts, running-sequence.ts
//   1.2.1  Sequential, simultaneous sampling   sequencer/sampling-modes.ts
//   1.3    Uninterrupted and start-stop modes  sequencer/autoconversion.ts (Figure 1-6)
//   1.3.3  Input triggers                      sequencer/input-triggers.ts
//   1.3.4  Interrupt operation                 sequencer/interrupt-operation.ts, end-of-sequence.ts
//   1.4    Clock prescaler                     clock-prescaler.ts
//   1.5    Low-power modes                     analog/power-modes.ts
//   1.6    Power-up sequence                   analog/power-modes.ts
//   1.7    Sequencer override                  sequencer/running-sequence.ts
//   1.8    Calibration                         analog/calibration-and-offset.ts
//   1.9    Reference selection                 analog/reference-selection.ts
//   1.10   Offset error correction             analog/calibration-and-offset.ts
//   1.11   DMA interface                       dma-interface.ts
//   2      Registers                           registers.ts, on-chip-adc.ts
//   2.7    Channel select                      sequencer/channel-select.ts
//   2.8    Result buffer                       sequencer/result-pipeline.ts
//
// The datasheet's limits and the errata are in datasheet.ts, and its input model in analog/input-circuit.ts.
// shortcuts/ only saves time: the model is whole without it, and gives the same results.

export type { AnalogOptions } from "./analog/analog-core.ts";
export { CHIP_KINDS, type ChipKind, type ConverterErrors, ERROR_PARAMETERS } from "./analog/chips.ts";
export { settlingError, smallestAcqPs } from "./analog/input-circuit.ts";
export { powerLevel } from "./analog/power-modes.ts";
export { REFERENCE_VOLTS } from "./analog/reference-selection.ts";
export { adcclkDivisor, prescale, settingsOf } from "./clock-prescaler.ts";
export { firstPairAtRisk, hitByFirstPairErratum, LIMITS, toleranceBand } from "./datasheet.ts";
export { AdcModule, type LowPowerMode } from "./on-chip-adc.ts";
export { ADC_BASE, type AdcRegisterValues, MIRROR_BASE, resultAt, STATES } from "./registers.ts";
export { bankSize, firstState, type SequenceRow, sequenceTable } from "./sequencer/channel-select.ts";
export type { TriggerLine } from "./sequencer/input-triggers.ts";
export {
  type StepShape,
  sequenceDuration,
  stepPitch,
  triggerSpacing,
} from "./sequencer/sampling-modes.ts";
export type { Repetition } from "./shortcuts/repetition.ts";
export { Adc, type AdcInput, type AdcInterrupt, type AdcOptions, type AdcSource } from "./standalone-adc.ts";
