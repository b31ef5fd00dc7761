// From register values to an explanation.

export { type Decoded, decode } from "./decode.ts";
export { formatDecoded } from "./format.ts";
export { type GivenValues, readAssignments, readPasted } from "./values.ts";
