// Which files an output may replace. `run --csv *.c` is an easy slip, and must not cost a source.

import { closeSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { decodeText, InputError } from "../core/index.ts";

export interface OutputKind {
  /** A file with such a name was meant to be this output, unless it holds a recording. */
  readonly extension?: RegExp;
  /** For an output with no fixed beginning: whether a file that starts with this text is an earlier one. */
  isEarlier?(start: string): boolean;
}

export interface Permission {
  readonly force?: boolean;
  /** The files that the command reads. */
  readonly inputs?: readonly string[];
}

export const OUTPUTS = {
  csv: { extension: /\.csv$/i },
  vcd: { extension: /\.vcd$/i },
  html: { extension: /\.html?$/i },
  junit: { extension: /\.xml$/i },
  patch: {
    extension: /\.(diff|patch)$/i,
    isEarlier: (start) => /^(diff --git .*\n)?--- a\/.*\n\+\+\+ b\//.test(start),
  },
} satisfies Record<string, OutputKind>;

/** A recording may begin with `time_s` too, so a trace is known by its other columns. */
export function traceOutput(columns: readonly string[]): OutputKind {
  const isEarlier = (start: string): boolean => {
    const header = /^time_s,(.*)\n/.exec(start)?.[1].replaceAll('"', "") ?? "";
    const isShared = columns.some((column) => column !== "time_s" && `,${header},`.includes(`,${column},`));
    return isShared || /^([a-z]+\([^()]+\)(,|$))+$/.test(header);
  };
  return { ...OUTPUTS.csv, isEarlier };
}

/** How our exports begin. */
const SIGNATURES: readonly RegExp[] = [
  /^trigger_s,sampled_s,stored_s,sequencer,/,
  /^\$version adc2833x /,
  /^<!doctype html>[\s\S]{0,1000}<title>adc2833x report</,
  /^<\?xml .*\n<testsuites name="adc2833x"/,
];

/** By name, to say what would be lost. */
const KEPT: readonly (readonly [RegExp, string])[] = [
  [/\.(c|cc|cpp|cxx|asm|s|cla)$/i, "a source file"],
  [/\.(h|hpp|inc)$/i, "a header"],
  [/\.(c?project|ccsproject|pjt|projectspec|cmd|ccxml|gel|zip|out|lib)$/i, "part of a project"],
  [/\.ya?ml$/i, "a scenario"],
  [/\.(cir|net|sp|spice|asc)$/i, "a netlist"],
  [/\.(wav|raw|dat)$/i, "a recording"],
];
const TABLE = /\.(csv|tsv|txt|vcd)$/i;
const LOOKED_AT = 1 << 16;

function startOf(path: string): string {
  const descriptor = openSync(path, "r");
  try {
    const bytes = new Uint8Array(LOOKED_AT);
    return decodeText(bytes.subarray(0, readSync(descriptor, bytes)));
  } finally {
    closeSync(descriptor);
  }
}

function isSameFile(a: string, b: string): boolean {
  try {
    const [one, other] = [statSync(a, { bigint: true }), statSync(b, { bigint: true })];
    // Some network drives number no file.
    return one.ino === 0n ? realpathSync(a) === realpathSync(b) : one.ino === other.ino && one.dev === other.dev;
  } catch {
    return false;
  }
}

/** What the file is, if it must be kept. */
function worthOf(path: string, { extension, isEarlier }: OutputKind, inputs: readonly string[]): string | undefined {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  if (inputs.some((input) => isSameFile(input, path))) return "an input of the command";
  const [name, start] = [realpathSync(path), startOf(path)];
  if (start.trim() === "" || isEarlier?.(start) || SIGNATURES.some((sign) => sign.test(start))) return undefined;
  if (TABLE.test(name) && /\d.*\n[\s\S]*\d|\d\s*[,;\t]\s*-?\d|\0/.test(start)) return "a recording or other data";
  if (extension?.test(name)) return undefined;
  return KEPT.find(([pattern]) => pattern.test(name))?.[1] ?? "not an earlier output of adc2833x";
}

/** Throws if writing this output would destroy something that we did not make. */
export function guardOutput(path: string, kind: OutputKind, { force, inputs = [] }: Permission): void {
  let worth: string | undefined;
  try {
    worth = force ? undefined : worthOf(path, kind, inputs);
  } catch (error) {
    // Whatever else hides the file also stops the writing, which then says why.
    worth = (error as NodeJS.ErrnoException).syscall === "open" ? "a file that cannot be read" : undefined;
  }
  if (worth)
    throw new InputError(`this is ${worth}, so it is not overwritten: name another file, or add --force`, path);
}
