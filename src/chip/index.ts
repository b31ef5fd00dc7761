export { Chip, DEFAULT_CRYSTAL } from "./chip.ts";
