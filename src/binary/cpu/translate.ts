// From instructions to JavaScript. Nothing of the firmware gets into that text but numbers.
//
// A run of instructions becomes one function, with a `case` for each, so that it can be left for an interrupt and entered
// again at any of them. In it, `t` is the time and `e` the time at which to leave. It returns the next address.

import { locAddress, locLoad, locStore } from "../instructions/addressing.ts";
import { cyclesOf, type Instruction, isRepeat } from "../instructions/decode.ts";
import { outside } from "../instructions/snippets.ts";
import { type Fetching, QUEUED } from "./fetch.ts";
import { registerCode } from "./registers.ts";

/** An instruction, or RPT and the one that it repeats. No interrupt comes between those. */
export interface Step {
  readonly address: number;
  readonly next: number;
  readonly instruction: Instruction;
  readonly repeated?: Instruction;
}

/** What the text depends on, beside the instructions. */
export interface Surroundings {
  /** Undefined in zero-wait RAM. */
  fetching(address: number): Fetching | undefined;
  /** The start of the RPTB block that ends before this address. */
  blockBefore(address: number): number | undefined;
  isHooked(address: number): boolean;
  startsEndlessLoop(address: number): boolean;
}

const RA = 1 << 30;
let registers: Map<string, string> | undefined;

/** What a jump to an instruction costs beyond the manual's cycles. */
export function landing(
  address: number,
  words: number,
  fetching: Fetching | undefined,
): { stall: number; fetched?: number } {
  // A 32-bit instruction at an odd address takes two fetches (SPRU430F, 4.3.2).
  if (!fetching) return { stall: address & 1 && words === 2 ? 1 : 0 };
  // An instruction that begins a unit fetches it by itself.
  return address % fetching.words === 0
    ? { stall: 0, fetched: fetching.waits - fetching.cycles }
    : { stall: fetching.waits, fetched: 0 };
}

class Translation {
  private readonly inside: Map<number, Step>;

  constructor(
    private readonly steps: readonly Step[],
    private readonly around: Surroundings,
  ) {
    this.inside = new Map(steps.map((step) => [step.address, step]));
  }

  text(): string {
    const cases = this.steps.map(
      (step) => `case ${step.address}:if(t>=e){p=${step.address};break x}${this.step(step)}\n`,
    );
    const locals = "let t=TIME,e=LIMIT,a=0,b=0,h=0,k=0,n=0,r=0,s=0,u=0,v=0,w=0;const top=TOP;";
    const text = `${locals}x:for(;;){switch(p){\n${cases.join("")}}p=${this.steps.at(-1)?.next};break}TIME=t;return p`;
    registers ??= registerCode();
    const known = registers;
    return text.replace(/\b[A-Z][A-Z\d_]*\b/g, (name) => known.get(name) ?? name);
  }

  private step({ address, next, instruction, repeated }: Step): string {
    const { around } = this;
    let text = around.isHooked(address) ? outside(`hook(${address})`) : "";
    if (around.startsEndlessLoop(address)) text += "if(DEPTH===0)LOOPING=1;";
    text += `${this.fetch(instruction)}${this.meaning(instruction, "0")}t+=${cyclesOf(instruction).cycles};`;
    if (repeated) {
      const { repeats, cycles = 1 } = repeated.form;
      const first = typeof repeats === "number" ? repeats : cycles;
      text += `${this.fetch(repeated)}t+=${first - 1};for(k=0;k<=n;k++){${this.meaning(repeated, "k")}t++}`;
    }
    const start = around.blockBefore(next);
    if (start === undefined) return text;
    const again = this.inside.has(start) ? "continue x" : "break x";
    return `${text}if(RB&${RA}){if(RB&0xffff){RB--;p=${start};${again}}RB&=${~RA}}`;
  }

  private fetch({ address, next }: Instruction): string {
    let text = "";
    for (let word = address; word < next; word++) {
      const unit = this.around.fetching(word);
      if (!unit || word % unit.words !== 0) continue;
      text += `s=Math.max(FETCHED+${unit.cycles},t-${QUEUED * unit.cycles});FETCHED=s;if(s>t)t=s;`;
    }
    return text;
  }

  private meaning(instruction: Instruction, pass: string): string {
    const { form, fields, address, next, target } = instruction;
    const { size } = form;
    let text = form.meaning(fields);
    if (size) {
      const load = /\bs?v\b/.test(text) ? locLoad(fields.L, size) : "";
      text =
        locAddress(fields.L, size) +
        load +
        text.replace(/STORE\(([^;]*)\);/g, (_, value: string) => `{${locStore(fields.L, size, value)}}`);
    }
    const names: Readonly<Record<string, number | string | undefined>> = {
      ...{ PC: address, NEXT: next, TARGET: target, k: pass },
      ...{ AX: fields.A ? "AH" : "AL", sv: "(v<<16>>16)" },
    };
    return text
      .replace(/\b(PC|NEXT|TARGET|AX|sv|k)\b/g, (name) => `${names[name]}`)
      .replace(/JUMP\(([^;]*)\);/g, (_, to: string) => `{${this.jump(instruction, to)}}`);
  }

  private jump(from: Instruction, to: string): string {
    const { cycles, taken = cycles } = cyclesOf(from);
    const step = from.flow === "call" ? undefined : this.inside.get(Number(to));
    if (!step)
      return `p=${to}&0x3fffff;TIME=t+${taken};return ${from.flow === "call" ? `call(p,${from.address})` : "land(p)"}`;
    const { stall, fetched } = landing(step.address, step.instruction.form.words, this.around.fetching(step.address));
    return `t+=${taken + stall};${fetched === undefined ? "" : `FETCHED=t+${fetched};`}p=${to};continue x`;
  }
}

/** The body of a function of `p`, the address to start at. */
export function translate(steps: readonly Step[], around: Surroundings): string {
  return new Translation(steps, around).text();
}

/** RPT before an instruction that cannot be repeated does nothing. */
export function stepOf(instruction: Instruction, following: () => Instruction | undefined): Step {
  const { address, next } = instruction;
  const repeated = isRepeat(instruction) ? following() : undefined;
  return repeated?.form.repeats
    ? { address, next: repeated.next, instruction, repeated }
    : { address, next, instruction };
}
