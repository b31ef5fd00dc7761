// From register values to an explanation.

export { decode } from "./decode.ts";
export { formatDecoded } from "./format.ts";
export { readAssignments, readPasted } from "./values.ts";
