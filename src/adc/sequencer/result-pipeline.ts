// Conversions between their sampling instant and their result register, and those registers (SPRU812A, 2.8).

import type { AdcSettings, Conversion } from "../../core/index.ts";
import { NEVER } from "../../core/index.ts";
import { STATES } from "../registers.ts";

/** More than can be in flight, and a power of two. */
const STAGES = 8;

function emptyConversion(register: number, settings: AdcSettings): Conversion {
  return {
    serial: 0,
    sequence: 0,
    sequencer: 1,
    step: 0,
    continued: false,
    state: 0,
    pin: 0,
    register,
    triggered: 0,
    delay: 0,
    sampled: 0,
    stored: 0,
    volts: 0,
    code: 0,
    power: "ready",
    settlingError: 0,
    previousPin: -1,
    settings,
  };
}

/** A conversion in flight, with what storing it does to the sequencer. */
export class Stage {
  /** The edge at which it is stored; NEVER while the stage is empty. */
  due: number = NEVER;
  /** SEQn_STATE and SEQ_CNTR once it is stored. The A half of a pair changes neither, and has a state of -1. */
  state: number = -1;
  counter: number = 0;
  endsSequence: boolean = false;
  /** No sequence follows on from the one that it ends. */
  freesConverter: boolean = false;

  constructor(public conversion: Conversion) {}
}

/** A ring of stages. Storing swaps a stage's record with the register's, so nothing is allocated or copied. */
export class Pipeline {
  readonly results: Conversion[];
  private readonly stages: Stage[];
  private head: number = 0;
  private tail: number = 0;

  constructor(settings: AdcSettings) {
    this.results = Array.from({ length: STATES }, (_, register) => emptyConversion(register, settings));
    this.stages = Array.from({ length: STAGES }, () => new Stage(emptyConversion(0, settings)));
  }

  /** The stage that is stored next. */
  get oldest(): Stage {
    return this.stages[this.head];
  }

  get newest(): Stage {
    return this.stages[(this.tail - 1) & (STAGES - 1)];
  }

  /** The edge at which the next sequence ends, if its last conversion is in flight. */
  get nextEnd(): number {
    for (let i = this.head; i !== this.tail; i = (i + 1) & (STAGES - 1)) {
      if (this.stages[i].endsSequence) return this.stages[i].due;
    }
    return NEVER;
  }

  /** The caller fills in the stage. */
  enter(due: number): Stage {
    const stage = this.stages[this.tail];
    this.tail = (this.tail + 1) & (STAGES - 1);
    stage.due = due;
    stage.state = -1;
    stage.endsSequence = false;
    stage.freesConverter = false;
    return stage;
  }

  /** Moves the oldest conversion to its result register. */
  store(): Conversion {
    const stage = this.stages[this.head];
    const { conversion } = stage;
    this.head = (this.head + 1) & (STAGES - 1);
    stage.due = NEVER;
    stage.conversion = this.results[conversion.register];
    this.results[conversion.register] = conversion;
    return conversion;
  }

  flush(): void {
    for (const stage of this.stages) stage.due = NEVER;
    this.head = this.tail;
  }

  clearResults(settings: AdcSettings): void {
    for (let register = 0; register < STATES; register++) this.results[register] = emptyConversion(register, settings);
  }
}
