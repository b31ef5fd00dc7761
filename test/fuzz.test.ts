// Each parser of ours gets mutated inputs. Each must give a result or an InputError. RUNS sets how many.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { parseQuantity } from "../src/core/quantity.ts";
import { readPasted } from "../src/decode/values.ts";
import { BuildCache, InputError, simulate } from "../src/index.ts";
import { readScenario } from "../src/scenario/index.ts";
import { parseSignal } from "../src/signals/parse.ts";
import { readRecording } from "../src/signals/recordings/index.ts";
import { ROOT } from "./testing/command.ts";

const PIECES = [
  ..."(){}[]<>\"'`\\/*#,;:=.+-&|?@$%!~\n\t\0é\u2028",
  ..."0 -1 65536 1e999 0x 99999999999999999999 ## ... /* */ __proto__ constructor ${ <!-- ../".split(" "),
  ..."struct union void long float static extern const typedef sizeof goto case return interrupt".split(" "),
];

const edit = fc.tuple(fc.nat(4), fc.nat(), fc.nat(), fc.constantFrom(...PIECES));

/** Deletes, repeats, swaps, inserts or cuts off, a word or a sign at a time. */
function mutate(text, edits) {
  const parts = text.match(/\w+|[\s\S]/g);
  for (const [kind, a, b, piece] of edits) {
    const [i, j] = [a % (parts.length || 1), b % (parts.length || 1)];
    if (kind === 0) parts.splice(i, 1 + (b % 3));
    else if (kind === 1) parts.splice(i, 0, ...parts.slice(j, j + 4));
    else if (kind === 2) parts[i] = parts[j];
    else if (kind === 3) parts.splice(i, b % 2, ` ${piece} `);
    else if (b % 4 === 0) parts.length = i;
    else parts[i] = piece;
  }
  return parts.join("");
}

const C = `#include <stdio.h>
#include <stdarg.h>
#define TWICE(x, ...) ((x) + x ## 1 __VA_ARGS__)
#if defined(TWICE) && 3 > 2
typedef struct node { unsigned a:3, b:9; union { long l; float f; } u; struct node *next; } Node;
#endif
enum mode { OFF, ON = 4 };
#pragma DATA_SECTION(table, "DMARAML4")
static const int table[2][3] = { { 1, 2 }, [1] = { 3 } };
Node first = { .u = { 7 }, &first }; int n, n1; long long wide = 1LL << 40;
static int sum(int count, ...) { va_list v; int s = 0; va_start(v, count); while (count--) s += va_arg(v, int); return s; }
Node copy(Node x) { x.b++; return x; }
int (*call)(int, ...) = sum;
void main(void) {
  char text[8] = "a\\n"; Node local = copy(first), *p = &local; int i;
  for (i = 0; i < sizeof table; i++) switch (i % 3) { case OFF: continue; case 1: n ^= table[1][0]; default: break; }
  again: do { p->u.f = (float)TWICE(n) / 2.5f; wide >>= p->a ? 1 : 2; } while (!p->next);
  if (call(2, 1, 'x') < 0) goto again; else printf("%d %s %f", n, text, p->u.f);
  asm(" NOP");
}`;

const CPROJECT = `<?xml version="1.0"?><cproject><storageModule moduleId="org.eclipse.cdt.core.settings"><cconfiguration id="a">
<storageModule moduleId="cdtBuildSystem"><configuration name="Debug"><folderInfo><toolChain><tool>
<option superClass="c.compilerID.DEFINE" valueType="definedSymbols"><listOptionValue value="N=&quot;1&quot;"/></option>
<option superClass="c.compilerID.INCLUDE_PATH" valueType="includePath"><listOptionValue value="\${ROOT}/inc"/></option>
<option superClass="c.linkerID.STACK_SIZE" value="0x300"/></tool></toolChain></folderInfo>
<sourceEntries><entry excluding="old.c|b" kind="sourcePath" name=""/></sourceEntries>
</configuration></storageModule></cconfiguration></storageModule></cproject>`;
const LINKS = `<projectDescription><name>p</name><linkedResources><link><name>x.c</name><type>1</type>
<locationURI>ROOT/x.c</locationURI></link></linkedResources><variableList><variable><name>ROOT</name>
<value>$%7BPARENT-1-PROJECT_LOC%7D/lib</value></variable></variableList></projectDescription>`;
const PJT = `[Project Settings]\nProjectType=Executable\nConfig="Debug"\n[Source Files]\nSource="main.c"\nSource="..\\lib\\x.c"
["Compiler" Settings: "Debug"]\nOptions=-g -i"$(Proj_dir)\\inc" -d"N=1"\n["Linker" Settings: "Debug"]\nOptions=-stack0x200`;
const CMD = `MEMORY { PAGE 0: FLASH : origin = 0x300000, length = 0x8000 PAGE 1: RAML4 : o = 0xC000, l = 0x1000 /* DMA */ }
SECTIONS { .text : > FLASH, PAGE = 0 .ebss : >> RAML4 | FLASH, PAGE = 1 .stack : { *(.stack) } > RAML4
ramfuncs : LOAD = FLASH, RUN = RAML4, LOAD_START(_Start), PAGE = 0 }`;

