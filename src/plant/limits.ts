/** What a plant may have. Past any of these it is refused at once, since it would run for hours. */
export const LIMITS = {
  /** Of each file. */
  bytes: 4 * 2 ** 20,
  files: 64,
  /** Of subcircuits, of included files, and of parentheses. */
  nesting: 32,
  /** Steps of arithmetic in all the expressions together. */
  arithmetic: 200_000,
  elements: 400,
  /** Capacitors, inductors and what sources and motors remember. */
  states: 80,
  /** Switches and diodes. */
  switches: 96,
  /** Combinations of them met in one run. */
  switchStates: 20_000,
  /** The solver's steps in a microsecond, kept up for a million of them. */
  pace: 20_000,
  /** A larger ROFF leaves too few digits for the rest of the circuit. */
  offOhms: 1e9,
  onOhms: 1e-6,
} as const;
