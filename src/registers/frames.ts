import { ADC_REGS, ADC_RESULT_MIRROR_REGS } from "./adc.ts";
import { CPUTIMER_REGS } from "./cpu-timers.ts";
import { CSM_PWL, CSM_REGS, DEV_EMU_REGS, FLASH_REGS, PARTID_REGS } from "./device.ts";
import { DMA_REGS } from "./dma.ts";
import { ECAN_MBOXES, ECAN_REGS, LAM_REGS, MOTO_REGS, MOTS_REGS } from "./ecan.ts";
import { ECAP_REGS } from "./ecap.ts";
import { EPWM_REGS } from "./epwm.ts";
import { EQEP_REGS } from "./eqep.ts";
import { XINTRUPT_REGS } from "./external-interrupts.ts";
import { GPIO_CTRL_REGS, GPIO_DATA_REGS, GPIO_INT_REGS } from "./gpio.ts";
import { I2C_REGS } from "./i2c.ts";
import { MCBSP_REGS } from "./mcbsp.ts";
import { PIE_CTRL_REGS, PIE_VECT_TABLE } from "./pie.ts";
import { SCI_REGS } from "./sci.ts";
import { SPI_REGS } from "./spi.ts";
import { SYS_CTRL_REGS } from "./system-control.ts";
import { type Block, plain, type Register } from "./table.ts";
import { XINTF_REGS } from "./xintf.ts";

/** A block of registers at its address. */
export interface Frame {
  readonly base: number;
  readonly block: Block;
}

/** Every register block of the F28335, by the name of its C variable. */
export const FRAMES = {
  DevEmuRegs: { base: 0x0880, block: DEV_EMU_REGS },
  FlashRegs: { base: 0x0a80, block: FLASH_REGS },
  CsmRegs: { base: 0x0ae0, block: CSM_REGS },
  AdcMirror: { base: 0x0b00, block: ADC_RESULT_MIRROR_REGS },
  XintfRegs: { base: 0x0b20, block: XINTF_REGS },
  CpuTimer0Regs: { base: 0x0c00, block: CPUTIMER_REGS },
  CpuTimer1Regs: { base: 0x0c08, block: CPUTIMER_REGS },
  CpuTimer2Regs: { base: 0x0c10, block: CPUTIMER_REGS },
  PieCtrlRegs: { base: 0x0ce0, block: PIE_CTRL_REGS },
  PieVectTable: { base: 0x0d00, block: PIE_VECT_TABLE },
  DmaRegs: { base: 0x1000, block: DMA_REGS },
  McbspaRegs: { base: 0x5000, block: MCBSP_REGS },
  McbspbRegs: { base: 0x5040, block: MCBSP_REGS },
  ECanaRegs: { base: 0x6000, block: ECAN_REGS },
  ECanaLAMRegs: { base: 0x6040, block: LAM_REGS },
  ECanaMOTSRegs: { base: 0x6080, block: MOTS_REGS },
  ECanaMOTORegs: { base: 0x60c0, block: MOTO_REGS },
  ECanaMboxes: { base: 0x6100, block: ECAN_MBOXES },
  ECanbRegs: { base: 0x6200, block: ECAN_REGS },
  ECanbLAMRegs: { base: 0x6240, block: LAM_REGS },
  ECanbMOTSRegs: { base: 0x6280, block: MOTS_REGS },
  ECanbMOTORegs: { base: 0x62c0, block: MOTO_REGS },
  ECanbMboxes: { base: 0x6300, block: ECAN_MBOXES },
  EPwm1Regs: { base: 0x6800, block: EPWM_REGS },
  EPwm2Regs: { base: 0x6840, block: EPWM_REGS },
  EPwm3Regs: { base: 0x6880, block: EPWM_REGS },
  EPwm4Regs: { base: 0x68c0, block: EPWM_REGS },
  EPwm5Regs: { base: 0x6900, block: EPWM_REGS },
  EPwm6Regs: { base: 0x6940, block: EPWM_REGS },
  ECap1Regs: { base: 0x6a00, block: ECAP_REGS },
  ECap2Regs: { base: 0x6a20, block: ECAP_REGS },
  ECap3Regs: { base: 0x6a40, block: ECAP_REGS },
  ECap4Regs: { base: 0x6a60, block: ECAP_REGS },
  ECap5Regs: { base: 0x6a80, block: ECAP_REGS },
  ECap6Regs: { base: 0x6aa0, block: ECAP_REGS },
  EQep1Regs: { base: 0x6b00, block: EQEP_REGS },
  EQep2Regs: { base: 0x6b40, block: EQEP_REGS },
  GpioCtrlRegs: { base: 0x6f80, block: GPIO_CTRL_REGS },
  GpioDataRegs: { base: 0x6fc0, block: GPIO_DATA_REGS },
  GpioIntRegs: { base: 0x6fe0, block: GPIO_INT_REGS },
  SysCtrlRegs: { base: 0x7010, block: SYS_CTRL_REGS },
  SpiaRegs: { base: 0x7040, block: SPI_REGS },
  SciaRegs: { base: 0x7050, block: SCI_REGS },
  XIntruptRegs: { base: 0x7070, block: XINTRUPT_REGS },
  AdcRegs: { base: 0x7100, block: ADC_REGS },
  ScibRegs: { base: 0x7750, block: SCI_REGS },
  ScicRegs: { base: 0x7770, block: SCI_REGS },
  I2caRegs: { base: 0x7900, block: I2C_REGS },
  CsmPwl: { base: 0x33fff8, block: CSM_PWL },
  PartIdRegs: { base: 0x380090, block: PARTID_REGS },
} as const satisfies Record<string, Frame>;

/** Where MAPCNF can move the ePWMs, for the DMA to reach them, relative to their usual place (SPRUFB0D, Table 89). */
export const EPWM_REMAP = -0x1000;

export interface LocatedRegister {
  /** As C spells it: `AdcRegs.ADCTRL1`, `DmaRegs.CH1.MODE`. */
  readonly path: string;
  /** Of its first word. */
  readonly address: number;
  readonly register: Register;
}

let byAddress: Map<number, LocatedRegister> | undefined;

function locate(into: Map<number, LocatedRegister>, prefix: string, base: number, block: Block): void {
  for (const [name, member] of Object.entries(block.members)) {
    const path = `${prefix}.${name}`;
    const address = base + member.offset;
    if (member.kind === "nested") {
      locate(into, path, address, member.block);
      continue;
    }
    const register = member.kind === "vector" ? plain(member.offset, { words: 2 }) : member;
    for (let word = 0; word < register.words; word++) into.set(address + word, { path, address, register });
  }
}

/** The register that holds the word at `address`. */
export function registerAt(address: number): LocatedRegister | undefined {
  if (!byAddress) {
    byAddress = new Map();
    for (const [name, { base, block }] of Object.entries(FRAMES)) locate(byAddress, name, base, block);
  }
  return byAddress.get(address);
}
