// SPRUFB8D. The DMA is driven through the bus, with no CPU.

import { describe, expect, it } from "vitest";
import { run } from "../../../test/testing/firmware.ts";
import { CH_REGS } from "../../registers/dma.ts";
import { Chip } from "../index.ts";

const [FROM, TO] = [0xc000, 0xd000];
const { MODE, CONTROL } = CH_REGS.members;

function bench() {
  const chip = new Chip();
  chip.cpu.eallow = true;
  chip.write(0x7020, 0x0f00);
  for (let i = 0; i < 256; i++) chip.memory[FROM + i] = i + 1;
  const [bursts, interrupts] = [[], []];
  chip.events.chip.dmaBurst.on(({ channel, active }) => bursts.push([channel, active, chip.scheduler.now]));
  chip.events.chip.interruptRequest.on(() => interrupts.push(chip.scheduler.now));
  const address = (n, name) => 0x1000 + 0x20 * n + CH_REGS.members[name].offset;
  const strobe = (n, name) => chip.write(address(n, "CONTROL"), CONTROL.fields[name].mask);
  const wait = (cycles) => chip.scheduler.runUntil(chip.scheduler.now + cycles);
  return {
    ...{ chip, bursts, interrupts, strobe, wait },
    status: (n, name) => CONTROL.fields[name].get(chip.read(address(n, "CONTROL"))),
    copied: (count, at = TO) => [...chip.memory.subarray(at, at + count)],
    kick(n, times = 1) {
      for (let i = 0; i < times; i++) {
        strobe(n, "PERINTFRC");
        wait(600);
      }
    },
    setUp(n, registers = {}, mode = {}) {
      const stock = {
        SRC_BURST_STEP: 1,
        DST_BURST_STEP: 1,
        SRC_TRANSFER_STEP: 1,
        DST_TRANSFER_STEP: 1,
        SRC_WRAP_SIZE: 0xffff,
        DST_WRAP_SIZE: 0xffff,
      };
      const addresses = {
        SRC_ADDR_SHADOW: FROM,
        SRC_BEG_ADDR_SHADOW: FROM,
        DST_ADDR_SHADOW: TO,
        DST_BEG_ADDR_SHADOW: TO,
      };
      for (const [name, value] of Object.entries({ ...stock, ...addresses, ...registers }))
        chip.write(address(n, name), value & 0xffff);
      chip.write(
        address(n, "MODE"),
        Object.entries({ PERINTE: 1, ...mode }).reduce((word, [name, value]) => MODE.fields[name].put(word, value), 0),
      );
      strobe(n, "RUN");
    },
  };
}

it("sorts bursts into columns with steps and wraps, as TI's ADC example sets it", () => {
  const { setUp, kick, copied, status, interrupts } = bench();
  setUp(
    1,
    {
      BURST_SIZE: 3,
      DST_BURST_STEP: 10,
      TRANSFER_SIZE: 9,
      DST_TRANSFER_STEP: 0,
      SRC_WRAP_SIZE: 1,
      DST_WRAP_SIZE: 0,
      DST_WRAP_STEP: 1,
    },
    { CHINTE: 1, CHINTMODE: 1 },
  );
  kick(1, 9);
  expect(interrupts).toHaveLength(0);
  kick(1);
  expect(copied(40)).toEqual(Array.from({ length: 40 }, (_, at) => 4 * (at % 2) + Math.floor(at / 10) + 1));
  expect([interrupts.length, status(1, "RUNSTS"), status(1, "TRANSFERSTS")]).toEqual([1, 0, 0]);
});

it.each([
  [0, 1, 520],
  [1, 2, 264],
])("with DATASIZE = %i, eight one-shot bursts of 16 words take the guide's time", (DATASIZE, step, cycles) => {
  const { setUp, kick, copied, interrupts } = bench();
  const steps = { SRC_BURST_STEP: step, DST_BURST_STEP: step, SRC_TRANSFER_STEP: step, DST_TRANSFER_STEP: step };
  setUp(1, { BURST_SIZE: 15, TRANSFER_SIZE: 7, ...steps }, { DATASIZE, ONESHOT: 1, CHINTE: 1, CHINTMODE: 1 });
  kick(1);
  expect(interrupts).toEqual([cycles]);
  expect(copied(129)).toEqual([...Array.from({ length: 128 }, (_, i) => i + 1), 0]);
});

it("rereads the shadows only as a continuous channel opens its next transfer", () => {
  const { chip, setUp, kick, copied, interrupts } = bench();
  setUp(1, { TRANSFER_SIZE: 1 }, { CONTINUOUS: 1, CHINTE: 1 });
  kick(1);
  chip.write(0x1020 + CH_REGS.members.DST_ADDR_SHADOW.offset, TO + 4);
  kick(1, 3);
  expect([copied(6), interrupts.length]).toEqual([[1, 2, 0, 0, 1, 2], 2]);
});

