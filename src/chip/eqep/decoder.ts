// The quadrature decoder unit (SPRUG05A, 3): from the levels of the inputs to QCLK and QDIR. `control` is QDECCTL.

import { EQEP_REGS } from "../../registers/index.ts";
import { A, B, INDEX, STEPS_PER_LINE, STROBE } from "./encoder.ts";

const { QSP, QIP, QBP, QAP, IGATE, SWAP, XCR, QSRC } = EQEP_REGS.members.QDECCTL.fields;

/** Values of QSRC. */
const QUADRATURE = 0;
export const DIRECTION_COUNT = 1;
export const DOWN_COUNT = 3;

/** Where each state of A and B comes in a forward cycle (Figure 6). */
const PHASES = [0, 1, 3, 2];

/** QA, QB, QI and QS (Figure 5). */
export function condition(inputs: number, control: number): number {
  const inverted = A * QAP.get(control) + B * QBP.get(control) + INDEX * QIP.get(control) + STROBE * QSP.get(control);
  const lines = inputs ^ inverted;
  return IGATE.isSet(control) && (lines & STROBE) === 0 ? lines & ~INDEX : lines;
}

export function isPhaseError(before: number, lines: number, control: number): boolean {
  return QSRC.get(control) === QUADRATURE && (~(before ^ lines) & (A | B)) === 0;
}

/** The count that a change of the lines makes: 1, -1, or 0 if there is no QCLK. */
export function countOf(before: number, lines: number, control: number): number {
  const source = QSRC.get(control);
  if (source === QUADRATURE) {
    const count = [0, 1, 0, -1][(PHASES[lines & (A | B)] - PHASES[before & (A | B)]) & 3];
    return SWAP.isSet(control) ? -count : count;
  }
  if (((before ^ lines) & A) === 0 || (XCR.isSet(control) && (lines & A) === 0)) return 0;
  return source === DOWN_COUNT || (source === DIRECTION_COUNT && (lines & B) === 0) ? -1 : 1;
}

/** Names a quadrature edge, alike from either side. In the other modes all edges are alike. */
export function edgeOf(before: number, lines: number, control: number): number {
  return QSRC.get(control) === QUADRATURE ? (1 << (before & (A | B))) | (1 << (lines & (A | B))) : 0;
}

/** The steps between the QCLKs of an encoder that gives these lines, if all count the same way. Otherwise 0. */
export function strideOf(turning: number, control: number): number {
  const source = QSRC.get(control);
  if ((turning & A) === 0) return 0;
  if (source === QUADRATURE) return turning & B ? STEPS_PER_LINE / 4 : 0;
  if (XCR.isSet(control)) return STEPS_PER_LINE;
  return source === DIRECTION_COUNT && turning & B ? 0 : STEPS_PER_LINE / 2;
}
