// The short statements that the bench takes, as C and as accesses to registers.

import { FRAMES } from "../../registers/index.ts";

/** A name that is not given its frame is looked for in these, in this order. */
const USUAL = "Adc SysCtrl PieCtrl EPwm1 Dma.CH1 CpuTimer0 GpioData GpioInt XIntrupt".split(" ");

const parsed = new Map();

function blockOf(frame) {
  const [name, channel] = frame.split(".");
  const { base, block } = FRAMES[`${name}Regs`];
  const part = channel && block.members[channel];
  return {
    path: `${name}Regs${part ? `.${channel}` : ""}`,
    base: base + (part?.offset ?? 0),
    ...(part?.block ?? block),
  };
}

/** `SOC_SEQ1`, `ADCTRL2`, `ETCLR.INT`, `EPwm2.SOCAEN` or `Dma.CH2.RUN`. The address and mask are of one word. */
export function locate(name) {
  const [, frame, first, second] = /^(?:(Dma\.CH\d|[A-Z][A-Z\d]*[a-z]\w*)\.)?(\w+)(?:\.(\w+))?$/.exec(name);
  for (const { path, base, members } of (frame ? [frame] : USUAL).map(blockOf)) {
    for (const [key, { offset, fields = {}, views, words }] of Object.entries(members)) {
      const half = key === first && views?.half?.fields[key];
      const field = half || (second ? key === first && fields[second] : !members[first] && fields[first]);
      if (field) {
        const word = field.lsb >> 4;
        const lsb = field.lsb % 16;
        return {
          c: `${path}.${key}.${half ? "half" : "bit"}.${second ?? first}`,
          ...{ address: base + offset + word, mask: (2 ** field.width - 1) << lsb, lsb, width: field.width },
        };
      }
      if (key === first && !second) {
        const c = `${path}.${key}${Object.keys(fields).length > 0 ? ".all" : ""}`;
        return { c, address: base + offset, mask: 0xffff, lsb: 0, words };
      }
    }
  }
  throw new Error(`no register or field ${name}`);
}

/** `NAME = 3`, `NAME |= 3`, `read 3` for a result, or `look NAME`. Anything else is C that touches no register. */
export function parse(statement) {
  if (!parsed.has(statement)) parsed.set(statement, read(statement));
  return parsed.get(statement);
}

function read(statement) {
  const [, text, comment = ""] = /^(.*?)( \/\/.*)?$/.exec(statement);
  const [, verb, what] = /^(read|look) (\S+)$/.exec(text) ?? [];
  if (verb) {
    const target = verb === "look" ? locate(what) : locate(`ADCRESULT${what}`);
    return { ...target, kind: "read", c: `v = ${target.c};${comment}` };
  }
  const [, name, operator, value] = /^([A-Z][\w.]*) (\|?=) (\S+)$/.exec(text) ?? [];
  if (!name || name === "IER") return { text, c: `${text};${comment}` };
  const target = locate(name);
  const c = `${target.c} ${operator} ${value};${comment}`;
  return { ...target, kind: "write", operator, value: Number(value) * 2 ** target.lsb, c };
}
