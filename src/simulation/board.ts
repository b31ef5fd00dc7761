// The settings that describe the board, turned into what the chip takes.

import { type AnalogOptions, type ChipKind, ERROR_PARAMETERS } from "../adc/index.ts";
import {
  InputError,
  NEVER,
  PINS,
  parseQuantity,
  restingVolts,
  type SourceImpedance,
  type Voltage,
} from "../core/index.ts";
import type { PinInput } from "../findings/index.ts";
import type { FileSystem } from "../project/index.ts";
import { resolvePath } from "../project/index.ts";
import { inSetting, type Quantity, SettingError, type Settings } from "../settings/index.ts";
import {
  describeRecording,
  LOGIC_HIGH,
  type Playback,
  parseSignal,
  RECORDING_BYTES,
  type RecordingSource,
  type RecordingSummary,
  readRecording,
  type Signal,
  summariseRecordings,
  tonesOf,
  toVoltage,
  toWaveform,
} from "../signals/index.ts";
import { PlantRig } from "./plant/rig.ts";

const SURROUNDINGS = ["temperature", "adclo", "adcrefin"];
const OPEN: SourceImpedance = { resistance: Number.POSITIVE_INFINITY, capacitance: 0 };

function converterOptions(analog: Settings["analog"]): AnalogOptions {
  const names = [...Object.keys(ERROR_PARAMETERS), ...SURROUNDINGS];
  const entries = analog.map(({ name: given, value }) =>
    inSetting("analog", given, (): [string, number] => {
      const name = names.find((known) => known.toLowerCase() === given.replace(/[-_]/g, "").toLowerCase());
      if (!name) throw new InputError(`there is no such parameter. There are ${names.join(", ")}`);
      const bare = typeof value === "string" ? value.replace(/\s*(LSB|°?C|A|ppm)$/, "") : value;
      return [name, parseQuantity(bare, name.startsWith("adc") ? "V" : "")];
    }),
  );
  const isError = ([name]: [string, number]): boolean => !SURROUNDINGS.includes(name);
  return {
    ...Object.fromEntries(entries.filter((entry) => !isError(entry))),
    errors: Object.fromEntries(entries.filter(isError)),
  };
}

/** The files that settings name. */
interface InputFiles {
  exists(name: string): boolean;
  read(name: string, limit: number): Uint8Array | string;
}

function inputFilesIn(files: FileSystem, folder: string | undefined): InputFiles {
  const folders = [...(folder === undefined ? [] : [resolvePath(files.cwd, folder)]), files.cwd];
  const locate = (name: string): string | undefined =>
    folders.map((each) => resolvePath(each, name)).find((path) => files.kind(path) === "file");
  return {
    exists: (name) => locate(name) !== undefined,
    read(name, limit) {
      const path = locate(name);
      if (path === undefined) throw new InputError("there is no such file", name);
      return files.read(path, limit);
    },
  };
}

function recordingsIn({ exists, read }: InputFiles): RecordingSource {
  return { exists, load: (name, column, rate) => readRecording(name, read(name, RECORDING_BYTES), column, rate) };
}

function played(signal: Signal, playback: Playback): Required<PinInput> {
  return { volts: toVoltage(signal, playback), waveform: toWaveform(signal, playback) };
}

function plantOf(settings: Settings, files: FileSystem): PlantRig | undefined {
  if (settings.plant !== undefined || settings.stock !== undefined) return new PlantRig(settings, files);
  for (const name of ["values", "params", "gates", "sense", "probes"] as const) {
    const [first] = settings[name];
    if (first) throw new SettingError("there is no plant: give a netlist, or a stock stage", name, first.entry);
  }
  return undefined;
}

export class Board {
  readonly crystal: number;
  readonly chip: ChipKind;
  readonly seed: number;
  /** By channel number, for the pins that were given one. */
  readonly signals: Map<number, Signal> = new Map();
  readonly inputs: Map<number, PinInput> = new Map();
  readonly sources: Map<number, SourceImpedance> = new Map();
  readonly plant: PlantRig | undefined;
  readonly analog: AnalogOptions;
  /** When recordings start to play. */
  readonly start: { seconds: number } = { seconds: NEVER };
  readonly inputFiles: InputFiles;
  private readonly recordings: RecordingSource;
  private readonly digital: { readonly pin: number; readonly signal: Signal }[] = [];

  constructor(settings: Settings, files: FileSystem) {
    const { crystal, chip, seed, inputs, impedances, analog } = settings;
    this.crystal = crystal;
    this.chip = chip;
    this.seed = seed;
    this.inputFiles = inputFilesIn(files, settings.recordingFolder);
    this.recordings = recordingsIn(this.inputFiles);
    for (const { name, value } of impedances) this.sources.set(PINS.indexOf(name), value);
    for (const { name, value, entry } of inputs)
      inSetting("inputs", entry, () => this.connect(PINS.indexOf(name), value));
    this.plant = plantOf(settings, files);
    for (const [pin, input] of this.plant?.inputs ?? []) this.inputs.set(pin, input);
    const byChannel = {
      inputs: PINS.map((_, pin) => this.inputs.get(pin)?.volts),
      sources: PINS.map((_, pin) => this.sources.get(pin)),
    };
    this.analog = { ...converterOptions(analog), chip, seed, ...byChannel };
  }

  notesUntil(now: number): string[] {
    const signals = [...this.signals.values(), ...this.digital.map(({ signal }) => signal)];
    const described = this.recordingsUntil(now).map((summary) => describeRecording(summary, now));
    return [...new Set([...described, ...signals.flatMap(({ notes }) => notes), ...(this.plant?.notes ?? [])])];
  }

  recordingsUntil(now: number): RecordingSummary[] {
    return [
      ...[...this.signals].flatMap(([pin, signal]) => summariseRecordings(PINS[pin], signal, this.start.seconds, now)),
      ...this.digital.flatMap(({ pin, signal }) => summariseRecordings(`GPIO${pin}`, signal, 0, now)),
    ];
  }

  voltage(pin: number): Voltage {
    return this.inputs.get(pin)?.volts ?? (() => restingVolts(pin));
  }

  tonesOn(pin: number, now: number): number[] {
    const signal = this.signals.get(pin);
    return signal ? tonesOf(signal, now - this.start.seconds) : [];
  }

  /** For a GPIO input. */
  digitalSignal(given: string, pin: number): Required<PinInput> {
    const signal = parseSignal(given === "1" ? LOGIC_HIGH : given, this.recordings, true);
    if (signal.open) throw new InputError("leave out an input that nothing drives");
    this.digital.push({ pin, signal });
    // A recording cannot wait for the first conversion here, since it may be what starts it.
    return played(signal, { seed: this.seed, channel: PINS.length + pin, start: { seconds: 0 } });
  }

  private connect(pin: number, given: Quantity | Voltage): void {
    if (typeof given === "function") {
      const volts = (seconds: number): number => {
        const level = given(seconds);
        if (!Number.isFinite(level))
          throw new InputError(`the input on ${PINS[pin]} gave ${level} at ${seconds} s, and not a voltage`);
        return level;
      };
      this.inputs.set(pin, { volts });
      return;
    }
    const signal = parseSignal(given, this.recordings);
    this.signals.set(pin, signal);
    if (signal.open) this.sources.set(pin, { ...OPEN, capacitance: this.sources.get(pin)?.capacitance ?? 0 });
    else this.inputs.set(pin, played(signal, { seed: this.seed, channel: pin, start: this.start }));
  }
}
