// The sequencer arbiter (SPRU812A, 1.2 and Figure 1-5): the converter changes hands only between sequences, and SEQ1
// comes first. A continuous run that had to give it up competes like a waiting request.

import type { Sequencer } from "./seq1-seq2.ts";

/** The first edge, from `earliest` on, at which either sequencer asks for the converter. */
export function firstClaim(seq1: Sequencer, seq2: Sequencer, earliest: number): number {
  if (seq1.displaced || seq2.displaced) return earliest;
  return Math.max(earliest, Math.min(seq1.requestEdge, seq2.requestEdge));
}

/** Who gets the free converter. A displaced run is forgotten if CONT_RUN is 0 by now. */
export function winnerAt(seq1: Sequencer, seq2: Sequencer, edge: number, continuous: boolean): Sequencer | undefined {
  if (!continuous) seq1.displaced = seq2.displaced = false;
  if (seq1.requestEdge <= edge || seq1.displaced) return seq1;
  return seq2.requestEdge <= edge || seq2.displaced ? seq2 : undefined;
}

/** Whether a continuous run keeps the converter for another sequence. */
export function mayGoOn(owner: Sequencer, seq1: Sequencer, edge: number): boolean {
  return owner === seq1 || seq1.requestEdge > edge;
}
