import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { describeWith } from "../../test/testing/programs.ts";
import { decodeText } from "../core/index.ts";
import { formatPatch, rewriteFile } from "./patch.ts";

const bytes = (raw) => Buffer.from(raw, "latin1");
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
// 设置采样 in GBK, and 表示の設定 in Shift-JIS, whose first character ends in the byte of a backslash.
const [GBK, SJIS] = ["\xc9\xe8\xd6\xc3\xb2\xc9\xd1\xf9", "\x95\x5c\x8e\xa6\x82\xcc\x90\xdd\x92\xe8"];

/** Each file, and what it should be once its 1 is a 3 and a line is added. */
const FILES = [
  ["CRLF", bytes("a;\r\nx = 1;\r\nb;\r\n"), bytes("a;\r\nx = 3;\r\ny;\r\nb;\r\n")],
  ["no last line end", bytes("a;\r\nx = 1;"), bytes("a;\r\nx = 3;\r\ny;")],
  ["mixed line ends", bytes("a;\nx = 1;\r\nb;\n"), bytes("a;\nx = 3;\r\ny;\r\nb;\n")],
  [
    "GBK",
    bytes(`// ${GBK}\r\n/* ${GBK} */ x = 1; //${GBK}\r\n`),
    bytes(`// ${GBK}\r\n/* ${GBK} */ x = 3; //${GBK}\r\ny;\r\n`),
  ],
  ["Shift-JIS", bytes(`x = 1; // ${SJIS}\n`), bytes(`x = 3; // ${SJIS}\ny;\n`)],
  ["Windows-1252", bytes("x = 1; // 5 \xb5s\n"), bytes("x = 3; // 5 \xb5s\ny;\n")],
  ["UTF-8 with a mark", Buffer.from("\ufeffx = 1; // µs\n"), Buffer.from("\ufeffx = 3; // µs\ny;\n")],
  ["UTF-16", utf16("a;\r\nx = 1; // µs\r\n"), utf16("a;\r\nx = 3; // µs\r\ny;\r\n")],
];
const mended = (before) => decodeText(before).replace(/x = 1(.*)/, "x = 3$1\ny;");

it.each(FILES)("rewrites a file with %s in its own bytes", (_, before, after) => {
  expect(Buffer.from(rewriteFile(before, mended(before)))).toEqual(after);
});

it("writes nothing for a file that has not changed", () => {
  expect(formatPatch([{ path: "a.c", before: "a;\r\n", after: "a;\n" }])).toHaveLength(0);
});

for (const [program, ...args] of [
  ["git", "apply", "fix.diff"],
  ["patch", "-p1", "--binary", "-i", "fix.diff"],
])
  describeWith(program, program, program, () => {
    it("applies the patch", () => {
      const cwd = mkdtempSync(join(tmpdir(), "adc2833x-"));
      mkdirSync(join(cwd, "源 码"));
      const files = FILES.map(([, before], i) => ({ path: `源 码/${i}.c`, before, after: mended(before) }));
      for (const { path, before } of files) writeFileSync(join(cwd, path), before);
      writeFileSync(join(cwd, "fix.diff"), formatPatch(files));
      expect(spawnSync(program, args, { cwd }).status).toBe(0);
      expect(files.map(({ path }) => readFileSync(join(cwd, path)))).toEqual(FILES.map(([, , after]) => after));
    });
  });
