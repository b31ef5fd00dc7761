// The loc16 and loc32 addressing modes (SPRU430F, chapter 5).

import { growStack, late, need, read, test16, type Width, write } from "./snippets.ts";

/** What a loc field names. A byte is half of a word, which an index counts in halves. */
export type Size = Width | "byte";

export const AT_AH = 0xa8;
export const AT_AL = 0xa9;
export const AT_SP = 0xad;
const FIRST_REGISTER = 0xa0;

const AUXILIARY = [0, 1, 2, 3, 4, 5, 6, 7];
const REGISTERS: Readonly<Record<Width, readonly (string | undefined)[]>> = {
  16: [...AUXILIARY.map((n) => `AR${n}`), "AH", "AL", "PH", "PL", "T", "SP"],
  32: [...AUXILIARY.map((n) => `XAR${n}`), undefined, "ACC", undefined, "P", "XT", undefined],
};

/** The modes that go by ARP, and what each does to XAR(ARP) afterwards. `size` is the operand's words. */
export const BY_ARP: Readonly<Record<number, readonly [text: string, step: (size: number) => string]>> = {
  184: ["*", () => ""],
  185: ["*++", (size) => `XARP+=${size};`],
  186: ["*--", (size) => `XARP-=${size};`],
  187: ["*0++", () => "XARP+=AR0;"],
  188: ["*0--", () => "XARP-=AR0;"],
  174: ["*BR0++", () => "XARP=XARP&~0xffff|flip(flip(XARP)+flip(AR0));"],
  175: ["*BR0--", () => "XARP=XARP&~0xffff|flip(flip(XARP)-flip(AR0));"],
};

/** With AMODE = 1, which TI's FFTs and filters use, some codes mean something else. Those have this added. */
const IN_AMODE = 0x100;
const CIRCULAR = 0xbf;
/** The modes of 0xC0 to 0xEF with AMODE = 1, in eights by the ARP that they leave. */
const THEN_ARP = [0xb9, 0xba, 0xbb, 0xbc, 0xae, 0xaf];

export const withAmode = (code: number): number => (code < 0x80 || code >= CIRCULAR ? code + IN_AMODE : code);

function amodeText(code: number): string | undefined {
  if (code < 0x80) return `@@${code}`;
  const mode = BY_ARP[THEN_ARP[(code >> 3) & 7]];
  return code === CIRCULAR ? "*+XAR6[AR1%++]" : mode && `${mode[0]},ARP${code & 7}`;
}

function amodeAddress(code: number, words: number): string {
  if (code < 0x80) return `${need("DP")}a=DP>>1<<7|${code};`;
  if (code === CIRCULAR) return `${need(1)}${need(6)}ARP=6;a=XAR6+AR1|0;AR1=AR1===AR1H?0:AR1+${words};`;
  return `if(READYP>t)t=READYP;a=XARP;${BY_ARP[THEN_ARP[(code >> 3) & 7]][1](words)}ARP=${code & 7};`;
}

export const isDirect = (code: number): boolean => code < 0x40;
export const isRegister = (code: number): boolean => code >= FIRST_REGISTER && code <= AT_SP;
const widthOf = (size: Size): Width => (size === 32 ? 32 : 16);
const registerOf = (code: number, size: Size): string | undefined => REGISTERS[widthOf(size)][code - FIRST_REGISTER];

/** Undefined for a register that has no such size. */
export function locText(code: number, size: Size): string | undefined {
  const n = code & 7;
  if (code >= IN_AMODE) return amodeText(code - IN_AMODE);
  if (isDirect(code)) return `@${code}`;
  if (code < 0x80) return `*-SP[${code & 63}]`;
  if (code >= 0xc0) return `*+XAR${n}[${(code >> 3) & 7}]`;
  if (code < FIRST_REGISTER) return [`*XAR${n}++`, `*--XAR${n}`, `*+XAR${n}[AR0]`, `*+XAR${n}[AR1]`][(code >> 3) & 3];
  if (isRegister(code)) return registerOf(code, size) && `@${registerOf(code, size)}`;
  return BY_ARP[code]?.[0] ?? { 189: "*SP++", 190: "*--SP", 191: "*AR6%++" }[code] ?? `*,ARP${n}`;
}

function indexed(n: number, index: string, size: Size): string {
  const address = size === "byte" ? `h=(${index}&1)<<3;a=XAR${n}+(${index}>>1)|0;` : `a=XAR${n}+${index}|0;`;
  return `${need(n)}ARP=${n};${address}`;
}

/** Leaves the address in `a`, and steps the pointer. For a byte, `h` is its lowest bit. */
export function locAddress(code: number, size: Size): string {
  const n = code & 7;
  const words = widthOf(size) / 16;
  if (code >= IN_AMODE) return (size === "byte" ? "h=0;" : "") + amodeAddress(code - IN_AMODE, words);
  if (code >= 0xc0) return indexed(n, `${(code >> 3) & 7}`, size);
  if (code >= 0x90 && code < FIRST_REGISTER) return need((code >> 3) & 1) + indexed(n, `AR${(code >> 3) & 1}`, size);
  const start = size === "byte" ? "h=0;" : "";
  if (isRegister(code)) return start;
  if (isDirect(code)) return `${start}${need("DP")}a=DP<<6|${code};`;
  if (code < 0x80) return `${start}${need("SP")}a=SP-${code & 63}&0xffff;`;
  if (code < 0x88) return `${start}${need(n)}ARP=${n};a=XAR${n};XAR${n}=a+${words}|0;`;
  if (code < 0x90) return `${start}${need(n)}ARP=${n};a=XAR${n}-${words}|0;XAR${n}=a;`;
  if (code === 0xbd) return `${start}${need("SP")}a=SP;${growStack(words)}`;
  if (code === 0xbe) return `${start}${need("SP")}SP-=${words};a=SP;`;
  if (code === 0xbf) return `${start}${need(6)}ARP=6;a=XAR6;if((a&255)===(AR1&255))AR6&=0xff00;else AR6+=${words};`;
  return `${start}if(READYP>t)t=READYP;a=XARP;${BY_ARP[code]?.[1](words) ?? `ARP=${n};`}`;
}

/** Into `v`. */
export function locLoad(code: number, size: Size): string {
  return isRegister(code) ? `v=${registerOf(code, size)};` : read(widthOf(size), "v", "a");
}

/** A store to AX or ACC also sets N and Z. */
export function locStore(code: number, size: Size, value: string): string {
  if (!isRegister(code)) return write(widthOf(size), "a", value);
  const register = registerOf(code, size) as string;
  const stored = `${register}=${value};`;
  if (code === AT_AH || code === AT_AL) return stored + (size === 32 ? "N=Z=ACC;" : test16(register));
  if (code === AT_SP) return stored + late("SP");
  return code < AT_AH ? stored + late(code & 7) : stored;
}
