import { block, field, numbered, type Register, register, type Vector, vector } from "./table.ts";

const PIEIER_BITS = numbered("INTx", 1, 8, (i) => field(i, "read-write", `Enables slot ${i + 1} of the group`));
const PIEIFR_BITS = numbered("INTx", 1, 8, (i) => field(i, "read-write", `Slot ${i + 1} of the group has a request`));

function enables(group: number): Register {
  return register(2 * group, PIEIER_BITS, { tag: "PIEIER_REG", meaning: `Enables of group ${group}` });
}

function requests(group: number): Register {
  return register(2 * group + 1, PIEIFR_BITS, { tag: "PIEIFR_REG", meaning: `Requests of group ${group}` });
}

export const PIE_CTRL_REGS = block("PIE_CTRL_REGS", 26, {
  PIECTRL: register(
    0x00,
    {
      ENPIE: field(0, "read-write", "Takes vectors from PieVectTable"),
      PIEVECT: field([15, 1], "read-only", "Address of the last vector fetched"),
    },
    { meaning: "PIE control" },
  ),
  PIEACK: register(
    0x01,
    numbered("ACK", 1, 12, (i) => field(i, "write-1-to-clear", `Group ${i + 1} is blocked; writing 1 releases it`)),
    { meaning: "Groups that have interrupted, and are blocked until acknowledged" },
  ),
  PIEIER1: enables(1),
  PIEIFR1: requests(1),
  PIEIER2: enables(2),
  PIEIFR2: requests(2),
  PIEIER3: enables(3),
  PIEIFR3: requests(3),
  PIEIER4: enables(4),
  PIEIFR4: requests(4),
  PIEIER5: enables(5),
  PIEIFR5: requests(5),
  PIEIER6: enables(6),
  PIEIFR6: requests(6),
  PIEIER7: enables(7),
  PIEIFR7: requests(7),
  PIEIER8: enables(8),
  PIEIFR8: requests(8),
  PIEIER9: enables(9),
  PIEIFR9: requests(9),
  PIEIER10: enables(10),
  PIEIFR10: requests(10),
  PIEIER11: enables(11),
  PIEIFR11: requests(11),
  PIEIER12: enables(12),
  PIEIFR12: requests(12),
});

export const PIE_VECT_TABLE = block("PIE_VECT_TABLE", 256, {
  PIE1_RESERVED: vector(0x00),
  PIE2_RESERVED: vector(0x02),
  PIE3_RESERVED: vector(0x04),
  PIE4_RESERVED: vector(0x06),
  PIE5_RESERVED: vector(0x08),
  PIE6_RESERVED: vector(0x0a),
  PIE7_RESERVED: vector(0x0c),
  PIE8_RESERVED: vector(0x0e),
  PIE9_RESERVED: vector(0x10),
  PIE10_RESERVED: vector(0x12),
  PIE11_RESERVED: vector(0x14),
  PIE12_RESERVED: vector(0x16),
  PIE13_RESERVED: vector(0x18),
  XINT13: vector(0x1a),
  TINT2: vector(0x1c),
  DATALOG: vector(0x1e),
  RTOSINT: vector(0x20),
  EMUINT: vector(0x22),
  XNMI: vector(0x24),
  ILLEGAL: vector(0x26),
  ...numbered("USER", 1, 12, (i) => vector(0x28 + 2 * i)),
  SEQ1INT: vector(0x40),
  SEQ2INT: vector(0x42),
  XINT1: vector(0x46),
  XINT2: vector(0x48),
  ADCINT: vector(0x4a),
  TINT0: vector(0x4c),
  WAKEINT: vector(0x4e),
  EPWM1_TZINT: vector(0x50),
  EPWM2_TZINT: vector(0x52),
  EPWM3_TZINT: vector(0x54),
  EPWM4_TZINT: vector(0x56),
  EPWM5_TZINT: vector(0x58),
  EPWM6_TZINT: vector(0x5a),
  EPWM1_INT: vector(0x60),
  EPWM2_INT: vector(0x62),
  EPWM3_INT: vector(0x64),
  EPWM4_INT: vector(0x66),
  EPWM5_INT: vector(0x68),
  EPWM6_INT: vector(0x6a),
  ECAP1_INT: vector(0x70),
  ECAP2_INT: vector(0x72),
  ECAP3_INT: vector(0x74),
  ECAP4_INT: vector(0x76),
  ECAP5_INT: vector(0x78),
  ECAP6_INT: vector(0x7a),
  EQEP1_INT: vector(0x80),
  EQEP2_INT: vector(0x82),
  SPIRXINTA: vector(0x90),
  SPITXINTA: vector(0x92),
  MRINTB: vector(0x94),
  MXINTB: vector(0x96),
  MRINTA: vector(0x98),
  MXINTA: vector(0x9a),
  ...numbered("DINTCH", 1, 6, (i) => vector(0xa0 + 2 * i)),
  I2CINT1A: vector(0xb0),
  I2CINT2A: vector(0xb2),
  SCIRXINTC: vector(0xb8),
  SCITXINTC: vector(0xba),
  SCIRXINTA: vector(0xc0),
  SCITXINTA: vector(0xc2),
  SCIRXINTB: vector(0xc4),
  SCITXINTB: vector(0xc6),
  ECAN0INTA: vector(0xc8),
  ECAN1INTA: vector(0xca),
  ECAN0INTB: vector(0xcc),
  ECAN1INTB: vector(0xce),
  XINT3: vector(0xf0),
  XINT4: vector(0xf2),
  XINT5: vector(0xf4),
  XINT6: vector(0xf6),
  XINT7: vector(0xf8),
  LVF: vector(0xfc),
  LUF: vector(0xfe),
});

/** The vector of group 1, slot 1. Those below it belong to the CPU itself. */
const FIRST_GROUPED = 32;
const SLOTS = 8;

/** Where a vector sits in the PIE. Both count from 1: ADCINT is group 1, slot 6. */
export interface PieSlot {
  readonly group: number;
  readonly slot: number;
}

export function vectorAt(group: number, slot: number): number {
  return FIRST_GROUPED + SLOTS * (group - 1) + (slot - 1);
}

/** Undefined for the CPU's own vectors, such as those of timers 1 and 2. */
export function slotOf(vector: number): PieSlot | undefined {
  const index = vector - FIRST_GROUPED;
  return index < 0 ? undefined : { group: Math.floor(index / SLOTS) + 1, slot: (index % SLOTS) + 1 };
}

/** The number, 0 to 127, of a member of `PieVectTable`. */
export function vectorNumber(name: string): number {
  const members: Readonly<Record<string, Vector>> = PIE_VECT_TABLE.members;
  if (!Object.hasOwn(members, name)) throw new Error(`PieVectTable has no member ${name}`);
  return members[name].offset / 2;
}

/** The member of `PieVectTable`, with TI's `rsvd1_3` for an unused slot. */
export function vectorName(vector: number): string {
  const named = Object.entries(PIE_VECT_TABLE.members).find(([, { offset }]) => offset === 2 * vector);
  if (named) return named[0];
  const { group, slot } = slotOf(vector) as PieSlot;
  return `rsvd${group}_${slot}`;
}

/** Where TRAP and INTR go. The PIE answers for INT1 to INT12, with the group's first vector (SPRUFB0D, 8.3.4). */
export function trapVector(number: number): number {
  return number >= 1 && number <= 12 ? vectorAt(number, 1) : number;
}
