// One run of some firmware on some board. It can pause and resume, and gives a report at any point.

import { settingsOf } from "../adc/index.ts";
import type { SpanStatistics } from "../analysis/index.ts";
import { NO_PORTS } from "../analysis/index.ts";
import type { Place, Site } from "../core/index.ts";
import { decodeText, Events, InputError, NEVER, RANK } from "../core/index.ts";
import type { Program } from "../cpu/index.ts";
import { buildFindings, type Finding, parseFindingCode, type TextOf } from "../findings/index.ts";
import {
  BuildCache,
  buildFirmware,
  expandPatterns,
  type FileSystem,
  type Firmware,
  memoryFileSystem,
  withTexts,
} from "../project/index.ts";
import {
  formatPatch,
  REPORT_FORMAT,
  type Report,
  type StopReason,
  settingsFields,
  type VariableValue,
} from "../report/index.ts";
import { inSetting, readSettings, type Settings } from "../settings/index.ts";
import { Board } from "./board.ts";
import { Execution } from "./execution.ts";
import { Observers } from "./observers.ts";
import type { SimulationOptions } from "./options.ts";
import { Profile, profiled } from "./profile.ts";
import { Prover, type Texts, type Trial } from "./proof.ts";
import { followVariables, spanNotes } from "./spans.ts";
import { Timer } from "./timer.ts";

/** A watched scalar, or one number in a watched array or struct. */
export interface Probe {
  readonly name: string;
  read(): number;
}

/** For each watched name. Beyond this it is a buffer, and what matters is its content at the stop. */
const MOST_PROBES = 32;

function fileSystemOf(files: SimulationOptions["files"]): FileSystem {
  if (typeof files !== "object" || files === null)
    throw new InputError('files: give the sources by name, as in { "main.c": text }');
  return typeof files.read === "function"
    ? (files as FileSystem)
    : memoryFileSystem(files as Exclude<typeof files, FileSystem>);
}

export class Simulation {
  readonly firmware: Firmware;
  readonly board: Board;
  /** Listen before the first call to run. */
  readonly events: Events;
  readonly probes: readonly Probe[] = [];
  private readonly settings: Settings;
  /** Absent after a compile error. */
  private readonly live: { readonly execution: Execution; readonly observers: Observers } | undefined;
  private readonly profile: Profile | undefined;
  private readonly over: readonly SpanStatistics[] = [];
  private proofs: Prover | undefined;
  private readonly watched: Map<string, () => VariableValue> = new Map();

  /**
   * Throws an `InputError` for a setting or file that cannot be used. A compile error is in the report. The debugger
   * gives `adapt`, to run the program in a form that it can follow.
   */
  constructor(
    private readonly options: SimulationOptions,
    adapt?: (program: Program) => Program,
  ) {
    const { files: given, cache, ...rest } = options;
    const settings = readSettings(rest);
    this.settings = settings;
    const files = withTexts(fileSystemOf(given), settings.edits);
    const ignored = settings.ignore.map((code) => inSetting("ignore", code, () => parseFindingCode(code)));
    this.board = new Board(settings, files);
    const built = buildFirmware({ ...settings, sources: expandPatterns(settings.sources, files), files, cache });
    const form = adapt ?? (settings.profile && !built.binary ? profiled : undefined);
    this.firmware = form && built.program ? { ...built, program: form(built.program) } : built;

    const { program, snippet, unjudged = [] } = this.firmware;
    ignored.push(...unjudged.map(parseFindingCode));
    const execution = program && new Execution(program, this.board, settings, snippet);
    this.events = execution?.chip.events ?? new Events();
    if (!execution) return;
    if (settings.profile) this.profile = new Profile(execution);
    this.live = {
      execution,
      observers: new Observers(execution, this.board, this.firmware, ignored, settings.spectrum),
    };
    this.over = followVariables(execution, settings);
    const { variables } = execution;
    this.probes = [...new Set(settings.watch)].flatMap((path) => {
      const part = inSetting("watch", path, () => variables.find(path));
      this.watched.set(path, () => variables.read(part));
      return variables.probes(path, part, MOST_PROBES).map(([name, read]) => ({ name, read }));
    });
  }

  /** Seconds from entry to `main`. */
  get now(): number {
    return this.live?.execution.chip.seconds ?? 0;
  }

  /** The netlist or model that the firmware drives, if there is one. */
  get plant(): Board["plant"] {
    return this.board.plant;
  }

  get firstConversion(): number | null {
    return this.live?.execution.firstConversion ?? null;
  }

  get stopped(): boolean {
    return !this.live || this.live.execution.cpu.halted !== undefined;
  }

  /** From 0 to 1: through the wait for a first conversion, and then through the run. */
  get progress(): number {
    const { firstConversion, now, settings } = this;
    return Math.min(1, firstConversion === null ? now / settings.wait : (now - firstConversion) / settings.duration);
  }

  /** Runs to the stop. */
  run(): Report {
    this.runFor(NEVER);
    return this.report();
  }

  /** Runs for about this many milliseconds of the host's time. Returns whether the run is over. */
  runFor(wallMs: number): boolean {
    this.live?.execution.advance(NEVER, wallMs);
    return this.stopped;
  }

