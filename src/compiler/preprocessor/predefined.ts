import type { Abi } from "../../cpu/index.ts";

/** The macros of TI's compiler for an F2833x (SPRU514, 2.5.1). The date and time are fixed, so that builds repeat. */
export function predefinedMacros(abi: Abi): ReadonlyMap<string, string> {
  const macros = new Map([
    ["__TMS320C2000__", "1"],
    ["__TMS320C28X__", "1"],
    ["__TMS320C28XX__", "1"],
    ["__TMS320C28XX_FPU32__", "1"],
    ["__LARGE_MODEL__", "1"],
    ["__little_endian__", "1"],
    ["__TI_COMPILER_VERSION__", "22006000"],
    ["__STDC__", "1"],
    ["__STDC_HOSTED__", "1"],
    ["__STDC_VERSION__", "199901L"],
    ["__SIZE_T_TYPE__", "unsigned long"],
    ["__PTRDIFF_T_TYPE__", "long"],
    ["__WCHAR_T_TYPE__", abi === "eabi" ? "unsigned long" : "unsigned int"],
    ["__DATE__", '"Jan  1 2000"'],
    ["__TIME__", '"00:00:00"'],
  ]);
  if (abi === "eabi") macros.set("__TI_EABI__", "1");
  return macros;
}
