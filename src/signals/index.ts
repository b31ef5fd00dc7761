// Voltage as a function of time: generators and recordings.

export { parseSignal, type RecordingSource } from "./parse.ts";
export {
  describeRecording,
  LOGIC_HIGH,
  LOGIC_THRESHOLD,
  type RecordingSummary,
  summariseRecordings,
} from "./recorded.ts";
export { RECORDING_BYTES, type RecordingChannel, readRecording, recordingChannels } from "./recordings/index.ts";
export { finestDetail, type Signal, settlesAt, type Term } from "./signal.ts";
export { tonesOf } from "./tones.ts";
export { type Playback, toVoltage } from "./voltage.ts";
export { toWaveform } from "./waveform.ts";
