import { InputError } from "../core/errors.ts";
import type { BuildRequest, Firmware } from "./firmware.ts";

/** Faults in the firmware come back as diagnostics. Bad usage and unreadable files throw an `InputError`. */
export function buildFirmware(_request: BuildRequest): Firmware {
  throw new InputError("building is not written yet");
}
