// Pieces of JavaScript that the meanings of many instructions share.

export type Width = 16 | 32;

/** The stamp of a word that the fast path must leave to the bus. Times stay below it. */
export const GUARDED = 2 ** 30 - 1;

/** What one instruction writes, the fourth after it can use without a stall (SPRU430F, 4.4). */
export const WRITE_LATENCY = 4;

/** Around a call that needs the time, or that may change it or how long the CPU can run on. */
export const outside = (statement: string): string => `TIME=t;${statement};t=TIME;e=LIMIT;`;

// A block of RAM serves one access a cycle, and a write reaches it together with the read of the third instruction after
// it. That read waits a cycle, and the pipeline with it. TI does not say so, but its FFT benchmarks show it. So the last
// four writes are kept, each as its place in the pipeline and its block: M0, M1, or L0 to L7.
const access = (address: string): string => `(s<<4|(${address}>>12||${address}>>10))`;
const meetWrite = (address: string): string => `s=t-FROZEN-3|0;if(WROTE[s&3]===${access(address)}){t++;FROZEN++}`;
const enterWrite = (address: string): string => `s=t-FROZEN|0;WROTE[s&3]=${access(address)};`;

/** `address` is a variable. */
export function read(width: Width, into: string, address: string): string {
  const stamp = width === 16 ? `W[${address}]` : `Math.max(W[${address}],W[${address}^1])`;
  const value = width === 16 ? `M[${address}]` : `M32[${address}>>1]`;
  const fast = `if(s>t)t=s;${meetWrite(address)}${into}=${value}`;
  return `if(${address}>>>0<top&&(s=${stamp})<${GUARDED}){${fast}}else{${outside(`${into}=read${width}(${address},PC)`)}}`;
}

/** `address` is a variable. */
export function write(width: Width, address: string, value: string): string {
  const stamps = width === 16 ? [`W[${address}]`] : [`W[${address}]`, `W[${address}^1]`];
  const cell = width === 16 ? `M[${address}]` : `M32[${address}>>1]`;
  const free = stamps.map((stamp) => `&&${stamp}<${GUARDED}`).join("");
  const fast = `${cell}=${value};${stamps.join("=")}=t+${WRITE_LATENCY};${enterWrite(address)}`;
  return `if(${address}>>>0<top${free}){${fast}}else{${outside(`write${width}(${address},${value},PC)`)}}`;
}

/** An address register, as 0 to 7, "DP" or "SP". */
type Pointer = number | "DP" | "SP";

/** It has been written in the execute phase, so addressing by it must wait. */
export const late = (pointer: Pointer): string => `READY${pointer}=t+${WRITE_LATENCY};`;
/** It is needed in the decode phase. */
export const need = (pointer: Pointer): string => `if(READY${pointer}>t)t=READY${pointer};`;

export const growStack = (words: number): string =>
  `if(SP<STACK_END&&SP+${words}>=STACK_END){${outside("overflowStack(PC)")}}SP+=${words};`;

export const push = (width: Width, value: string): string =>
  `${need("SP")}b=SP;${growStack(width / 16)}${write(width, "b", value)}`;
/** Into `r`. */
export const pop = (width: Width): string => `${need("SP")}SP-=${width / 16};b=SP;${read(width, "r", "b")}`;

/** N is negative when that flag is set, and Z is zero when that one is, so most results are simply stored in both. */
export const setAcc = (value: string): string => `N=Z=ACC=${value};`;
export const test16 = (value: string): string => `N=Z=(${value})<<16;`;
export const setAx = (value: string): string => `r=${value};AX=r;${test16("r")}`;
export const TEST_64 = "N=ACC;Z=ACC|P;";

/** P as the product shift mode gives it (SPRU430F, Table 2-6). */
export const SHIFTED_P = "(PM===1?P:PM===0?P<<1:P>>PM-1)";

const sum = (x: string, y: string, carry: string): string => `u=${x};w=${y};r=u+w+${carry}|0;C=(u&w|(u|w)&~r)>>>31;`;
const OVERFLOWED = "((u^r)&(w^r))<0";

/** Into `r`, with every flag, and saturated or counted if it overflows. */
export const add32 = (x: string, y: string, carry: string = "0"): string =>
  `${sum(x, y, carry)}if(${OVERFLOWED}){V=1;if(OVM)r=r<0?0x7fffffff:1<<31;else OVC=OVC+(r<0?1:-1)&63}N=Z=r;`;
export const subtract32 = (x: string, y: string, carry: string = "1"): string => add32(x, `~(${y})`, carry);

/** The same, where OVC counts carries and borrows. */
export const addUnsigned = (x: string, y: string): string =>
  `${sum(x, y, "0")}if(${OVERFLOWED})V=1;OVC=OVC+C&63;N=Z=r;`;
export const subtractUnsigned = (x: string, y: string): string =>
  `${sum(x, `~(${y})`, "1")}if(${OVERFLOWED})V=1;OVC=OVC+C-1&63;N=Z=r;`;

export const addToAcc = (value: string, carry?: string): string => `${add32("ACC", value, carry)}ACC=r;`;
export const subtractFromAcc = (value: string, carry?: string): string => `${subtract32("ACC", value, carry)}ACC=r;`;

/** By the field N of an instruction. Testing V clears it. The BIO input is tied high. */
export const CONDITIONS: readonly (readonly [name: string, test: string])[] = [
  ["NEQ", "Z!==0"],
  ["EQ", "Z===0"],
  ["GT", "Z!==0&&N>=0"],
  ["GEQ", "N>=0"],
  ["LT", "N<0"],
  ["LEQ", "Z===0||N<0"],
  ["HI", "C===1&&Z!==0"],
  ["HIS", "C===1"],
  ["LO", "C===0"],
  ["LOS", "C===0||Z===0"],
  ["NOV", "(s=V,V=0,s===0)"],
  ["OV", "(s=V,V=0,s===1)"],
  ["NTC", "TC===0"],
  ["TC", "TC===1"],
  ["NBIO", "false"],
  ["UNC", "true"],
];
export const ALWAYS = 15;

export const when = (condition: number, statements: string): string => `if(${CONDITIONS[condition][1]}){${statements}}`;
