// The C2000 families that are not the F2833x, and how to know one by a part number or a name in its firmware.

export interface Family {
  readonly name: string;
  /** What sets it apart from the F2833x, as a sentence. */
  readonly difference: string;
  /** Its part numbers, without the letters in front. */
  readonly parts: RegExp;
  /** The register blocks, members, functions and headers that it has and the F2833x lacks. */
  readonly names?: RegExp;
}

const SOC_BASED =
  "Each of its conversions has its own trigger and window. The F2833x ADC has one sequencer of up to 16 states, with a common window and trigger.";

const FAMILIES: readonly Family[] = [
  {
    name: "F2837x, F2838x, F2807x, F2800xx and F28Px (the type 4 and later ADCs)",
    difference: SOC_BASED,
    parts: /^28(3[78][\dx]|07[\dx]|00[2-4][\dx]|001[35][\dx]|P\d\d[\dx]?)$/,
    names:
      /^(Adc[a-d](Result)?Regs|(CpuSys|ClkCfg|AnalogSubsys)Regs|ADC[A-D]\d_INT|ADC[A-D](RESULT)?_BASE|ADC_(setupSOC|setPrescaler|enableConverter|readResult|forceSOC)|AdcSetMode|([Ff]28x_[Pp]roject|driverlib)\.h)$/,
  },
  {
    name: "Piccolo F2802x, F2803x, F2805x and F2806x (the SOC-based ADC)",
    difference: SOC_BASED,
    parts: /^280([2356][\dx]|2\d0)$/,
    names:
      /^(AdcResult|ADCSOC\d+CTL|ADCCTL[12]|INTSEL\d+N\d+|ADCINT(FLG|OVF)(CLR)?|ADCSOC(FRC|FLG|OVF)1|ADCINTSOCSEL[12]|ADCSAMPLEMODE|SOCPRICTL|ADCINT[1-9]|AdcOffsetSelfCal|AIOMUX1|CLKCTL|(Cla1|Comp[1-3])Regs)$/,
  },
  {
    name: "F281x (the ADC that the event managers start)",
    difference: "It has event managers in place of ePWMs, and other clocks, pins and memory.",
    parts: /^281[012x]$/,
    names:
      /^((Ev[ab]|GpioMux)Regs|EV[AB]_SOC_SEQ[12]?|EV[AB]ENCLK|ADCEXTREF|CHSELSEQ[1-4]|MAX_CONV|RESULT\d+|ADC_ST_FLAG|AUTO_SEQ_SR|PCLKCR|DSP28_(Device|Adc)\.h)$/,
  },
  {
    name: "F280x, F2801x and F28044",
    difference: "Its ADC has the same sequencer, but its clocks, limits, pins and memory differ, and it has no DMA.",
    parts: /^280([12689x]|1[56x]|4[4x])$/,
  },
  { name: "Concerto F28M3x", difference: SOC_BASED, parts: /^28M3[56x]x?$/, names: /^Adc[12](Regs|Result)$/ },
  { name: "Delfino C2834x", difference: "It has no ADC of its own.", parts: /^2834[\dx]$/ },
  { name: "C24x", difference: "It has another CPU, and a 10-bit ADC.", parts: /^24(0[1-7x]|[1-3x])$/ },
];

/** The F2823x is the same chip without the FPU. */
const OUR_PARTS = /^28[23]3[2-5x]$/;

export interface Part {
  /** `F28069`, `F280x`. */
  readonly name: string;
  /** Absent for the F2833x and F2823x. */
  readonly family?: Family;
}

/** The part or series that a file's name, a configuration's name or a device's id speaks of. */
export function partNamedIn(text: string): Part | undefined {
  for (const [, letter = "F", digits] of text.matchAll(
    /(?:(LF|[FC])|(?<![\da-z])(?=28)|(?<=DSP))(2[48][\dMPx][\dx]*)/gi,
  )) {
    const number = digits.toUpperCase().replaceAll("X", "x");
    const family = FAMILIES.find(({ parts }) => parts.test(number));
    if (family || OUR_PARTS.test(number)) return { name: letter.toUpperCase() + number, family };
  }
  return undefined;
}

/** The other family that an identifier or a header's name belongs to. */
export function familyWith(name: string): Family | undefined {
  const part = /^(DSP|F)2[48]\w+\.h$/i.test(name) ? partNamedIn(name) : undefined;
  return part ? part.family : FAMILIES.find(({ names }) => names?.test(name));
}
