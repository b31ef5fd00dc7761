import { InputError } from "../core/index.ts";

/** An error is certain from TI's documents. A warning is probably a bug, or hangs on estimated CPU time. */
export type Severity = "error" | "warning" | "note";

interface Entry {
  readonly severity: Severity;
  readonly summary: string;
}

const error = (summary: string): Entry => ({ severity: "error", summary });
const warning = (summary: string): Entry => ({ severity: "warning", summary });
const note = (summary: string): Entry => ({ severity: "note", summary });

export const CATALOGUE = {
  "compile-error": error("The firmware does not build"),
  "wrong-family": error("The code is written for the ADC of another C2000 family"),
  fault: error("The firmware crashed"),
  watchdog: error("The watchdog reset the chip"),
  "unhandled-interrupt": error("An interrupt has no handler"),
  "clock-too-fast": error("ADCCLK is above 25 MHz"),
  "not-powered": error("A result was converted with the ADC powered down"),
  "never-triggered": error("Nothing started a conversion"),
  "dma-unreachable": error("The DMA was given an address that it cannot reach"),
  "input-overvoltage": error("A pin is more than 0.3 V outside the analog rails"),
  "power-up-delay": warning("A result was sampled before the ADC had settled"),
  "calibration-lost": warning("The factory calibration was erased"),
  "reference-order": warning("REF_SEL changed while the bandgap was on"),
  "clock-too-slow": warning("ADCCLK is below 1 MHz"),
  "first-pair-erratum": warning("The first simultaneous pair is used with a window of 160 ns or less"),
  "unconverted-result": warning("A result register is read that nothing fills"),
  "stale-result": warning("An old result is read again while new ones land elsewhere"),
  "mixed-sequence": warning("Results of two sequences are read as one set"),
  "trigger-lost": warning("A hardware trigger found one already pending"),
  "seq2-starved": warning("SEQ2 waits without end behind SEQ1"),
  "reset-with-start": warning("A sequencer is reset and started in one write"),
  "interrupt-blocked": warning("An enabled ADC interrupt does not reach its handler"),
  "handler-overrun": warning("Sequences end faster than their handler runs"),
  "dma-overflow": warning("A DMA trigger was lost"),
  "write-ignored": warning("A register write was dropped"),
  "field-overflow": warning("A value is too wide for its field"),
  "not-settled": warning("The window is too short for the source"),
  "input-clipped": warning("A pin was below 0 V or above 3 V when sampled"),
  "ramfuncs-not-copied": warning("A RAM function is called before it is copied from flash"),
  "stuck-polling": warning("The firmware waits without end"),
  "reference-range": note("The range is 0-3 V with an external reference too"),
  "undriven-pin": note("A result is read from a pin that was given no signal"),
  "not-modelled": note("The firmware relies on something that is only stubbed or ignored"),
} as const satisfies Record<string, Entry>;

export type FindingCode = keyof typeof CATALOGUE;

export interface Finding {
  readonly code: FindingCode;
  readonly severity: Severity;
  /** What happened, with the run's own numbers. One paragraph. */
  readonly message: string;
  /** Why it matters; empty for a compiler's message. */
  readonly why: string;
  /** The C to type, with any advice as comments, or a sentence where C is not the cure. May be several lines or none. */
  readonly fix: string;
  /** The section of TI's documents, such as `SPRU812A, 1.4`. */
  readonly manual: string | null;
  /** The write that caused it or the read that suffered; null where no line is to blame. */
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
  /** The text of that line. */
  readonly sourceLine: string | null;
  /** Seconds from entry to `main` at the first occurrence; null if there was no run. */
  readonly time: number | null;
  readonly count: number;
  /** Whether it hangs on estimated CPU time. The message then says so too. */
  readonly estimated: boolean;
  /** For an estimated finding, the seconds by which the firmware was too early or too late. */
  readonly margin: number | null;
}

/** Reads a code as given to `--ignore`. */
export function parseFindingCode(text: string): FindingCode {
  const code = text.trim().toLowerCase();
  if (Object.hasOwn(CATALOGUE, code)) return code as FindingCode;
  throw new InputError(`unknown finding code "${text}": the codes are ${Object.keys(CATALOGUE).sort().join(", ")}`);
}
