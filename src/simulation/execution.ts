// Firmware on a chip, with the rules for when the run pauses and when it is over.

import { Chip } from "../chip/index.ts";
import { type Alarm, RANK } from "../core/index.ts";
import { type Cpu, type Halt, type Program, Variables } from "../cpu/index.ts";
import { AssumedStart } from "../project/index.ts";
import { inSetting, type Settings } from "../settings/index.ts";
import { Actions } from "./actions.ts";
import type { Board } from "./board.ts";
import { connectPorts } from "./ports.ts";
import { Timer } from "./timer.ts";

/** Cycles between looks at the wall clock, and at whether anything can still happen. */
const HEARTBEAT = 2 ** 16;

export class Execution {
  readonly chip: Chip;
  readonly cpu: Cpu;
  readonly variables: Variables;
  readonly actions: Actions;
  readonly notes: string[] = [];
  firstConversion: number | null = null;
  private readonly assumedStart: AssumedStart | undefined;
  private readonly heartbeat: Alarm;
  private readonly pauseTimer: Timer;
  private deadline: number = Number.POSITIVE_INFINITY;
  private pauseDue: boolean = false;

  constructor(
    readonly program: Program,
    private readonly board: Board,
    settings: Settings,
    isSnippet: boolean,
  ) {
    const { duration, wait, shortcuts } = settings;
    const onWatchdogReset = (): never => this.cpu.halt({ reason: "watchdog" });
    const chip = inSetting(
      "analog",
      undefined,
      () => new Chip({ crystal: board.crystal, analog: board.analog, shortcuts, onWatchdogReset }),
    );
    this.chip = chip;
    for (const [from, to] of settings.wires) chip.wire(from, to);
    connectPorts(chip, settings);
    board.plant?.connect(chip);
    if (settings.ram === "random") chip.scrambleRam(board.seed);
    this.cpu = program.load(chip, shortcuts);
    this.variables = new Variables(program, chip);
    this.actions = new Actions(chip, settings, this.variables, board);

    const end = new Timer(chip, RANK.observer, () =>
      this.cpu.halt({ reason: this.firstConversion === null ? "no-conversion" : "time" }),
    );
    end.set(wait);
    chip.events.adc.firstSample.on(({ time }) => {
      this.firstConversion = time;
      board.start.seconds = time;
      end.set(time + duration);
    });
    this.assumedStart = isSnippet ? new AssumedStart(chip, this.cpu, program, this.notes) : undefined;
    this.pauseTimer = new Timer(chip, RANK.observer, () => this.pause());
    this.heartbeat = chip.scheduler.alarm(RANK.observer, () => this.beat());
    this.heartbeat.set(HEARTBEAT);
  }

  /** Whether nothing can happen any more. */
  get atRest(): boolean {
    return this.cpu.atRest && !this.actions.pending && !this.board.plant?.pending && !this.chip.canAct();
  }

  /** A plant still moves when the firmware has done, so the run lasts as long as was asked. */
  private get plantGoesOn(): boolean {
    const { plant } = this.board;
    return plant !== undefined && (this.firstConversion !== null || this.chip.seconds < plant.probedUntil);
  }

  /** Runs to the stop, to `seconds` of simulated time, or for `wallMs`, whichever comes first. */
  advance(seconds: number, wallMs: number): Halt | undefined {
    const { cpu } = this;
    this.deadline = performance.now() + wallMs;
    this.pauseDue = false;
    this.pauseTimer.set(seconds);
    while (!cpu.run() && !this.pauseDue) {
      // The CPU pauses by itself only as main returns.
      this.heartbeat.set(this.chip.scheduler.now);
    }
    this.chip.adc.catchUp();
    return cpu.halted;
  }

  private pause(): void {
    this.pauseDue = true;
    this.cpu.pause();
  }

  private beat(): void {
    const { chip, cpu } = this;
    this.heartbeat.set(chip.scheduler.now + HEARTBEAT);
    chip.adc.catchUp();
    if (!this.assumedStart?.poll() && this.atRest && !this.plantGoesOn) {
      cpu.halt({ reason: this.firstConversion === null && !cpu.mainReturned ? "no-conversion" : "finished" });
    }
    if (performance.now() >= this.deadline) this.pause();
  }
}