  /** Runs until this many seconds from entry to `main`, or a few cycles more. Returns whether the run is over. */
  runUntil(seconds: number): boolean {
    this.live?.execution.advance(seconds, NEVER);
    return this.stopped;
  }

  /** Calls `listener` at this interval of simulated time. It must only look. */
  every(interval: number, listener: (seconds: number) => void): void {
    const chip = this.live?.execution.chip;
    if (!chip) return;
    const timer = new Timer(chip, RANK.observer, () => {
      timer.set(chip.seconds + Math.max(interval, 1 / chip.timebase.hertz));
      listener(chip.seconds);
    });
    timer.set(chip.seconds);
  }

  /** Gives a function that has `listener` called at a simulated time, in place of any time given before. It must only look. */
  alarm(listener: () => void): (seconds: number) => void {
    const chip = this.live?.execution.chip;
    const timer = chip && new Timer(chip, RANK.observer, listener);
    return (seconds) => timer?.set(seconds);
  }

  /** A word of memory or a register, read with no side effect. */
  peek(address: number): number {
    return this.live?.execution.chip.peek(address) ?? 0;
  }

  /** The line that an event's `site` stands for. */
  place(site: Site): Place | undefined {
    return this.firmware.program?.place(site);
  }

  /** What can be watched. */
  variableNames(): string[] {
    return this.live?.execution.variables.names() ?? [];
  }

  /** One of the stopped run's findings, with `edits` and `proved` if its fix is an edit. It repeats the run. */
  prove(finding: Finding): Finding {
    return this.prover.prove(finding);
  }

  /** Every proved edit, as a unified diff in the files' own encodings. It is empty if there is none. */
  patch(): Uint8Array {
    const changed = Object.entries(this.prover.mended());
    return formatPatch(changed.map(([path, after]) => ({ path, before: this.firmware.stored?.(path) ?? "", after })));
  }

  /** Before the stop, its reason is `interrupted`. */
  report(): Report {
    const report = this.summarise();
    if (!this.settings.prove || !this.stopped) return report;
    const notes = this.firmware.binary ? ["No fix is proved, since a binary cannot be rebuilt here."] : [];
    return {
      ...report,
      findings: report.findings.map((finding) => this.prove(finding)),
      notes: [...report.notes, ...notes],
    };
  }

  private get prover(): Prover {
    const { options } = this;
    const cache = options.cache ?? new BuildCache();
    this.proofs ??= new Prover(this.trial({}), (texts) => {
      // An edit that breaks the build must show as that, and not fall back on a binary.
      const again = new Simulation({ ...options, cache, binary: false, edits: { ...options.edits, ...texts } });
      again.runFor(NEVER);
      return again.trial(texts);
    });
    return this.proofs;
  }

  private trial(texts: Texts): Trial {
    const { stored, sources, binary } = this.firmware;
    const textOf: TextOf = (file) =>
      stored && !binary && sources.some(({ path }) => path === file) ? decodeText(stored(file)) : undefined;
    const { findings, results } = this.summarise(textOf);
    return { texts, findings, textOf, readsResults: results.some(({ reads }) => reads > 0) };
  }

  private summarise(textOf?: TextOf): Report {
    const { firmware, board, live } = this;
    const halt = live?.execution.cpu.halted;
    board.plant?.catchUp();
    const probed = live ? (board.plant?.spans ?? []) : [];
    const observed = live?.observers.summarise(halt, textOf);
    const warnings = firmware.diagnostics.filter(({ severity }) => severity === "warning");
    const none = {
      conversions: 0,
      triggers: [],
      results: [],
      pins: [],
      pwm: [],
      interrupts: [],
      output: "",
      stubs: [],
      unseen: [],
    };
    return {
      format: REPORT_FORMAT,
      cpu: firmware.binary ? "binary" : "source",
      binary: firmware.binary ? { file: firmware.binary.path, reason: firmware.binary.why ?? null } : null,
      stop: { reason: live ? ((halt?.reason ?? "interrupted") as StopReason) : "compile-error", time: this.now },
      ...settingsFields(live?.observers.settings ?? settingsOf(board.crystal / 2, 1, {})),
      board: { crystal: board.crystal, chip: board.chip, seed: board.seed },
      recordings: board.recordingsUntil(this.now),
      firstConversion: this.firstConversion,
      ...(observed ?? { ...none, ...NO_PORTS, findings: buildFindings(firmware.diagnostics, textOf) }),
      profile: this.profile?.rows() ?? [],
      plant: probed.map((span) => span.summary(this.now)),
      over: this.over.map((span) => span.summary(this.now)),
      variables: Object.fromEntries([...this.watched].map(([path, read]) => [path, read()])),
      notes: [
        ...firmware.notes,
        ...board.notesUntil(this.now),
        ...(observed?.notes ?? []),
        ...(halt ? spanNotes([...probed, ...this.over], this.now) : []),
      ],
      compilerWarnings: warnings.map(({ message, place }) => ({
        message,
        file: place?.file ?? null,
        line: place?.line ?? null,
        column: place?.column ?? null,
      })),
    };
  }
}

/** Firmware in, report out. */
export function simulate(options: SimulationOptions): Report {
  return new Simulation(options).run();
}
