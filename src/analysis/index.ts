// Statistics, measurements and traces, all from events.

export { PinMeasurements, type PinSummary } from "./measurements/pins.ts";
export { MOST_SAMPLES, spectrumOf } from "./measurements/spectrum.ts";
export { AfterEdge, tidyPwm } from "./measurements/switching.ts";
export { HandlerStatistics, type HandlerSummary } from "./statistics/handlers.ts";
export { PairWrap } from "./statistics/pair-wrap.ts";
export {
  NO_PORTS,
  PortStatistics,
  type PortSummaries,
  SENT_CHARACTERS,
  type SerialSummary,
  type SpiSummary,
} from "./statistics/ports.ts";
export { ResultStatistics, type ResultSummary, tidy } from "./statistics/results.ts";
export { SpanStatistics, type SpanSummary } from "./statistics/span.ts";
export { TriggerStatistics, type TriggerSummary } from "./statistics/triggers.ts";
export { fromBase64, pack, toBase64, unpack } from "./trace/packing.ts";
export { type TraceLimits, TraceRecorder } from "./trace/recorder.ts";
export { fieldsOf } from "./trace/register-log.ts";
export { adcRegisterAt, resultAt, type StoredResult, tracedRegisters, wordAt, writeAt } from "./trace/state.ts";
export { buffersOf, OUTCOMES, rowAt, type Trace, type Track } from "./trace/trace.ts";
