/** A function or variable of the support library. */
export interface Support {
  readonly name: string;
  /** Without its semicolon. */
  readonly declaration: string;
  /** Absent if the run-time supplies it, or nobody does. */
  readonly definition?: string;
  /** DSP2833x_GlobalPrototypes.h declares it. */
  readonly advertised: boolean;
  /** It does nothing, where TI's sets up a peripheral that the simulator only stubs. */
  readonly hollow?: boolean;
}

/** `heading` is a name, for a function that takes and returns nothing, or else a whole prototype. */
export function routine(heading: string, body?: string, details: Partial<Support> = {}): Support {
  const declaration = heading.includes("(") ? heading : `void ${heading}(void)`;
  const name = /\w+(?=\()/.exec(declaration)?.[0] ?? heading;
  const definition = body === undefined ? undefined : `${declaration} {\n${body}\n}`;
  return { name, declaration, definition, advertised: true, ...details };
}

/** Statements that write protected registers. As after TI's functions, protection is then on. */
export function unlocked(statements: string): string {
  return `EALLOW;\n${statements}\nEDIS;`;
}
