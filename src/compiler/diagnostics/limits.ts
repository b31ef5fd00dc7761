/** Bounds on one translation unit, far above real firmware. They keep time, memory and the JavaScript stack small. */
export const LIMITS = {
  fileCharacters: 16_000_000,
  /** Read from the files, and again after preprocessing. */
  tokens: 1_000_000,
  /** Tokens and directives handled while including files and expanding macros. */
  preprocessorSteps: 8_000_000,
  includeDepth: 100,
  includes: 20_000,
  /** Brackets, blocks, declarators and macro arguments inside one another. */
  nesting: 200,
  /** The height of the tree, which also grows with `a + b + ...` and `else if`. */
  treeHeight: 1_000,
  /** Pointers, arrays and parameters in one type, with typedefs written out. */
  typeParts: 500,
  /** The whole 22-bit address space. */
  objectWords: 0x40_0000,
  /** Values in initialisers, and characters in strings. */
  initialisers: 600_000,
  errorsShown: 50,
  warningsShown: 100,
} as const;
