// The libraries of controlSUITE and C2000Ware that F2833x projects use, known by the names of their headers.

const LIBRARIES: readonly (readonly [library: string, headers: RegExp])[] = [
  [
    "motor-control library",
    /^(clarke|i?park|pi|pi_reg4|pid_(reg3|grando)|svgen(_\w+)?|rampgen|rmp[_23]cntl|smopos(_const)?|speed_(est|fr|pr)|aci_[fs]e(_const)?|cur_(mod|const)|volt_calc|vhzprof|com_trig|mod6_cnt|impulse|angle_math|resolver(_\w+)?|esmopos|dmctype|sin_cos_table|dlog4ch|f2833x_?(pwm|qep|cap|ileg|drvlib|bldc|hall)\w*)$/i,
  ],
  [
    "solar library",
    /^(Solar_(F|IQ)|(SPLL|CNTL|MPPT|DLOG|ABC_DQ0|DQ0|SINEANALYZER|NOTCH|MATH)_\w+_(F|IQ)|(i?CLARKE|i?PARK|RAMPGEN|PID_GRANDO)_(F|IQ))$/i,
  ],
  ["digital-power libraries", /^(DPlib|DCL(F32|_\w+)?|SFRA_\w+)$/i],
  ["signal-processing libraries", /^(fpu|fpu_(\w*fft\w*|filter|math|types|vector)|C28x_FPU_FastRTS|sgen|qmath)$/i],
  ["flash library", /^Flash28[23]3x_API_\w+$/i],
  ["device support", /^(DSP2833x_SWPrioritizedIsrLevels|SFO(_V\d)?|f2833xbmsk|PeripheralAddress_ASM)$/i],
];

export function libraryWith(header: string): string | undefined {
  const stem = /([^/]+)\.h$/i.exec(header)?.[1] ?? "";
  return LIBRARIES.find(([, headers]) => headers.test(stem))?.[0];
}

/** Whether a path in a project file leads into one of TI's packages on its author's machine. */
export function isTiPath(path: string): boolean {
  return /controlSUITE|C2000Ware|INSTALLROOT|\/(ti|tidcs|device_support|app_libs|~SupportFiles|IQmath|FPUfastRTS|DSP2833x_(common|headers))\//i.test(
    `${path}/`,
  );
}
