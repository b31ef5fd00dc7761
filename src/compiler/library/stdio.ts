// <stdio.h>. All output goes to the report, that to a file too. There is no input.

import type { Host } from "../runtime/native.ts";
import { readString, writeString } from "./c-strings.ts";
import { define, type FloatScalar, type LibraryFunction } from "./define.ts";
import { format } from "./printf.ts";
import { scanString } from "./scanf.ts";

const FORMAT_CYCLES = 300;
/** A `FILE *` beside those of the standard streams. */
const WRITTEN_FILE = 8;
const PUT_CYCLES = 40;
const CYCLES_PER_CHAR = 50;

function print(host: Host, text: string): number {
  host.print(text);
  host.spend(text.length * CYCLES_PER_CHAR);
  return text.length;
}

function printChar(host: Host, char: number): number {
  print(host, String.fromCharCode(char));
  return char;
}

/** On a board the debugger opens the file on the PC. */
function open(host: Host, _path: number, mode: number): number {
  const writes = /^[wa]/.test(readString(host, mode));
  const outcome = writes ? "What is written to it goes to the report's output." : "Opening one to read it fails.";
  host.note("ignored", "fopen()", `The simulator gives firmware no files. ${outcome}`);
  return writes ? WRITTEN_FILE : 0;
}

/** Each of these has a twin, named with a `v`, that takes a va_list. Both get the address of the arguments. */
function formatting(double: FloatScalar, v: "" | "v", rest: "..." | "va_list"): LibraryFunction[] {
  const toMemory = (host: Host, to: number, size: number, template: number, list: number): number => {
    const text = format(host, double, template, list);
    if (size > 0) writeString(host, to, text.slice(0, size - 1));
    host.spend(text.length * CYCLES_PER_CHAR);
    return text.length;
  };
  const cycles = FORMAT_CYCLES;
  return [
    define(`int ${v}printf(const char *, ${rest})`, cycles, (host, template, list) =>
      print(host, format(host, double, template, list)),
    ),
    define(`int ${v}fprintf(FILE *, const char *, ${rest})`, cycles, (host, _, template, list) =>
      print(host, format(host, double, template, list)),
    ),
    define(`int ${v}sprintf(char *, const char *, ${rest})`, cycles, (host, to, template, list) =>
      toMemory(host, to, Number.POSITIVE_INFINITY, template, list),
    ),
    define(`int ${v}snprintf(char *, size_t, const char *, ${rest})`, cycles, toMemory),
    define(`int ${v}sscanf(const char *, const char *, ${rest})`, 4 * cycles, (host, input, template, list) =>
      scanString(host, double, input, template, list),
    ),
  ];
}

export function stdioFunctions(double: FloatScalar): LibraryFunction[] {
  return [
    ...formatting(double, "", "..."),
    ...formatting(double, "v", "va_list"),
    define("int puts(const char *)", PUT_CYCLES, (host, text) => print(host, `${readString(host, text)}\n`)),
    define("int fputs(const char *, FILE *)", PUT_CYCLES, (host, text) => print(host, readString(host, text))),
    define("int putchar(int)", PUT_CYCLES, printChar),
    define("int putc(int, FILE *)", PUT_CYCLES, printChar),
    define("int fputc(int, FILE *)", PUT_CYCLES, printChar),
    define("size_t fwrite(const void *, size_t, size_t, FILE *)", PUT_CYCLES, (host, from, size, count) => {
      for (let i = 0; i < size * count; i++) printChar(host, host.load("u16", from + i));
      return size && count;
    }),
    define("FILE *fopen(const char *, const char *)", FORMAT_CYCLES, open),
    define("int fclose(FILE *)", PUT_CYCLES, () => 0),
    // Output is never buffered, so these have nothing to do.
    define("int fflush(FILE *)", PUT_CYCLES, () => 0),
    define("void setbuf(FILE *, char *)", PUT_CYCLES, () => 0),
    define("int setvbuf(FILE *, char *, int, size_t)", PUT_CYCLES, () => 0),
  ];
}
