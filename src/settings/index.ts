// Each setting of a run, declared once.

export { parseSpanned } from "./plant-values.ts";
export { parseEqep, parseSciPort, serialBytes } from "./port-values.ts";
export { overlay, readSetting, readSettings, spelling, withPaths } from "./read.ts";
export { inSetting, SettingError } from "./setting-error.ts";
export { joinAction, type Named, parseTime, type Setting, splitAction, type Timed } from "./shapes.ts";
export { EVERY_SETTING, type RunSettings, SETTINGS, type SettingName, type Settings } from "./table.ts";
export { fromTexts, toTexts } from "./typed.ts";
export {
  commaList,
  type Form,
  parseCrystal,
  parseImpedance,
  parseNumber,
  parseSysclk,
  type Quantity,
} from "./values.ts";