describe("priority", () => {
  const starts = (bursts) => bursts.filter(([, active]) => active).map(([channel]) => channel);

  it("goes round, one burst a turn", () => {
    const { setUp, strobe, wait, bursts } = bench();
    for (const n of [5, 1, 3]) {
      setUp(n, { TRANSFER_SIZE: 1 }, { ONESHOT: 1 });
      strobe(n, "PERINTFRC");
    }
    wait(100);
    expect(starts(bursts)).toEqual([1, 3, 5, 1, 3, 5]);
  });

  it("lets channel 1 cut into a burst, which then resumes", () => {
    const { chip, setUp, strobe, wait, bursts, copied } = bench();
    chip.write(0x1004, 1);
    setUp(1, { DST_ADDR_SHADOW: TO + 100 });
    setUp(2, { BURST_SIZE: 7 });
    strobe(2, "PERINTFRC");
    wait(10);
    strobe(1, "PERINTFRC");
    wait(100);
    expect(starts(bursts)).toEqual([2, 1, 2]);
    expect(copied(8)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  });
});

it("halts in mid-burst and resumes, and a soft reset forgets the transfer", () => {
  const { setUp, strobe, wait, copied, status } = bench();
  setUp(1, { BURST_SIZE: 7, TRANSFER_SIZE: 3 });
  strobe(1, "PERINTFRC");
  wait(9);
  strobe(1, "HALT");
  wait(100);
  expect([copied(3), status(1, "BURSTSTS")]).toEqual([[1, 2, 0], 1]);
  strobe(1, "RUN");
  wait(100);
  expect(copied(9)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 0]);
  strobe(1, "SOFTRESET");
  expect(["RUNSTS", "TRANSFERSTS"].map((name) => status(1, name))).toEqual([0, 0]);
});

it("sets OVRFLG when a timer triggers faster than it serves", () => {
  const { chip, setUp, wait, status } = bench();
  setUp(1, { BURST_SIZE: 31, TRANSFER_SIZE: 3 }, { PERINTSEL: 11 });
  chip.write(0x0c02, 19);
  chip.write(0x0c04, 0x4020);
  wait(45);
  expect(status(1, "OVRFLG")).toBe(0);
  wait(20);
  expect(status(1, "OVRFLG")).toBe(1);
});

it.each([0x0400, 0x9000, 0x7108])("reads 0 at %i, which it cannot reach", (address) => {
  const { chip, setUp, kick, copied } = bench();
  chip.memory.fill(7, TO, TO + 1).fill(5, address, address + 1);
  setUp(1, { SRC_ADDR_SHADOW: address });
  kick(1);
  expect(copied(1)).toEqual([0]);
});

it("with SYNCE, waits for a sequence that began at ADCRESULT0", () => {
  const source = (sync) => `Uint16 buffer[8];
    AdcRegs.ADCTRL1.all = 0x0F60; AdcRegs.ADCMAXCONV.all = 3; AdcRegs.ADCCHSELSEQ1.all = 0x3210; AdcRegs.ADCCHSELSEQ2.all = 0x7654;
    DMACH1AddrConfig(buffer, &AdcMirror.ADCRESULT0); DMACH1BurstConfig(3, 1, 1); DMACH1TransferConfig(1, 1, 1); DMACH1WrapConfig(1, 0, 0xFFFF, 0);
    AdcRegs.ADCTRL2.all = 0x2800;
    DMACH1ModeConfig(DMA_SEQ1INT, 1, 0, 0, ${sync}, SYNC_SRC, 0, 0, 0, 0);
    while (AdcRegs.ADCASEQSR.bit.SEQ1_STATE != 5) {}
    EALLOW; DmaRegs.CH1.CONTROL.all = 0x50; EDIS; StartDMACH1();
    while (DmaRegs.CH1.CONTROL.bit.RUNSTS) {}
    ESTOP0;`;
  const inputs = Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((n) => [`A${n}`, "ramp(0V, 3V, 10ms)"]));
  const isInOrder = (sync) =>
    run(source(sync), { inputs, watch: ["buffer"] }).variables.buffer.every(
      (code, i, all) => i === 0 || code >= all[i - 1],
    );
  const stopsAt = (sync) => run(source(sync), { inputs }).conversions;
  expect([stopsAt(1), stopsAt(0)]).toEqual([16, 12]);
  expect(isInOrder(1)).toBe(true);
});
