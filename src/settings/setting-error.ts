import { InputError } from "../core/index.ts";
import type { SettingName } from "./table.ts";

/** A setting cannot be used. The command line names its flag, and a scenario its line. */
export class SettingError extends InputError {
  constructor(
    readonly problem: string,
    readonly setting: SettingName,
    /** The entry at fault, in a setting that has several. */
    readonly entry?: string,
  ) {
    super(`${setting}${entry === undefined ? "" : ` ${entry}`}: ${problem}`);
  }
}

/** Runs `read`, and blames the setting for any bad input that it finds. */
export function inSetting<T>(setting: SettingName, entry: string | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new SettingError(error.message, setting, entry) : error;
  }
}
