// The other CPU: a linked `.out`, run instruction by instruction.

export type { Located } from "./code/code.ts";
export { BINARY_LIMITS } from "./file/image.ts";
export { readBinary } from "./program.ts";
