// The rules on a real chip, with a script in place of compiled firmware: a small part of the cost, and exact times.
// It begins at 10 ms with SYSCLKOUT at 150 MHz, and a settled ADC at 25 MHz. A statement takes 20 ns.
// With ACQ_PS = 8, result n lands 620 + 400 n ns after a start (SPRS439M, Table 6-53).

import { expect } from "vitest";
import { Chip } from "../../chip/index.ts";
import { vectorNumber } from "../../registers/index.ts";
import { applyEdits, FindingsWatcher } from "../index.ts";
import { locate, parse } from "./statements.ts";

const CYCLES_PER_US = 150;
const FIRST_VARIABLE = 0xc000;
export const TIME_UP = { reason: "time" };
export const INT = { kind: "integer", name: "int", bits: 16, signed: true };

/** ePWM1 counts up, and sends SOCA at zero every `us`. The first comes at once. */
export const epwm = (us = 10) =>
  `TBPRD = ${us * CYCLES_PER_US - 1}; HSPCLKDIV = 0; SOCASEL = 1; SOCAPRD = 1; SOCAEN = 1; EPWM_SOCA_SEQ1 = 1; CTRMODE = 0`;
/** Timer 0 asks for an interrupt every `us`. */
export const timer = (us = 10) =>
  `CpuTimer0.PRD = ${us * CYCLES_PER_US - 1}; TRB = 1; TIE = 1; TSS = 0; PIEIER1.INTx7 = 1`;
/** DMA channel 1 copies `words` results after each sequence of SEQ1. */
export const dma = (words) =>
  `SRC_ADDR_SHADOW = 0x0B00; DST_ADDR_SHADOW = 0xC100; BURST_SIZE = ${words - 1}; SRC_BURST_STEP = 1; DST_BURST_STEP = 1; SRC_WRAP_SIZE = 99; DST_WRAP_SIZE = 99; PERINTSEL = 1; PERINTE = 1; CONTINUOUS = 1; RUN = 1; INT_ENA_SEQ1 = 1`;
export const ENABLE = "PIEIER1.INTx1 = 1; IER |= 1; EINT; INT_ENA_SEQ1 = 1";
export const ACKNOWLEDGE = "RST_SEQ1 = 1; INT_SEQ1_CLR = 1; PIEACK = 1";
export const START = "RST_SEQ1 = 1; SOC_SEQ1 = 1";

const split = (script) => script.split(/\s*[;\n]\s*/).filter(Boolean);

