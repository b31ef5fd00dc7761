import { describe, expect, it } from "vitest";
import { applyChanges, applyEdits, editsBetween } from "./edits.ts";
import { readingsOf } from "./intent.ts";

const changed = (text, line, action, code, naming) =>
  applyChanges(text, [{ place: { file: "a.c", line, column: 1 }, action, code, naming }]);

describe("a change keeps the file's layout", () => {
  it.each([
    ["a line of its own, tabs kept", "{\n\ta();\n}", 2, "before", undefined, "{\n\tx;\n\ta();\n}"],
    ["after a trailing comment", "{\n  a(); // b;\n}", 2, "after", undefined, "{\n  a(); // b;\n  x;\n}"],
    ["among several statements", "a(); b(); c();", 1, "after", /b/, "a(); b(); x; c();"],
    ["before the named one", "a(); b(); c();", 1, "before", /b/, "a(); x; b(); c();"],
    ["with no name, before the first", "a(); b();", 1, "before", /z/, "x;\na(); b();"],
    ["with no name, after the last", "a(); b();", 1, "after", /z/, "a(); b();\nx;"],
    ["braces for a bare body", "if (f(1)) a(); else b();", 1, "after", /a/, "if (f(1)) { a(); x; } else b();"],
    ["a bare body on the next line", "for (;;)\n  a();", 2, "before", /a/, "for (;;)\n  { x; a(); }"],
    ["an else", "if (c) a();\nelse b();", 2, "replace", /b/, "if (c) a();\nelse { x; }"],
    [
      "before the loop whose condition is named",
      " while (r) {\n a();\n }",
      1,
      "before",
      /\(r\)/,
      " x;\n while (r) {\n a();\n }",
    ],
    ["after such a loop", " while (r) {\n a();\n }\nb();", 1, "after", /\(r\)/, " while (r) {\n a();\n }\n x;\nb();"],
    ["after a case label", "case 1: a();", 1, "before", /a\(/, "case 1: x; a();"],
    ["a statement over several lines", "  a(1,\n    2);\nb();", 2, "after", undefined, "  a(1,\n    2);\n  x;\nb();"],
    ["not in a string or a comment", 'a("b;"); /* b; */ b;', 1, "replace", /b/, 'a("b;"); /* b; */ x;'],
    ["past an initialiser", "int t[] = {1, 2}; a();", 1, "after", /t\[/, "int t[] = {1, 2}; x; a();"],
    ["at a function's end", "f() {\n\ta();\n}", 3, "end", undefined, "f() {\n\ta();\n\tx;\n}"],
    [
      "ahead of its last return",
      "f() {\n  a();\n  return;\n}",
      4,
      "end",
      undefined,
      "f() {\n  a();\n  x;\n  return;\n}",
    ],
    [
      "after a return that is only one branch",
      "f() {\n  if (c) return;\n}",
      3,
      "end",
      undefined,
      "f() {\n  if (c) return;\n  x;\n}",
    ],
    ["in a function on one line", "f() { a(); }", 1, "end", undefined, "f() { a(); x; }"],
  ])("%s", (_, text, line, action, naming, expected) =>
    expect(changed(text, line, action, "x;", naming)).toBe(expected),
  );

  it("replaces only the value", () => {
    expect(changed("if (a == 1) r.F  =  A + 1; // why", 1, "value", "3", /F/)).toBe("if (a == 1) r.F  =  3; // why");
  });

  it("deletes a line that held nothing else, and leaves a body", () => {
    expect(changed("a();\n  b(); // starts\nc();", 2, "replace", "", /b/)).toBe("a();\nc();");
    expect(changed("while (1) b();", 1, "replace", "", /b/)).toBe("while (1) {}");
  });

  it("is refused where it cannot be placed", () => {
    expect(changed("START();", 1, "replace", "", /SOC/)).toBeUndefined();
    expect(changed("r.F |= 1;", 1, "value", "3", /F/)).toBeUndefined();
    expect(changed("if (a) b();\nelse if (r) c();", 2, "before", "x;", /\(r\)/)).toBeUndefined();
    expect(changed("a();", 1, "text", "x", /z/)).toBeUndefined();
  });
});

it("gives edits in the lines of the first text, which lead to the second", () => {
  const [before, after] = ["a\nb\nc\nd\ne", "x\na\nB\nc\ne"];
  const edits = editsBetween("f", before, after);
  expect(edits.map(({ line, remove, insert }) => [line, remove, insert])).toEqual([
    [1, 0, ["x"]],
    [2, 1, ["B"]],
    [4, 1, []],
  ]);
  expect(applyEdits(before, edits)).toBe(after);
});

// The codes are those of SPRUG04A, Table 23, and SPRU812A, Tables 2-1 and 2-3.
it.each([
  ["HSPCLKDIV", 7, 3, 14, undefined, 7],
  ["HSPCLKDIV", 7, 3, 10, "10", 5],
  ["CLKDIV", 10, 3, 128, "128", 7],
  ["CLKDIV", 10, 3, 101, "101", 5],
  ["CPS", 7, 1, 2, "2", 1],
  ["TZA", 0, 2, 8, "010", 2],
  ["SOCAPRD", 8, 2, 0x11, "0x11", 3],
  ["ACQ_PS", 8, 4, 16, "16", 15],
  ["ACQ_PS", 8, 4, 0x0600, "0x0600", 6],
  ["CONV05", 4, 4, 0x12, "0x12", 12],
  ["MAX_CONV2", 4, 3, 8, undefined, 7],
  ["TZA", 0, 2, 30, "30", undefined],
  ["ACQ_PS", 8, 4, 23, "23", undefined],
])("reads %s (bit %i, %i wide) = %i, spelt %s, as %s", (name, lsb, width, value, literal, meant) => {
  expect(readingsOf(name, { lsb, width, signed: false }, value, literal)[0]?.value).toBe(meant);
});
