// Voltage as a function of time: generators and recordings.

export { parseSignal, type RecordingSource } from "./parse.ts";
export { RECORDING_BYTES, readRecording } from "./recordings/index.ts";
export { finestDetail, isPeriodic, type Signal, settlesAt, signalRange, type Term } from "./signal.ts";
export { toVoltage } from "./voltage.ts";