/** `given` replaces parts of the run's context. `cold` leaves the ADC unpowered, and `analog` goes to the chip. */
export function bench(script = "", { cold = false, analog, ...given } = {}) {
  const chip = new Chip({ analog });
  const { cpu, scheduler, events } = chip;
  // Each different statement has a line, and its number is the statement's site.
  const lines = [];
  const main = { name: "main", address: 0, calls: [] };
  const outline = { routines: [main], accesses: [], polls: [], lostScales: [], mainIdles: false };
  const handlers = new Map();
  const variables = [];
  const place = (site) => (site > 0 ? { file: "main.c", line: site, column: 1 } : undefined);
  const context = {
    ...{ events, cpu, inputs: new Map(), sources: new Map(), ignore: [], files: ["main.c"], place },
    peek: (address) => chip.peek(address),
    valueOf: ({ address, bitField: { shift, width } = { shift: 0, width: 16 } }) =>
      Math.floor((chip.peek(address) + 0x10000 * chip.peek(address + 1)) / 2 ** shift) % 2 ** width,
    held: (register) => chip.adc.held(register),
    adcSettings: () => chip.adc.settings,
    lastRead: (address) => chip.lastRead(address),
    outline: () => outline,
    now: () => chip.seconds,
    busyUntil: () => chip.seconds,
    sysclk: () => chip.timebase.hertz,
    sourceLine: (_, line) => lines[line - 1]?.c,
    nameAt: (address) => variables[(address - FIRST_VARIABLE) >> 1],
    waiting: () => b.waits,
    handlerOf: (vector) => handlers.get(vector),
    portNeeds: () => chip.ports.needs(),
    epwmCounts: (module) => chip.epwmState(module),
    inMainLoop: () => b.inMainLoop,
    mainReturned: () => false,
    atRest: () => b.atRest,
    writersOf: () => [],
    actionsPending: () => false,
    ...given,
  };
  const watcher = new FindingsWatcher(context);

  function lineOf(statement, routine, guards = []) {
    const known = lines.find((line) => line.statement === statement && line.routine === routine);
    if (known) return known;
    const line = { ...parse(statement), statement, routine, guards, site: lines.length + 1 };
    lines.push(line);
    if (line.kind) outline.accesses.push(line);
    return line;
  }

  const write = (text) => lines.push({ statement: text, c: text });

  function access({ kind, address, mask, value, operator, words, text }) {
    if (kind === "read") chip.read(address);
    else if (words === 2) chip.write32(address, value);
    else if (operator === "|=") chip.write(address, chip.read(address) | value);
    else if (kind) chip.write(address, mask === 0xffff ? value : (chip.read(address) & ~mask) | (value & mask), mask);
    else if (/^(EALLOW|EDIS)$/.test(text)) cpu.eallow = text === "EALLOW";
    else if (/^(EINT|DINT)$/.test(text)) cpu.intm = text === "DINT";
    else if (text.startsWith("IER")) cpu.ier = (text.includes("|") ? cpu.ier : 0) | Number(text.split(" ")[2]);
    else if (text === "ADC_cal()") chip.calibrateAdc();
  }

  /** The time that handlers take is part of it. */
  function pass(cycles) {
    const until = scheduler.now + Math.round(cycles);
    while (scheduler.now < until) {
      if (chip.interruptPending()) serve(chip.enterInterrupt());
      else scheduler.runUntil(Math.min(until, Math.max(scheduler.next, scheduler.now + 1)));
    }
  }

  function execute(script, routine) {
    for (const statement of split(script)) {
      const us = /^wait (\S+)$/.exec(statement)?.[1];
      if (!us) {
        const line = lineOf(statement, routine);
        cpu.site = line.site;
        access(line);
      }
      pass(us ? us * CYCLES_PER_US : 3);
    }
  }

  function serve(vector) {
    const handler = handlers.get(vector);
    const tell = (entered) =>
      events.cpu.handler.emit({ time: chip.seconds, vector, handler: handler.name, site: handler.site, entered });
    const script = typeof handler.body === "string" ? handler.body : handler.body(++handler.passes);
    tell(true);
    execute(script, handler.routine);
    // It stays in a handler that ends so.
    if (script.endsWith("hang")) return;
    tell(false);
    chip.leaveInterrupt();
  }

  const b = {
    ...{ chip, events, context, outline, main, watcher, place },
    ...{ inMainLoop: false, atRest: false, waits: [], stop: TIME_UP },
    /** Statements of `main`, between semicolons. `wait 5` lets 5 µs go by. */
    run(script, times = 1) {
      for (let i = 0; i < times; i++) execute(script, main);
      return b;
    },
    /** The same, once set-up is over. */
    loop(script, times = 1) {
      b.inMainLoop = true;
      return b.run(script, times);
    },
    /** `body` is a script, or gives one for each pass, counted from 1. */
    handler(vector, name, body) {
      const site = write(`interrupt void ${name}(void) {`);
      const routine = b.routine(name);
      for (const statement of split(typeof body === "string" ? body : body(1)))
        if (!statement.startsWith("wait")) lineOf(statement, routine);
      routine.end = place(write("}"));
      handlers.set(vectorNumber(vector), { name, site, placeholder: false, routine, body, passes: 0 });
      return b;
    },
    routine(name, ...calls) {
      const known = outline.routines.find((each) => each.name === name);
      return known ?? outline.routines[outline.routines.push({ name, address: 0, calls }) - 1];
    },
    /** A statement that the firmware has, and has not run. */
    unrun(statement, guards = [], routine = "main") {
      lineOf(statement, b.routine(routine), guards);
      return b;
    },
    /** A line of C, for its site. */
    line: write,
    /** Defines a variable, and gives what a condition says of it. */
    variable(name, value = 0, type = INT) {
      const address = FIRST_VARIABLE + 2 * variables.length;
      variables.push({ name, type, place: place(write(`int ${name};`)) });
      chip.write(address, value);
      return { address, path: name, type };
    },
    /** The firmware has been in a loop on these registers or variables for `us`. */
    stuck(us, subjects, { shared = false, until } = {}) {
      const targets = subjects.map((each) => (typeof each === "string" ? locate(each) : each));
      const site = write(`while (${targets.map(({ c, path }) => c ?? path).join(" + ")}) {}`);
      b.waits.push({ site, since: chip.seconds, addresses: targets.map(({ address }) => address), shared });
      if (until) outline.polls.push({ site, routine: main, guards: [], tests: [], until });
      return b.run(`wait ${us}`);
    },
    with: (state) => Object.assign(b, state),

    /** Each has `at`, the statement that it blames, and `mended`, the program with its edits, all on one line. */
    findings() {
      chip.adc.catchUp();
      const text = lines.map(({ c }) => c).join("\n");
      return watcher
        .findings(b.stop, () => text)
        .map((finding) => ({
          ...finding,
          at: lines[finding.line - 1]?.statement ?? null,
          mended: finding.edits && applyEdits(text, finding.edits).replaceAll("\n", " "),
        }));
    },
    codes: () => b.findings().map(({ code }) => code),
    /** There are no findings but for these. */
    isQuiet(...codes) {
      const found = b.findings();
      const told = found.map(({ message }) => message).join(" ");
      expect(
        found.map(({ code }) => code),
        told,
      ).toEqual(codes);
      return b;
    },
    lacks(code) {
      expect(b.codes()).not.toContain(code);
      return b;
    },
    /**
     * There is one finding of this code, and it matches `expected`. A text there need only be a part of the finding's,
     * a list is of several parts, and a part that begins with `!` must be missing. Times are within 30 ns.
     */
    finds(code, expected = {}) {
      const all = b.findings();
      const found = all.filter((each) => each.code === code);
      expect(found.length, `${code} among ${all.map((each) => each.code)}`).toBe(1);
      for (const [key, wanted] of Object.entries(expected)) {
        const actual = found[0][key];
        if (/^(message|why|fix|mended)$/.test(key) && wanted) {
          for (const part of [wanted].flat())
            if (part.startsWith("!")) expect(actual ?? "", key).not.toContain(part.slice(1));
            else expect(actual ?? "", key).toContain(part);
        } else if (/^(time|margin)$/.test(key) && wanted !== null)
          expect(Math.abs(actual - wanted), `${key} ${actual}`).toBeLessThan(30e-9);
        else expect(actual, key).toEqual(wanted);
      }
      return b;
    },
    /** And there is no other. */
    findsOnly: (code, expected) => b.isQuiet(code).finds(code, expected),
  };

  const prepare = (script) => {
    for (const statement of split(script)) {
      access(parse(statement));
      pass(3);
    }
  };
  prepare("EALLOW; WDCR = 0x68; DIVSEL = 0; PLLCR = 10");
  chip.lockPll();
  prepare("DIVSEL = 2; HISPCP = 3; PCLKCR0 = 0xFD3C; PCLKCR1 = 0xFF3F; PCLKCR3 = 0x3F00; ENPIE = 1; ADC_cal()");
  if (!cold) prepare("ADCTRL3 = 0xE0; ACQ_PS = 8");
  pass((0.01 - chip.seconds) * 150e6);
  return b.run(script);
}

/** A condition on a variable of the bench, or on a register's field. */
export function when(subject, operator, value, more = {}) {
  if (typeof subject !== "string") return { kind: "test", ...subject, operator, value, ...more };
  const { address, lsb, width = 16, c } = locate(subject);
  return { kind: "test", address, path: c, type: INT, bitField: { shift: lsb, width }, operator, value, ...more };
}

/** Seconds at this many microseconds after the bench begins. */
export const us = (micros) => 0.01 + micros * 1e-6;

/** A script without the statement that begins so. */
export const less = (script, start) =>
  split(script)
    .filter((statement) => !statement.startsWith(start))
    .join("; ");
