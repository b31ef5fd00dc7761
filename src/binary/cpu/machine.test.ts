import { describe, expect, it } from "vitest";
import { Random } from "../../core/index.ts";
import { instructionTable } from "../instructions/decode.ts";
import { encode } from "../testing/assembler.ts";
import { execute } from "../testing/bench.ts";
import { SLOT, STATE_SLOTS } from "./registers.ts";

const cycles = (source, trial) => execute(source, trial).clock.now;

/** CPU timer 1 asks for INT13, and so for `_tick`, every `period` cycles. */
const timer = (period) => `EALLOW; MOVW DP,#0x34; MOVL XAR4,#_tick; MOVL @26,XAR4; MOVW DP,#0x1C0; OR @32,#0x700; EDIS
MOVW DP,#0x33; OR @32,#1; MOVW DP,#0x30; MOV @10,#${period - 1}; MOV @11,#0; MOV @12,#0x4020; OR IER,#0x1000; MOVW DP,#0x300; EINT`;

describe("cycles (SPRU430F, chapters 4 and 6; SPRS439M, Table 3-5)", () => {
  it.each([
    ["MOVB AL,#1; SB next,EQ; NOP; next: SB last,NEQ; NOP; last: NOP", 1 + 4 + 1 + 7 + 1],
    ["MOVB ACC,#9; again: SUBB ACC,#1; BF again,GEQ", 1 + 5 * 10],
    ["NOP; LCR f; ESTOP0; f: LRETR", 1 + 4 + 4],
    ["RPT #9; NOP", 1 + 10],
    ["MOVL XAR7,#0xA000; RPT #9; PREAD *SP++,*XAR7", 1 + 1 + 11],
    ["RPTB end,#9; NOP; NOP; end: NOP", 1 + 20 + 1],
    ["MOV @0,AL; MOV AH,@0", 2 + 3],
    ["MOV @0,AL; NOP; MOV AH,@0", 3 + 2],
    ["MOV @0,AL; MOV AH,@1", 2],
    ["MOVL XAR4,@0; MOV AL,*+XAR4[0]", 2 + 3],
    ["MOVL XAR4,#0xA000; MOV AL,*+XAR4[0]", 2],
    ["BF odd,UNC; NOP; odd: MOVW DP,#0x300", 4 + 1 + 1],
    ["MOVW DP,#0x2C; MOV AL,@0; MOVW DP,#0x1C0; MOV AL,@26", 4 + 1 + 2],
    ["MOVW DP,#0x1BF; MOV @2,#0; MOV AL,@0", 3 + 3 + 2],
    ["MOVL XAR4,#0x3FE000; MOVL ACC,*+XAR4[0]", 2 + 1],
  ])("of %s", (source, expected) => {
    expect(cycles(source)).toBe(expected);
  });

  it("holds a read that meets a write in its block of RAM", () => {
    const meeting = (loc) => cycles(`MOV @0,AL; NOP; NOP; MOV AH,${loc}`);
    expect([meeting("@1"), meeting("*-SP[1]")]).toEqual([5, 4]);
  });

  const straight = (words) =>
    Array(400)
      .fill(words === 2 ? "MOVW DP,#0x300" : "ZAPA")
      .join("; ");
  it("fetches 32 bits in two cycles from L4 to L7", () => {
    expect(cycles(straight(2), { origin: 0xd000 }) / 800).toBeCloseTo(1, 1);
    expect(cycles(straight(1), { origin: 0xd000 }) / 400).toBeCloseTo(1, 1);
  });

  it("runs at about 100 MIPS from flash with 5 wait states and the pipeline, and at 19 after a reset", () => {
    const setUp = "EALLOW; MOVW DP,#0x2A; MOV @0,#1; MOV @6,#0x505; EDIS";
    const mips = (before) =>
      (150 * 400) / (cycles(`${before}; ${straight(1)}`, { origin: 0x338000 }) - cycles(before, { origin: 0x338000 }));
    expect(Math.abs(mips(setUp) - 100)).toBeLessThan(5);
    expect(Math.abs(mips("NOP") - 18.75)).toBeLessThan(1);
  });
});

