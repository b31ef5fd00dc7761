// The named values that firmware writes into registers.

import { formatHex } from "../../core/index.ts";

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

export function macros(values: Readonly<Record<string, number | string>>, prefix: string = ""): string {
  return Object.entries(values)
    .map(([name, value]) => `#define ${prefix}${name} ${typeof value === "number" ? formatHex(value) : value}`)
    .join("\n");
}

/** Each line names the values 0, 1, 2 ... of one field. A dash stands for a value that has no name. */
function counted(lines: string, prefix: string = ""): string {
  const pairs = lines
    .trim()
    .split("\n")
    .flatMap((line) =>
      line
        .trim()
        .split(" ")
        .map((name, value) => [name, value]),
    );
  return macros(Object.fromEntries(pairs.filter(([name]) => name !== "-")), prefix);
}

/** `prefix` plus each number, for one bit each from bit 0 up. */
export function bitMasks(prefix: string, first: number, last: number): string {
  return macros(Object.fromEntries(range(first, last).map((n, bit) => [n, 1 << bit])), prefix);
}

export function epwmConstants(): string {
  return counted(`
    TB_COUNT_UP TB_COUNT_DOWN TB_COUNT_UPDOWN TB_FREEZE
    TB_DISABLE TB_ENABLE
    TB_SHADOW TB_IMMEDIATE
    TB_SYNC_IN TB_CTR_ZERO TB_CTR_CMPB TB_SYNC_DISABLE
    TB_DIV1 TB_DIV2 TB_DIV4
    TB_DOWN TB_UP
    CC_CTR_ZERO CC_CTR_PRD CC_CTR_ZERO_PRD CC_LD_DISABLE
    CC_SHADOW CC_IMMEDIATE
    AQ_NO_ACTION AQ_CLEAR AQ_SET AQ_TOGGLE
    DB_DISABLE DBB_ENABLE DBA_ENABLE DB_FULL_ENABLE
    DB_ACTV_HI DB_ACTV_LOC DB_ACTV_HIC DB_ACTV_LO
    DBA_ALL DBB_RED_DBA_FED DBA_RED_DBB_FED DBB_ALL
    CHP_DISABLE CHP_ENABLE
    CHP_DIV1 CHP_DIV2 CHP_DIV3 CHP_DIV4 CHP_DIV5 CHP_DIV6 CHP_DIV7 CHP_DIV8
    CHP1_8TH CHP2_8TH CHP3_8TH CHP4_8TH CHP5_8TH CHP6_8TH CHP7_8TH
    TZ_DISABLE TZ_ENABLE
    TZ_HIZ TZ_FORCE_HI TZ_FORCE_LO TZ_NO_CHANGE
    - ET_CTR_ZERO ET_CTR_PRD - ET_CTRU_CMPA ET_CTRD_CMPA ET_CTRU_CMPB ET_CTRD_CMPB
    ET_DISABLE ET_1ST ET_2ND ET_3RD
    HR_Disable HR_REP HR_FEP HR_BEP
    HR_CMP HR_PHS
    HR_CTR_ZERO HR_CTR_PRD`);
}

// MXREVTB and OVEFLOW_ENABLE are spelt as firmware has to spell them.
export function dmaConstants(): string {
  const triggers = "SEQ1INT SEQ2INT XINT1 XINT2 XINT3 XINT4 XINT5 XINT6 XINT7 XINT13 TINT0 TINT1 TINT2";
  return `${counted(`- ${triggers} MXEVTA MREVTA MXREVTB MREVTB`, "DMA_")}\n${counted(`
    OVRFLOW_DISABLE OVEFLOW_ENABLE
    PERINT_DISABLE PERINT_ENABLE
    CHINT_BEGIN CHINT_END
    ONESHOT_DISABLE ONESHOT_ENABLE
    CONT_DISABLE CONT_ENABLE
    SYNC_DISABLE SYNC_ENABLE
    SYNC_SRC SYNC_DST
    SIXTEEN_BIT THIRTYTWO_BIT
    CHINT_DISABLE CHINT_ENABLE`)}`;
}

export function i2cConstants(): string {
  const small = `
    SUCCESS ARB_LOST_ERROR NACK_ERROR
    NO_ISRC ARB_ISRC NACK_ISRC ARDY_ISRC RX_ISRC TX_ISRC SCD_ISRC AAS_ISRC
    NO_STOP YES_STOP
    RECEIVE TRANSMIT
    NOTSLAVE ADDR_AS_SLAVE ST_MSG_READY
    - SND_MSG1 SND_MSG2
    IDLE SLAVE_RECEIVER SLAVE_TRANSMITTER MASTER_RECEIVER MASTER_TRANSMITTER
    FALSE TRUE
    NO YES
    DUMMY_BYTE`;
  const errors = { ERROR: 0xffff, BUS_BUSY_ERROR: 0x1000, STP_NOT_READY_ERROR: 0x5555, NO_FLAGS: 0xaaaa };
  const clearing = { AL_BIT: 1, NACK_BIT: 2, ARDY_BIT: 4, RRDY_BIT: 8, SCD_BIT: 0x20 };
  const sending = { SEND_WITHSTOP: 0x10, WRITE_BUSY: 0x11, SEND_NOSTOP: 0x20, SEND_NOSTOP_BUSY: 0x21 };
  return [
    counted(small, "I2C_"),
    macros({ ...errors, MAX_BUFFER_SIZE: 16 }, "I2C_"),
    macros(clearing, "I2C_CLR_"),
    macros({ INACTIVE: 0, ...sending, RESTART: 0x22, READ_BUSY: 0x23 }, "I2C_MSGSTAT_"),
    "struct I2CMSG {",
    "  Uint16 MsgStatus, SlaveAddress, NumOfBytes, MemoryHighAddr, MemoryLowAddr, MsgBuffer[I2C_MAX_BUFFER_SIZE];",
    "};",
  ].join("\n");
}
