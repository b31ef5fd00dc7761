// What a scenario can expect of the SCIs, the SPI, the eCAPs and the eQEPs.

import { formatHex, InputError } from "../core/index.ts";
import { quotedBytes, type Report } from "../report/index.ts";
import { parseEqep, parseSciPort, serialBytes } from "../settings/index.ts";
import type { Measure } from "./bounds.ts";
import { type Add, type Test, within } from "./checks.ts";
import type { Bound, Expectations } from "./schema.ts";

/** `find` checks the module's name, and gives what picks it from a report. */
function addBounds<Key extends string>(
  add: Add,
  path: readonly string[],
  subject: string,
  wanted: Partial<Record<NoInfer<Key>, Bound>>,
  measures: Record<Key, Measure>,
  find: () => (report: Report) => readonly Record<NoInfer<Key>, number | null>[],
): void {
  for (const key of Object.keys(measures) as Key[]) {
    add<Bound>([...path, key], `${subject} ${key}`, wanted[key], (bound: Bound) => {
      const pick = find();
      return within(measures[key], (report) => pick(report).map((each) => each[key]))(bound);
    });
  }
}

function addSerial(add: Add, { serial = {} }: Expectations): void {
  for (const [name, wanted] of Object.entries(serial)) {
    const subject = `SCI-${name.slice(-1).toUpperCase()}`;
    const find = (): ((report: Report) => Report["serial"]) => {
      const port = parseSciPort(name);
      return (report) => report.serial.filter((each) => each.port === port);
    };
    const text =
      (whole: boolean) =>
      (given: string): Test => {
        const pick = find();
        const bytes = Array.from(serialBytes(given), (byte) => String.fromCharCode(byte)).join("");
        return {
          expected: `${whole ? "" : "contains "}${quotedBytes(bytes)}`,
          check(report) {
            const sent = pick(report)[0]?.sent ?? "";
            const passed = whole ? sent === bytes : sent.includes(bytes);
            // The start of a long text may be right, so show where it goes wrong.
            const same = passed || !whole ? 0 : Array.from(`${sent}\u0100`).findIndex((byte, i) => byte !== bytes[i]);
            const actual = same > 20 ? `${quotedBytes(sent.slice(same))} from byte ${same}` : quotedBytes(sent);
            return { actual: passed ? quotedBytes(bytes) : actual, passed };
          },
        };
      };
    add(["serial", name, "sent"], `${subject} sent`, wanted.sent, text(true));
    add(["serial", name, "contains"], `${subject} sent`, wanted.contains, text(false));
    addBounds(add, ["serial", name], subject, wanted, { baud: "", received: "", lost: "" }, find);
  }
}

function addSpi(add: Add, { spi = {} }: Expectations): void {
  const listed = (words: readonly number[]): string => words.map((word) => formatHex(word)).join(", ") || "nothing";
  addBounds(add, ["spi"], "SPI", spi, { rate: "Hz", words: "" }, () => (report) => report.spi);
  for (const key of ["sent", "received"] as const) {
    add(["spi", key], `SPI ${key}`, spi[key], (words) => ({
      expected: `starts ${listed(words)}`,
      check(report) {
        const actual = listed(report.spi[0]?.[key].slice(0, words.length) ?? []);
        return { actual, passed: actual === listed(words) };
      },
    }));
  }
}

function parseEcap(name: string): number {
  const [, digit] = /^(?:ecap)?([1-6])$/i.exec(name) ?? [];
  if (!digit) throw new InputError(`there is no eCAP "${name}": they are 1 to 6`);
  return Number(digit);
}

export function addPorts(add: Add, expect: Expectations): void {
  addSerial(add, expect);
  addSpi(add, expect);
  for (const [name, wanted] of Object.entries(expect.ecap ?? {})) {
    const measures = { events: "", frequency: "Hz", duty: "%", CAP1: "", CAP2: "", CAP3: "", CAP4: "" } as const;
    addBounds(add, ["ecap", name], `eCAP${name.replace(/^ecap/i, "")}`, wanted, measures, () => {
      const module = parseEcap(name);
      return ({ ecap }) =>
        ecap
          .filter((each) => each.module === module)
          .map(({ registers: [CAP1, CAP2, CAP3, CAP4], ...rest }) => ({ ...rest, CAP1, CAP2, CAP3, CAP4 }));
    });
  }
  for (const [name, wanted] of Object.entries(expect.eqep ?? {})) {
    const measures = { position: "", moved: "", indexes: "" } as const;
    addBounds(add, ["eqep", name], `eQEP${name.replace(/^e?qep/i, "")}`, wanted, measures, () => {
      const module = parseEqep(name);
      return ({ eqep }) => eqep.filter((each) => each.module === module);
    });
  }
}
