// A channel's triggers, flags and counters, and the engine's timing (SPRUFB8D, 2 to 7).

import { describe, expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

const [FROM, TO] = [0xc000, 0xd000];

/** Word n of the source holds n + 1. Channels step through both sides, and never wrap unless told to. */
function dma() {
  const b = bench();
  for (let i = 0; i < 64; i++) b.chip.memory[FROM + i] = i + 1;
  const side = (name, address) => ({
    [`${name}_BURST_STEP`]: 1,
    [`${name}_TRANSFER_STEP`]: 1,
    [`${name}_WRAP_SIZE`]: 0xffff,
    [`${name}_ADDR_SHADOW`]: address,
    [`${name}_BEG_ADDR_SHADOW`]: address,
  });
  const strobe = (name, n = 1) => b.set(`Dma.CH${n}.CONTROL`, { [name]: 1 });
  return {
    ...b,
    strobe,
    bursts: b.record(b.chip.events.chip.dmaBurst, ({ channel, active }, at) => `${active ? "+" : "-"}${channel}@${at}`),
    setUp({ MODE, ...registers } = {}, n = 1) {
      b.setAll(`Dma.CH${n}`, { ...side("SRC", FROM), ...side("DST", TO), ...registers, MODE: { PERINTE: 1, ...MODE } });
      strobe("RUN", n);
    },
    kick(n = 1) {
      strobe("PERINTFRC", n);
      b.wait(200);
    },
    flags: (...names) => names.map((name) => b.get(`Dma.CH1.CONTROL.${name}`)),
    copied: (count) => [...b.chip.memory.subarray(TO, TO + count)],
  };
}

const tick = (n) => (b) => {
  b.setAll(`CpuTimer${n}`, { PRD: 1, TCR: 0x4020 });
  b.wait(1);
  b.set(`CpuTimer${n}.TCR`, 0x10);
};
const edge = (line, pin) => (b) => {
  b.set(`XIntrupt.${line}CR`, { ENABLE: 1, POLARITY: 3 });
  b.chip.driveGpio(pin, pin === 0 ? 1 : 0);
};
const soc = (n, ETFRC) => (b) => b.setAll(`EPwm${n}`, { ETSEL: 0x8800, ETPS: 0x1100, ETFRC });
const sequence = (n) => (b) => {
  b.set("Adc.ADCTRL2", { [`INT_ENA_SEQ${n}`]: 1, [`SOC_SEQ${n}`]: 1 });
  b.wait(100);
};

describe("triggers (Table 1)", () => {
  it.each([
    [1, sequence(1)],
    [2, sequence(2)],
    [3, edge("XINT1", 0)],
    [9, edge("XINT7", 32)],
    [11, tick(0)],
    [13, tick(2)],
    [18, soc(1, 4)],
    [19, soc(1, 8)],
    [29, soc(6, 8)],
  ])("PERINTSEL = %i latches its own source, with or without RUN", (source, pulse) => {
    const b = dma();
    const channels = [1, 2, 3];
    for (const n of channels) b.set(`Dma.CH${n}.MODE`, source + n - 2);
    pulse(b);
    expect(channels.map((n) => b.get(`Dma.CH${n}.CONTROL.PERINTFLG`))).toEqual([0, 1, 0]);
  });

  it.each([1, 2])("takes SEQ%i's flag, even one that was set before it was selected", (n) => {
    const b = dma();
    const state = () => [b.get(`Adc.ADCST.INT_SEQ${n}`), ...b.flags("PERINTFLG")];
    b.set("Adc.ADCTRL2", { [`INT_ENA_SEQ${n}`]: 1 });
    b.set("Dma.CH1.MODE", n);
    expect(state()).toEqual([0, 0]);
    b.set("Dma.CH1.MODE", 0);
    sequence(n)(b);
    expect(state()).toEqual([1, 0]);
    b.set("Dma.CH1.MODE", n);
    expect(state()).toEqual([0, 1]);
  });

  it("waits for both RUN and PERINTE, unless PERINTCLR drops the trigger", () => {
    const { setUp, kick, copied, set, wait, strobe, chip } = dma();
    setUp({ TRANSFER_SIZE: 9, MODE: { PERINTE: 0 } });
    kick();
    strobe("HALT");
    set("Dma.CH1.MODE", { PERINTE: 1 });
    wait(50);
    expect([copied(1), chip.canAct()]).toEqual([[0], false]);
    strobe("RUN");
    expect(chip.canAct()).toBe(true);
    wait(50);
    strobe("PERINTFRC");
    strobe("PERINTCLR");
    wait(50);
    expect(copied(2)).toEqual([1, 0]);
  });

  it.each([
    [{ OVRINTE: 1, CHINTE: 1 }, 1],
    [{ OVRINTE: 0, CHINTE: 1 }, 0],
    [{ OVRINTE: 1, CHINTE: 0 }, 0],
  ])("a lost trigger sets OVRFLG until ERRCLR, and with %j interrupts %i times", (mode, times) => {
    const b = dma();
    const losses = b.record(b.chip.events.chip.dmaOverflow, ({ channel }) => channel);
    b.set("Dma.CH1.MODE", { PERINTSEL: 18, PERINTE: 1, ...mode });
    const overflows = [0, 1, 2].map(() => {
      soc(1, 4)(b);
      return b.flags("OVRFLG")[0];
    });
    b.strobe("ERRCLR");
    expect([overflows, b.flags("OVRFLG"), b.requests.length, losses]).toEqual([[0, 1, 1], [0], times, []]);
    b.strobe("RUN");
    soc(1, 4)(b);
    expect(losses).toEqual([1]);
  });

  it("stands still, and latches nothing, without its clock", () => {
    const b = dma();
    b.setUp({ BURST_SIZE: 3, TRANSFER_SIZE: 1, MODE: { PERINTSEL: 11 } });
    b.strobe("PERINTFRC");
    b.set("SysCtrl.PCLKCR3", { DMAENCLK: 0 });
    tick(0)(b);
    b.wait(100);
    expect(b.copied(1)).toEqual([0]);
    b.set("SysCtrl.PCLKCR3", { DMAENCLK: 1 });
    b.wait(100);
    expect(b.copied(5)).toEqual([1, 2, 3, 4, 0]);
  });
});

describe("the state diagram", () => {
  it("shows its counters and active addresses in mid-burst, and a soft reset zeroes the counters", () => {
    const { setUp, kick, strobe, wait, get, flags } = dma();
    const read = (...names) => names.map((name) => get(`Dma.CH1.${name}`));
    const counters = () => read("BURST_COUNT", "TRANSFER_COUNT", "SRC_WRAP_COUNT", "DST_WRAP_COUNT");
    setUp({ BURST_SIZE: 3, TRANSFER_SIZE: 5, SRC_WRAP_SIZE: 7, DST_WRAP_SIZE: 9, DST_BEG_ADDR_SHADOW: 0x200010 });
    kick();
    expect(flags("TRANSFERSTS", "BURSTSTS", "RUNSTS", "PERINTFLG")).toEqual([1, 0, 1, 0]);
    strobe("PERINTFRC");
    wait(5);
    expect([counters(), flags("BURSTSTS"), get("Dma.PRIORITYSTAT")]).toEqual([[2, 4, 6, 8], [1], 1]);
    const addresses = read("SRC_ADDR_ACTIVE", "SRC_BEG_ADDR_ACTIVE", "DST_ADDR_ACTIVE", "DST_BEG_ADDR_ACTIVE");
    expect(addresses).toEqual([FROM + 5, FROM, TO + 5, 0x200010]);
    strobe("SOFTRESET");
    wait(50);
    expect([counters(), flags("BURSTSTS"), get("Dma.PRIORITYSTAT")]).toEqual([[0, 0, 0, 0], [0], 0]);
  });

  it("steps backwards, and does not wrap after the last burst", () => {
    const { setUp, kick, copied, get } = dma();
    const source = { SRC_ADDR_SHADOW: FROM + 9, SRC_BURST_STEP: -2, SRC_WRAP_SIZE: 0, SRC_WRAP_STEP: 20 };
    setUp({ BURST_SIZE: 1, TRANSFER_SIZE: 1, ...source, MODE: { ONESHOT: 1 } });
    kick();
    expect([copied(5), get("Dma.CH1.SRC_BEG_ADDR_ACTIVE")]).toEqual([[10, 8, 21, 19, 0], FROM + 20]);
  });

  it.each([
    [0, "DINTCH4@1"],
    [1, "DINTCH4@205"],
  ])("with CHINTMODE = %i, two bursts give %s", (CHINTMODE, request) => {
    const { setUp, kick, requests } = dma();
    setUp({ TRANSFER_SIZE: 1, MODE: { CHINTE: 1, CHINTMODE } }, 4);
    kick(4);
    kick(4);
    kick(4);
    expect(requests).toEqual([request]);
  });

  it.each([
    [{ SYNCE: 1, SYNCSEL: 0 }, 1, [1, 1, 0], 1],
    [{ SYNCE: 1, SYNCSEL: 1 }, 1, [2, 0, 0], 1],
    [{ SYNCE: 1, SYNCSEL: 0 }, 0, [1, 2, 0], 0],
    [{ SYNCE: 0, SYNCSEL: 0 }, 1, [1, 2, 0], 0],
  ])("with %j, %i sync out of step gives %j", (MODE, syncs, words, error) => {
    const { setUp, kick, strobe, copied, flags } = dma();
    setUp({ TRANSFER_SIZE: 5, MODE });
    strobe("SYNCFRC");
    kick();
    expect(flags("SYNCFLG", "SYNCERR")).toEqual([0, 0]);
    strobe("SYNCFRC");
    expect(flags("SYNCFLG")).toEqual([1]);
    if (syncs === 0) strobe("SYNCCLR");
    kick();
    expect([copied(3), flags("SYNCERR")]).toEqual([words, [error]]);
    strobe("ERRCLR");
    expect(flags("SYNCERR")).toEqual([0]);
  });

  it.each([
    [1, 1, 0],
    [1, 0, 1],
    [2, 1, 1],
  ])("from SEQ%i with SYNCE = %i, moves %i words before the first sync", (PERINTSEL, SYNCE, words) => {
    const b = dma();
    b.setUp({ MODE: { PERINTSEL, SYNCE } });
    sequence(PERINTSEL)(b);
    expect(b.copied(1)).toEqual([words]);
  });

  it("takes the ADC's sync, and triggers from then on", () => {
    const { setUp, set, wait, copied, flags } = dma();
    setUp({ TRANSFER_SIZE: 2, MODE: { PERINTSEL: 1, SYNCE: 1 } });
    set("Dma.CH2.MODE", 1);
    set("Adc.ADCTRL1", { CONT_RUN: 1, SEQ_OVRD: 1, ACQ_PS: 15 });
    set("Adc.ADCTRL2", { INT_ENA_SEQ1: 1, SOC_SEQ1: 1 });
    wait(130);
    expect([copied(4), flags("SYNCERR")]).toEqual([[1, 2, 3, 0], [0]]);
  });

  it("forgets everything at a hard reset", () => {
    const { setUp, strobe, wait, set, get, copied, bursts } = dma();
    setUp({ BURST_SIZE: 7 });
    set("Dma.PRIORITYCTRL1", 1);
    strobe("PERINTFRC");
    wait(4);
    set("Dma.DMACTRL", { HARDRESET: 1 });
    wait(100);
    expect(["CH1.BURST_SIZE", "CH1.CONTROL", "PRIORITYCTRL1"].map((name) => get(`Dma.${name}`))).toEqual([0, 0, 0]);
    expect([copied(2), bursts]).toEqual([
      [1, 0],
      ["+1@1", "-1@4"],
    ]);
  });
});

describe("the engine", () => {
  it.each([
    [0, "+4@6", "+1@11"],
    [1, "+1@6", "+4@11"],
  ])("after channel 2, with PRIORITYRESET = %i, serves %s and %s", (PRIORITYRESET, ...order) => {
    const { setUp, strobe, wait, set, bursts } = dma();
    for (const n of [1, 2, 4]) setUp({}, n);
    strobe("PERINTFRC", 2);
    wait(2);
    for (const n of [1, 4]) strobe("PERINTFRC", n);
    set("Dma.DMACTRL", { PRIORITYRESET });
    wait(50);
    expect(bursts.filter((burst) => burst[0] === "+")).toEqual(["+2@1", ...order]);
  });

  it("starts from channel 1 again after standing idle", () => {
    const { setUp, kick, strobe, wait, bursts } = dma();
    for (const n of [1, 2, 6]) setUp({}, n);
    kick(2);
    for (const n of [6, 1]) strobe("PERINTFRC", n);
    wait(50);
    expect(bursts.slice(2)).toEqual(["+1@201", "-1@205", "+6@206", "-6@210"]);
  });

  it("shows the channel that channel 1 displaced, and resumes it before any other", () => {
    const { setUp, strobe, wait, set, get, bursts, chip } = dma();
    set("Dma.PRIORITYCTRL1", 1);
    for (const n of [1, 3, 4]) setUp({ BURST_SIZE: 1, DST_ADDR_SHADOW: TO + 2 * n }, n);
    strobe("PERINTFRC", 3);
    wait(4);
    for (const n of [1, 4]) strobe("PERINTFRC", n);
    wait(5);
    expect(get("Dma.PRIORITYSTAT")).toBe(0x31);
    wait(50);
    expect([bursts.filter((burst) => burst[0] === "+").map((burst) => burst[1]), get("Dma.PRIORITYSTAT")]).toEqual([
      [..."3134"],
      0,
    ]);
    expect([...chip.memory.subarray(TO + 2, TO + 10)]).toEqual([1, 2, 0, 0, 1, 2, 1, 2]);
  });

  it.each([
    [0xc000, 0xffff, [], 5],
    [0xbfff, 0xd000, ["source"], 5],
    [0x10000, 0x0b00, ["source", "destination"], 5],
    [0x0b0f, 0xd000, [], 5],
    [0x0b0f, 0x9000, ["destination"], 5],
    [0x0b10, 0xd000, ["source"], 5],
    [0x5001, 0x5003, [], 6],
    [0x6805, 0x5805, ["source", "destination"], 5],
  ])("from %i to %i misses %j, in %i cycles", (SRC_ADDR_SHADOW, DST_ADDR_SHADOW, sides, cycles) => {
    const { setUp, kick, record, chip, bursts } = dma();
    const misses = record(chip.events.chip.dmaMiss, ({ side }) => side);
    setUp({ SRC_ADDR_SHADOW, DST_ADDR_SHADOW });
    kick();
    expect([misses, bursts[1]]).toEqual([sides, `-1@${cycles}`]);
  });

  it("reaches the external zones, and a remapped ePWM", () => {
    const { setUp, kick, set, chip, copied } = dma();
    set("SysCtrl.MAPCNF", 1);
    [FROM + 6, 0x200000, 0x580a, TO].reduce((SRC_ADDR_SHADOW, DST_ADDR_SHADOW) => {
      setUp({ SRC_ADDR_SHADOW, DST_ADDR_SHADOW });
      kick();
      return DST_ADDR_SHADOW;
    });
    expect([chip.epwmState(1).compareB, copied(1)]).toEqual([7, [7]]);
  });

  it("moves 32 bits between even addresses, from the ADC's mirror too", () => {
    const { setUp, kick, copied, chip } = dma();
    setUp({ SRC_ADDR_SHADOW: FROM + 3, DST_ADDR_SHADOW: TO + 1, BURST_SIZE: 1, MODE: { DATASIZE: 1 } });
    kick();
    expect(copied(3)).toEqual([3, 4, 0]);
    setUp({ SRC_ADDR_SHADOW: 0x0b00, BURST_SIZE: 1, MODE: { DATASIZE: 1 } });
    kick();
    expect(copied(2)).toEqual([chip.peek(0x0b00), chip.peek(0x0b01)]);
  });
});
