// Bitwise operations and shifts (SPRU430F, chapter 6).

import { REPEATS, type Row, row } from "./row.ts";
import { setAcc, setAx, TEST_64, test16 } from "./snippets.ts";

const store16 = (value: string): string => `r=${value};${test16("r")}STORE(r);`;

/** The forms that AND, OR and XOR share, with the pattern of each. */
function bitwise(name: string, sign: string, patterns: readonly string[]): Row[] {
  const [accLoc, accShifted, accHigh, axLoc, locAx, locConstant, axByte] = patterns;
  return [
    row(`${name} ACC,{loc16}`, `${accLoc} L`, setAcc(`ACC${sign}v`), REPEATS),
    row(`${name} ACC,#{const}<<#{s}`, `${accShifted} ssss C16`, ({ c, s }) => setAcc(`ACC${sign}${c << s}`)),
    row(`${name} ACC,#{const}<<#16`, `${accHigh} C16`, ({ c }) => setAcc(`ACC${sign}${c << 16}`)),
    row(`${name} {AX},{loc16}`, `${axLoc}A L`, setAx(`AX${sign}v`)),
    row(`${name} {loc16},{AX}`, `${locAx}A L`, store16(`v${sign}AX`)),
    row(`${name} {loc16},#{const}`, `${locConstant} L C16`, ({ c }) => store16(`v${sign}${c}`)),
    row(`${name}B {AX},#{const}`, `${axByte}A cccc cccc`, ({ c }) => setAx(`AX${sign}${c}`)),
  ];
}

/** Each shifts by `h`, which is not 0, and leaves the last bit out in C. */
const SHIFTS = {
  left16: `C=AX>>16-h&1;AX<<=h;`,
  right16: `C=AX>>h-1&1;AX>>=h;`,
  signed16: `r=AX<<16>>16;C=r>>h-1&1;AX=r>>h;`,
  left32: `C=ACC>>32-h&1;ACC<<=h;`,
  right32: `C=ACC>>h-1&1;ACC>>>=h;`,
  signed32: `C=ACC>>h-1&1;ACC>>=h;`,
  bySxm: `C=ACC>>h-1&1;ACC=SXM?ACC>>h:ACC>>>h;`,
  left64: `C=ACC>>32-h&1;ACC=ACC<<h|P>>>32-h;P<<=h;`,
  right64: `C=P>>h-1&1;P=P>>>h|ACC<<32-h;ACC>>>=h;`,
  signed64: `C=P>>h-1&1;P=P>>>h|ACC<<32-h;ACC>>=h;`,
} as const;

const TESTS: Readonly<Record<string, string>> = { "{AX}": test16("AX"), ACC: "N=Z=ACC;", "ACC:P": TEST_64 };

function byConstant(name: string, register: string, pattern: string, shift: string): Row {
  const traits = register === "ACC" ? REPEATS : {};
  return row(
    `${name} ${register},#{s+1}`,
    `${pattern} ssss`,
    ({ s }) => `h=${s + 1};${shift}${TESTS[register]}`,
    traits,
  );
}

function byT(name: string, register: string, pattern: string, shift: string, mask: number): Row {
  return row(`${name} ${register},T`, pattern, `C=0;for(u=T&${mask};u>0;u-=h){h=u>31?31:u;${shift}}${TESTS[register]}`);
}

export function logic(): Row[] {
  return [
    ...bitwise("AND", "&", ["$89", "$3E0", "$5608", "$C 111", "$C 000", "$18", "$9 000"]),
    ...bitwise("OR", "|", ["$AF", "$3E1", "$564A", "$C 101", "$9 100", "$1A", "$5 000"]),
    ...bitwise("XOR", "^", ["$B7", "$3E2", "$564E", "$7 000", "$F 001", "$1C", "$F 000"]),
    row("AND {AX},{loc16},#{const}", "$C 110A L C16", ({ c }) => setAx(`v&${c}`)),
    row("NOT ACC", "$FF55", setAcc("~ACC")),
    row("NOT {AX}", "$FF5 111A", setAx("~AX")),
    row("FLIP {AX}", "$567 000A", setAx("flip(AX)")),
    row("TBIT {loc16},#{s}", "$4 ssss L", ({ s }) => `TC=v>>${s}&1;`),
    row("TBIT {loc16},T", "$5625 $00 L", "TC=v>>15-(T&15)&1;"),
    row("TCLR {loc16},#{s}", "$5609 0000 ssss L", ({ s }) => `TC=v>>${s}&1;STORE(v&${~(1 << s)});`),
    row("TSET {loc16},#{s}", "$560D 0000 ssss L", ({ s }) => `TC=v>>${s}&1;STORE(v|${1 << s});`),

    byConstant("LSL", "{AX}", "$FF 100A", SHIFTS.left16),
    byConstant("LSR", "{AX}", "$FF 110A", SHIFTS.right16),
    byConstant("ASR", "{AX}", "$FF 101A", SHIFTS.signed16),
    byConstant("LSL", "ACC", "$FF3", SHIFTS.left32),
    byConstant("SFR", "ACC", "$FF4", SHIFTS.bySxm),
    byConstant("LSL64", "ACC:P", "$56A", SHIFTS.left64),
    byConstant("LSR64", "ACC:P", "$569", SHIFTS.right64),
    byConstant("ASR64", "ACC:P", "$568", SHIFTS.signed64),
    byT("LSL", "{AX}", "$FF6 011A", SHIFTS.left16, 15),
    byT("LSR", "{AX}", "$FF6 001A", SHIFTS.right16, 15),
    byT("ASR", "{AX}", "$FF6 010A", SHIFTS.signed16, 15),
    byT("LSL", "ACC", "$FF50", SHIFTS.left32, 15),
    { ...byT("SFR", "ACC", "$FF51", SHIFTS.bySxm, 15), ...REPEATS },
    byT("LSLL", "ACC", "$563B", SHIFTS.left32, 31),
    byT("LSRL", "ACC", "$5622", SHIFTS.right32, 31),
    byT("ASRL", "ACC", "$5610", SHIFTS.signed32, 31),
    byT("LSL64", "ACC:P", "$5652", SHIFTS.left64, 63),
    byT("LSR64", "ACC:P", "$565B", SHIFTS.right64, 63),
    byT("ASR64", "ACC:P", "$562C", SHIFTS.signed64, 63),
    row("ROL ACC", "$FF53", `r=ACC<<1|C;C=ACC>>>31;${setAcc("r")}`, REPEATS),
    row("ROR ACC", "$FF52", `r=ACC>>>1|C<<31;C=ACC&1;${setAcc("r")}`, REPEATS),
  ];
}
