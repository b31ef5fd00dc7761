// The eQEP (SPRUG05A), with its pins driven edge by edge.

import { describe, expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

const PINS = { A: 20, B: 21, S: 22, I: 23 };
const FLAGS = "INT PCE PHE QDC WTO PCU PCO PCR PCM SEL IEL UTO".split(" ");
/** Going forward, A leads B (Figure 2). */
const CYCLE = [
  { A: 0, B: 0 },
  { A: 1, B: 0 },
  { A: 1, B: 1 },
  { A: 0, B: 1 },
];
const STEP = 10;

/** eQEP1 with all its pins low, counting from 100 up to 3999, and reset only there. */
function eqep({ QEPCTL = {}, ...registers } = {}) {
  const b = bench();
  const pins = (levels, cycles = 0) => {
    b.wait(cycles);
    for (const [name, level] of Object.entries(levels)) b.chip.driveGpio(PINS[name], level);
    b.wait(0);
  };
  pins({ A: 0, B: 0, S: 0, I: 0 });
  b.set("GpioCtrl.GPAMUX2", 0x5500);
  b.setAll("EQep1", { QPOSMAX: 3999, QPOSCNT: 100, ...registers, QEPCTL: { PCRM: 1, QPEN: 1, ...QEPCTL } });
  const get = (path) => b.get(`EQep1.${path}`);
  const set = (path, value) => b.set(`EQep1.${path}`, value);
  let phase = 0;
  return {
    ...{ ...b, get, set, pins, setOther: b.set },
    /** `+` and `-` are counts, 10 cycles apart. `I` and `S` raise a line, and `i` and `s` lower it. Gives QPOSCNT after each count. */
    play: (moves) =>
      [...moves.replaceAll(" ", "")].flatMap((move) => {
        const line = move.toUpperCase();
        if (line in PINS) return pins({ [line]: Number(move === line) }) ?? [];
        phase = (phase + (move === "+" ? 1 : 3)) % 4;
        pins(CYCLE[phase], STEP);
        return b.chip.ports.states.eqep[0].position;
      }),
    /** Those that are set. It clears them. */
    flags() {
      const word = get("QFLG");
      set("QCLR", word);
      return FLAGS.filter((_, bit) => (word >> bit) & 1).join(" ");
    },
  };
}

describe("the decoder (3.1)", () => {
  it.each([
    ["quadrature", {}, [101, 102, 103, 104, 105, 104, 103, 102]],
    ["SWAP", { SWAP: 1 }, [99, 98, 97, 96, 95, 96, 97, 98]],
    ["A inverted", { QAP: 1 }, [99, 98, 97, 96, 95, 96, 97, 98]],
    ["A and B inverted", { QAP: 1, QBP: 1 }, [101, 102, 103, 104, 105, 104, 103, 102]],
    ["up-count on both edges", { QSRC: 2 }, [101, 101, 102, 102, 103, 104, 104, 105]],
    ["up-count on rising edges", { QSRC: 2, XCR: 1 }, [101, 101, 101, 101, 102, 102, 102, 103]],
    ["down-count", { QSRC: 3, XCR: 1 }, [99, 99, 99, 99, 98, 98, 98, 97]],
    ["direction-count", { QSRC: 1, XCR: 1 }, [99, 99, 99, 99, 98, 98, 98, 99]],
  ])("counts in %s mode", (_, QDECCTL, expected) => {
    expect(eqep({ QDECCTL }).play("+++++---")).toEqual(expected);
  });

  it("shows the direction, and flags each change of it", () => {
    const { play, get, flags, chip } = eqep();
    const after = (moves) => [play(moves), get("QEPSTS.QDF"), flags()].slice(1);
    expect(["++", "-", "--", "+"].map(after)).toEqual([
      [1, ""],
      [0, "QDC"],
      [0, ""],
      [1, "QDC"],
    ]);
    expect([play("+"), chip.ports.states.eqep]).toEqual([[101], [{ module: 1, position: 101, moved: 1, indexes: 0 }]]);
  });

  it.each([
    [0, "PHE", 100],
    [2, "", 101],
  ])("with QSRC = %i flags '%s' when A and B change together", (QSRC, flag, count) => {
    const { pins, flags, get } = eqep({ QDECCTL: { QSRC } });
    pins({ A: 1, B: 1 });
    expect([flags(), get("QPOSCNT")]).toEqual([flag, count]);
  });

  it.each([
    ["QIP", { QIP: 1 }, "+I+i+", 102],
    ["IGATE, with the strobe low at first", { IGATE: 1 }, "+I+i+S+I+", 104],
    ["IGATE and QSP", { IGATE: 1, QSP: 1 }, "+I+i+S+I+", 101],
  ])("conditions the index by %s (Figure 5)", (_, QDECCTL, moves, latched) => {
    const { play, get } = eqep({ QDECCTL, QEPCTL: { IEL: 1 } });
    play(moves);
    expect(get("QPOSILAT")).toBe(latched);
  });
});

describe("the position counter (4.1)", () => {
  it("wraps at QPOSMAX = 4 as in Figure 9", () => {
    const { play, flags } = eqep({ QPOSMAX: 4, QPOSCNT: 1 });
    const after = (moves) => `${play(moves).join("")} ${flags()}`;
    expect(["+++", "+++", "--", "-----"].map(after)).toEqual(["234 ", "012 PCO", "10 QDC", "43210 PCU"]);
  });

  it("resets at the same edge from either side, as in Figure 8", () => {
    const { play, get, flags } = eqep({ QPOSCNT: 0xf9d, QEPCTL: { PCRM: 0 } });
    expect(play("++I+i++")).toEqual([0xf9e, 0xf9f, 0, 1, 2]);
    expect([get("QPOSILAT"), get("QEPSTS"), flags()]).toEqual([0xf9f, 0x72, "PCO IEL"]);
    expect(play("-I--i-")).toEqual([1, 0, 0xf9f, 0xf9e]);
    expect([get("QPOSILAT"), get("QEPSTS"), flags()]).toEqual([0, 0x42, "QDC PCU IEL"]);
  });

  it.each([
    ["+", [101, 0, 1], 0x73],
    ["-", [99, 3999, 3998], 0x03],
  ])("going %s, flags an index that is not at an end, until one that is", (way, counts, status) => {
    const { play, get, set, flags, chip } = eqep({ QEPCTL: { PCRM: 0, IEL: 2 } });
    expect([play(`${way}I${way}${way}i`), get("QPOSILAT"), get("QEPSTS"), flags()]).toEqual([
      counts,
      counts[0],
      status,
      "PCE IEL",
    ]);
    play(way + way);
    set("QPOSCNT", 0);
    set("QEPSTS", 0xff);
    play(`I${way}`);
    expect([get("QEPSTS") & 3, chip.ports.states.eqep[0].indexes]).toEqual([0, 2]);
  });

  it("resets at the first index alone with PCRM = 2, and again once QPEN has been cleared", () => {
    const { play, get, set } = eqep({ QEPCTL: { PCRM: 2, IEL: 3 } });
    expect([play("+I+i+++I+i"), get("QPOSILAT"), get("QEPSTS.PCEF")]).toEqual([[101, 0, 1, 2, 3, 4], 3, 0]);
    set("QEPCTL", { QPEN: 0 });
    expect([play("+"), ...["QPOSILAT", "QFLG", "QEPSTS"].map(get)]).toEqual([[4], 0, 0, 0]);
    set("QEPCTL", { QPEN: 1 });
    expect([play("-I-"), get("QFLG.QDC")]).toEqual([[3, 3999], 0]);
  });

  it.each([
    [0, 0],
    [3, 3999],
  ])("with PCRM = 3 and QSRC = %i is latched and reset to %i at a unit time-out", (QSRC, count) => {
    const { play, get, wait } = eqep({ QUPRD: 50, QDECCTL: { QSRC }, QEPCTL: { PCRM: 3, UTE: 1 } });
    const before = play("++++").at(-1);
    wait(10);
    expect([get("QPOSLAT"), get("QPOSCNT")]).toEqual([before, count]);
    wait(5e9);
    expect(get("QPOSLAT")).toBe(count);
  });
});

describe("latches and initialisation (4.2, 4.3)", () => {
  it.each([
    ["IEL", 0, "QPOSILAT", [0, 0]],
    ["IEL", 1, "QPOSILAT", [101, 103]],
    ["IEL", 2, "QPOSILAT", [103, 101]],
    ["IEL", 3, "QPOSILAT", [101, 102]],
    ["SEL", 0, "QPOSSLAT", [101, 103]],
    ["SEL", 1, "QPOSSLAT", [101, 101]],
  ])("%s = %i latches %s at %j, going forward and back", (field, value, register, expected) => {
    const { play, get, flags } = eqep({ QEPCTL: { [field]: value } });
    const [up, down] = [field[0], field[0].toLowerCase()];
    const latched = (moves) => [play(moves), get(register)][1];
    expect([latched(`+${up}++${down}+`), flags(), latched(`-${up}--${down}-`)]).toEqual([
      expected[0],
      expected[0] ? field : "",
      expected[1],
    ]);
  });

  it.each([
    ["IEI", 1, [102, 100]],
    ["IEI", 2, [8, 6]],
    ["IEI", 3, [7, 7]],
    ["SEI", 1, [102, 100]],
    ["SEI", 2, [8, 6]],
    ["SEI", 3, [8, 7]],
  ])("%s = %i leaves the count at %j after a pulse, going forward and back", (field, value, expected) => {
    const { play, get } = eqep({ QPOSINIT: 7, QEPCTL: { [field]: value } });
    const after = (way) => [play(`${way}${field[0]}${way}${field[0].toLowerCase()}`), get("QPOSCNT")][1];
    expect([after("+"), after("-")]).toEqual(expected);
  });

  it("SWI initialises at each write that has it set, and is not cleared", () => {
    const { play, get, set } = eqep({ QPOSINIT: 0x10007, QPOSMAX: 0xffffffff, QEPCTL: { SWI: 1 } });
    expect(play("+")).toEqual([0x10008]);
    set("QEPCTL", { UTE: 1 });
    expect([get("QPOSCNT"), get("QEPCTL.SWI")]).toEqual([0x10007, 1]);
  });
});

describe("position compare (4.4)", () => {
  const matches = ({ play, flags }, moves) =>
    [...moves].map((move) => [play(move), flags().replace(/ ?(QDC|PCO) ?/g, "")][1]);

  it("matches on arrival from either side (Figure 13), and only with PCE", () => {
    const compare = (PCE) => matches(eqep({ QPOSCNT: 0, QPOSCMP: 2, QPOSCTL: { PCE } }), "+++--");
    expect([compare(1), compare(0).join("")]).toEqual([["", "PCM", "", "PCM", ""], ""]);
  });

  it.each([
    [0, ["PCM", "", "", "PCR", "", "", "PCM"]],
    [1, ["PCR PCM", "PCR PCM", "", "", "", "", "PCR PCM"]],
  ])("with PCLOAD = %i loads the shadow", (PCLOAD, expected) => {
    const b = eqep({ QPOSMAX: 4, QPOSCNT: 1, QPOSCMP: 2, QPOSCTL: { PCE: 1, PCSHDW: 1, PCLOAD } });
    b.set("QPOSCMP", 3);
    expect(matches(b, "+++++++")).toEqual(expected);
  });

  it.each([
    [23, 0, 0, ["0@0", "1@10", "0@22"]],
    [22, 1, 1, ["1@0", "0@10", "1@22"]],
  ])("pulses GPIO%i for 4 x (PCSPW + 1) cycles", (pin, SPSEL, PCPOL, expected) => {
    const b = eqep({
      QPOSCMP: 101,
      QPOSCTL: { PCE: 1, PCSPW: 2, PCPOL },
      QDECCTL: { SOEN: 1, SPSEL },
      QEPCTL: { IEL: 1 },
    });
    const [edges, other] = [[], []];
    b.chip.watchGpio(pin, (level) => edges.push(`${level}@${b.now()}`));
    b.chip.watchGpio(45 - pin, (level) => other.push(level));
    b.play("++++");
    expect([edges, other, b.flags()]).toEqual([expected, ["z"], "PCM"]);
  });
});

describe("edge capture (5)", () => {
  it.each([
    [0, 0, 10],
    [2, 0, 40],
    [3, 2, 20],
  ])("with UPPS = %i and CCPS = %i measures %i (Figure 16)", (UPPS, CCPS, period) => {
    const { play, get, set, wait } = eqep({ QCAPCTL: { CEN: 1, UPPS, CCPS } });
    play("+".repeat(2 ** UPPS - 1));
    expect(get("QEPSTS.UPEVNT")).toBe(0);
    play("+".repeat(2 ** UPPS + 1));
    wait(8);
    expect(["QCPRD", "QCTMR", "QEPSTS", "QCPRDLAT"].map(get)).toEqual([period, 8 >> CCPS, 0xa0, 0]);
    get("QPOSCNT");
    set("QEPSTS", 0x80);
    expect(["QCPRDLAT", "QCTMRLAT", "QEPSTS"].map(get)).toEqual([period, 8 >> CCPS, 0x20]);
  });

  it("latches at the unit time-out with QCLM, and then not at a read (Figure 17)", () => {
    const { play, get } = eqep({ QUPRD: 47, QCAPCTL: { CEN: 1, UPPS: 1 }, QEPCTL: { QCLM: 1, UTE: 1 } });
    play("++++++");
    expect(["QPOSCNT", "QPOSLAT", "QCPRDLAT", "QCTMRLAT"].map(get)).toEqual([106, 104, 20, 7]);
  });

  it.each([
    [1, [0x04, 0x04, 0x0c]],
    [0, [0, 0, 0]],
  ])("with CEN = %i flags a change of direction and an overflow", (CEN, expected) => {
    const { play, get, wait } = eqep({ QCAPCTL: { CEN } });
    play("+-");
    expect([0, 0xffff, 1].map((cycles) => wait(cycles) ?? get("QEPSTS") & 0x0c)).toEqual(expected);
  });

  it("starts its prescaler again when it is turned off", () => {
    const { play, get, set } = eqep({ QCAPCTL: { CEN: 1, UPPS: 1 } });
    play("+");
    set("QCAPCTL", { CEN: 0 });
    set("QCAPCTL", { CEN: 1 });
    expect([play("+") && get("QEPSTS.UPEVNT"), play("+") && get("QEPSTS.UPEVNT")]).toEqual([0, 1]);
  });
});

describe("the timers and interrupts (6 to 8)", () => {
  it("times out every QUPRD cycles, and interrupts again only once INT is cleared", () => {
    const { get, set, wait, requests, chip } = eqep({ QUPRD: 100, QEINT: { UTO: 1 }, QEPCTL: { UTE: 1 } });
    expect(chip.canAct()).toBe(true);
    wait(230);
    expect([get("QUTMR"), get("QFLG"), get("QPOSLAT"), chip.canAct()]).toEqual([30, 0x801, 0, false]);
    set("QCLR", 0x001);
    set("QCLR", 0x801);
    wait(70);
    expect(requests).toEqual([100, 230, 300].map((cycle) => `EQEP1_INT@${cycle}`));
  });

  it("runs on to the overflow from above QUPRD, and stands still without UTE or a clock", () => {
    const { get, set, setOther, wait, flags } = eqep({ QUPRD: 100, QUTMR: 100, QEPCTL: { UTE: 1 } });
    wait(2 ** 32 - 1);
    expect([get("QUTMR"), flags(), wait(6) ?? flags()]).toEqual([99, "", "UTO"]);
    set("QEPCTL", { UTE: 0 });
    wait(50);
    set("QEPCTL", { UTE: 1, WDE: 1 });
    setOther("SysCtrl.PCLKCR1", { EQEP1ENCLK: 0 });
    wait(500);
    setOther("SysCtrl.PCLKCR1", { EQEP1ENCLK: 1 });
    expect([get("QUTMR"), flags()]).toEqual([7, ""]);
  });

  it("times out after QWDPRD x 64 cycles with no count", () => {
    const { play, get, wait, requests } = eqep({ QWDPRD: 3, QEINT: { WTO: 1 }, QEPCTL: { WDE: 1 } });
    wait(118);
    expect(get("QWDTMR")).toBe(1);
    play("+");
    wait(1000);
    expect(requests).toEqual([`EQEP1_INT@${128 + 192}`]);
  });

  it.each([1, 2])("of eQEP%i can be forced, and cost nothing until then", (n) => {
    const { set, get, requests, chip } = bench();
    set(`EQep${n}.QFRC`, 0xffff);
    expect([get(`EQep${n}.QFLG`), chip.scheduler.next]).toEqual([0xffe, Infinity]);
    set(`EQep${n}.QEINT`, { QPE: 1 });
    expect(requests).toEqual([`EQEP${n}_INT@0`]);
  });
});
