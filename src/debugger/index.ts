// Goes to any moment of a run by repeating it: the running line, the variables and who wrote them.

export { Debugger, type Snapshot } from "./debugger.ts";
export type { History } from "./histories.ts";
export type { Instruction } from "./listing.ts";
export { isOn, type Line, type Passes } from "./passes.ts";
export type { Work } from "./replay.ts";
export type { Row, Write } from "./rows.ts";
