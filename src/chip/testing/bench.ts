// A chip with no CPU, driven through the bus by the names of its registers. Times are cycles.

import { FRAMES, maskOf, vectorName } from "../../registers/index.ts";
import { Chip } from "../index.ts";

/** `EPwm1.TBCTL`, `EPwm1.TBCTL.PHSEN` or `Dma.CH1.MODE`. */
function locate(path) {
  const [frame, ...names] = path.split(".");
  let { base: address, block } = FRAMES[`${frame}Regs`] ?? FRAMES[frame];
  for (;;) {
    const member = block.members[names.shift()];
    address += member.offset;
    if (member.kind === "nested") block = member.block;
    else {
      const fields = { ...member.fields, ...member.views?.half?.fields };
      if (names.length > 0 && !fields[names[0]]) throw new Error(`no field ${path}`);
      return { address, register: member, fields, field: fields[names[0]] };
    }
  }
}

/** EALLOW is set, and every module has its clock. The ePWMs wait for `start`. */
export function bench(options = {}) {
  const chip = new Chip(options);
  const { scheduler, events } = chip;
  let origin = 0;
  const now = () => scheduler.now - origin;
  const wait = (cycles) => scheduler.runUntil(scheduler.now + cycles);

  function get(path) {
    const { address, register, field } = locate(path);
    const value = register.words === 1 ? chip.read(address) : chip.read32(address);
    return field ? field.get(value) : value;
  }

  /** `value` is a number, or some fields. The other fields keep their settings. */
  function set(path, value) {
    const { address, register, fields } = locate(path);
    const kept = (chip.peek(address) + 0x10000 * chip.peek(address + 1)) & maskOf({ fields }, "read-write");
    const word =
      typeof value === "number"
        ? value
        : Object.entries(value).reduce((sum, [name, content]) => fields[name].put(sum, content), kept);
    if (register.words === 1) chip.write(address, word & 0xffff);
    else chip.write32(address, word);
  }

  /** The list fills with what `pick` makes of each event. */
  function record(channel, pick) {
    const list = [];
    channel.on((event) => list.push(pick(event, now())));
    return list;
  }

  chip.cpu.eallow = true;
  set("SysCtrl.PCLKCR0", 0xfd38);
  set("SysCtrl.PCLKCR1", 0xff3f);
  set("SysCtrl.PCLKCR3", 0x3f00);
  get("PieCtrl.PIECTRL");
  return {
    ...{ chip, get, set, wait, now, record },
    requests: record(events.chip.interruptRequest, ({ vector }, cycle) => `${vectorName(vector)}@${cycle}`),
    notes: record(events.chip.notModelled, ({ subject }) => subject),
    setAll(frame, registers) {
      for (const [name, value] of Object.entries(registers)) set(`${frame}.${name}`, value);
    },
    /** Sets TBCLKSYNC, and goes to the first tick, from which `now` then counts. */
    start() {
      set("SysCtrl.PCLKCR0", { TBCLKSYNC: 1 });
      get("PieCtrl.PIECTRL");
      origin = scheduler.now + 1;
      wait(1);
    },
    /** What `look` gives in this cycle and the following ones. */
    trace: (cycles, look) =>
      Array.from({ length: cycles }, () => {
        const seen = typeof look === "string" ? get(look) : look();
        wait(1);
        return seen;
      }),
    addressOf: (path) => locate(path).address,
    steadyFor: (path, word = 0) => chip.steadyUntil(locate(path).address + word) - scheduler.now,
  };
}

export const [UP, DOWN, UP_DOWN, FROZEN] = [0, 1, 2, 3];
export const [LOW, HIGH, TOGGLE] = [1, 2, 3];

/** A bench whose ePWM1 is set up, with TBCLK = SYSCLKOUT unless TBCTL says otherwise, and started. */
export function epwmBench({ TBCTL = {}, CMPA = 0, ...registers }, prepare = () => {}) {
  const b = bench();
  const levels = { A: 0, B: 0 };
  b.chip.events.chip.epwmOutput.on(({ module, output, level }) => {
    if (module === 1) levels[output] = level;
  });
  b.setAll("EPwm1", { CMPA: { CMPA }, ...registers, TBCTL: { CTRMODE: UP, HSPCLKDIV: 0, ...TBCTL } });
  prepare(b);
  b.start();
  return {
    ...b,
    /** A character a cycle, for each of the outputs. */
    waves(cycles) {
      const seen = b.trace(cycles, () => ({ ...levels }));
      return ["A", "B"].map((output) => seen.map((both) => both[output]).join(""));
    },
  };
}