describe("an interrupt", () => {
  const HANDLER = "_tick: MOVW DP,#0x300; INC @63; MOVB ACC,#0; MOVL P,ACC; MOV T,@AL; MOV @AR0,#0; SETC C; IRET";

  it("saves the context of SPRU430F, Table 3-5", () => {
    const machine = execute(`${timer(100)}; MOV @SP,#0x410; wait: SB wait,UNC; _tick: NOP`, {
      registers: { ACC: 0x20001, P: 0x40003, XAR0: 5, XAR1: 6, XT: 0x70000 },
    });
    const [, t, ...words] = machine.target.memory.subarray(0x410, 0x41e);
    expect([t, ...words.slice(0, 6), words[7], words[8]]).toEqual([7, 1, 2, 3, 4, 5, 6, 0x300, 0x1000]);
    expect([machine.R[SLOT.SP], machine.target.cpu.intm, machine.target.cpu.ier]).toEqual([0x41f, true, 0]);
  });

  it("leaves a repeated block and the registers as they were", () => {
    const { R, target } = execute(
      `${timer(60)}; RPTB end,#999; ADDB ACC,#1; ADDCU ACC,@0; end: DINT; ESTOP0; ${HANDLER}`,
    );
    expect(R[SLOT.ACC]).toBe(1000);
    expect(target.memory[0xc03f]).toBeGreaterThan(33);
  });

  it("waits for a repeated instruction", () => {
    expect(execute(`${timer(100)}; RPT #255; NOP; ESTOP0; _tick: NOP`).clock.now).toBeGreaterThan(256 + 14);
  });

  it("ends IDLE", () => {
    const machine = execute(`${timer(5000)}; IDLE; ESTOP0; ${HANDLER}`);
    expect([machine.target.memory[0xc03f], Math.round(machine.clock.now / 1000)]).toEqual([1, 5]);
  });
});

it("runs code anew once it has been overwritten", () => {
  // The write makes ADDB ACC,#1 into ADDB ACC,#16.
  const source =
    "MOVB ACC,#0; MOVL XAR4,#changed; again: NOP; changed: ADDB ACC,#1; MOV *+XAR4[0],#0x0910; BANZ again,AR2--";
  expect(execute(source, { registers: { XAR2: 2 } }).R[SLOT.ACC]).toBe(33);
});

it("skips a loop that only waits, through its calls", () => {
  const source =
    "DINT; wait: LCR _ready; SBF wait,EQ; ESTOP0; _ready: ADDB SP,#2; MOV *-SP[1],#1; MOV AL,@0; SUBB SP,#2; LRETR";
  const machine = execute(source, { until: 2e11 });
  expect([machine.halted.reason, machine.target.scheduler.now]).toEqual(["time", 2e11]);
  expect(machine.waiting()).toMatchObject([{ addresses: [0xc000] }]);
});

describe("stepping", () => {
  const UNSAFE =
    /XAR|AR[\d{P]|SP\b|DP|ST1|IER|IFR|RPT|PUSH|POP|\*|RK|NORM|CMPR|C2[78]|LPADDR|INT|ESTOP|IDLE|[TR]C \{|ABORT/;
  const LOCS = [0x00, 0x01, 0x02, 0x06, 0x42, 0x44, 0x82, 0x8b, 0xc4, 0xd4, 0xa9, 0xab, 0xac];

  function program(seed) {
    const random = new Random(seed, 0);
    const below = (limit) => Math.floor(random.uniform() * limit);
    const forms = instructionTable().forms.filter(({ flow, syntax }) => !flow && !UNSAFE.test(syntax));
    const one = () => {
      const form = forms[below(forms.length)];
      const fields = Object.fromEntries(
        Object.entries(form.fields).map(([letter, { bits }]) => [letter, below(2 ** bits)]),
      );
      const loc = LOCS[below(/MOVD|DMOV|MOVAD|MAC/.test(form.syntax) ? 8 : LOCS.length)];
      return `.word ${encode(form, { ...fields, L: loc, N: below(6) })}`;
    };
    const some = () => Array.from({ length: 4 + below(8) }, one).join("; ");
    const shapes = [
      (i) => `SB l${i},${["EQ", "GT", "HI", "OV", "TC"][below(5)]}; ${some()}; l${i}: NOP`,
      (i) => `RPTB l${i},#2; ${some()}; l${i}: NOP`,
      () => `RPT #3; ${one()}; LCR _part`,
      (i) => `MOV @63,#0; l${i}: MOV AL,@63; SBF l${i},EQ`,
    ];
    return `${timer(500 + below(500))}; ADDB SP,#8
top: MOVL XAR2,#0xC100; MOVL XAR3,#0xC200; MOVL XAR4,#0xC000
${Array.from({ length: 8 }, (_, i) => shapes[i % 4](i)).join("\n")}
B top,UNC
_part: ADDB SP,#4; ${some()}; SUBB SP,#4; LRETR
_tick: INC @63; IRET`;
  }

  const seeds = Array.from({ length: Math.ceil(Number(process.env.RUNS ?? 120) / 10) }, (_, i) => 20 + i);
  it.each(seeds)("gives the state and the cycles of translated code, for program %i", (seed) => {
    const [fast, plain] = [true, false].map((shortcuts) => {
      const origin = [0x9000, 0x9001, 0xd000, 0x338001][seed % 4];
      const { R, clock, target, halted, pc } = execute(program(seed), { shortcuts, origin, until: 40_000 });
      const memory = [0x400, 0xc000].map((start) => target.memory.slice(start, start + 0x240).join());
      return {
        reason: halted.detail ?? halted.reason,
        pc,
        now: clock.now,
        registers: R.slice(0, STATE_SLOTS).join(),
        memory,
      };
    });
    expect(fast).toEqual({ ...plain, reason: "time" });
  });
});