const cache = new BuildCache();
const brief = { cache, wait: 2e-5, duration: 2e-5 };
const MAIN = "int n; void main(void) { n++; }";
const project = (name, others) => (text) =>
  simulate({
    ...brief,
    sources: ["p"],
    files: { "p/main.c": MAIN, "lib/x.c": "int x;", ...others, [`p/${name}`]: text },
  });
function finite(values) {
  expect(values.every(Number.isFinite)).toBe(true);
}
const binary = (bytes) => Buffer.from(bytes).toString("latin1");
const bytesOf = (text) => new Uint8Array(Buffer.from(text, "latin1"));
const WAV = `RIFF${"\x2c\0\0\0"}WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x80\x3e\0\0\x02\0\x10\0data\x08\0\0\0a1.b2.c3`;

it.each([
  ["C", C, (text) => simulate({ ...brief, wait: 2e-4, files: { "main.c": text } })],
  [
    "a snippet",
    "int i;\nfor (i = 0; i < 3; i++) AdcRegs.ADCTRL1.bit.ACQ_PS = i;",
    (text) => simulate({ ...brief, files: { "main.c": text } }),
  ],
  [".cproject", CPROJECT, project(".cproject", { "p/.project": LINKS })],
  [".project", LINKS, project(".project", { "p/.cproject": CPROJECT })],
  [".pjt", PJT, project("p.pjt")],
  ["a linker file", CMD, project("link.cmd")],
  [
    "a zip",
    binary(zipSync({ "p/main.c": bytesOf(MAIN) }, { mtime: 1e12 })),
    (text) => simulate({ ...brief, sources: ["p.zip"], files: { "p.zip": bytesOf(text) } }),
  ],
  ["a signal", "1.5V + sine(50Hz, 1V, 0V, -120deg) + ramp(0, 1, 2ms) + step(0,1,1ms) + noise(1mV)", parseSignal],
  ["a quantity", "-4.7e-3 kHz", (text) => finite([parseQuantity(text, "Hz")])],
  [
    "a table",
    'X,CH1,Start,Increment,\nSequence,Volt,-1e-3,5e-4\n0,1.5,\n1,"2",\n2,2.5,',
    (text) => finite(readRecording("a.csv", text).values),
  ],
  ["a WAV file", WAV, (text) => finite(readRecording("a.wav", bytesOf(text)).times)],
  [
    "a scenario",
    readFileSync(join(ROOT, "examples/motor-control.yaml"), "utf8"),
    (text) => readScenario(text, "s.yaml"),
  ],
  [
    "pasted registers",
    "ADCTRL1\t0x0F10\tADC\nAdcRegs.ADCTRL3.all = 226, HISPCP: 3",
    (text) => readPasted(text, "input"),
  ],
])(
  "%s",
  (_, sample, parse) => {
    expect(() => parse(sample)).not.toThrow();
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const text = mutate(sample, edits);
      try {
        parse(text);
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(`${error.stack}\non ${JSON.stringify(text)}`);
      }
    });
    fc.assert(property, {
      seed: 28335,
      numRuns: Number(process.env.RUNS ?? 50),
      unbiased: true,
      includeErrorInReport: true,
    });
  },
  600_000,
);
