/** One thing that a snippet's start-up does. */
export interface Step {
  /** For the report. */
  readonly says: string;
  /** C that needs no header, as the snippet may bring its own. */
  readonly code: string;
}

export function setBits(address: number, mask: number): string {
  return `*(volatile unsigned *)${address} |= ${mask};`;
}
