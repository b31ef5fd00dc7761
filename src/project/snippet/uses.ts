// What a snippet's code touches, which tells what it leaves to the start-up.

import { contains, type SyntaxNode } from "../../compiler/index.ts";

/** `AdcRegs.ADCTRL2.bit.SOC_SEQ1`, with `[]` for an element or whatever a pointer leads to. */
function pathOf(node: SyntaxNode): string {
  if (node.kind === "member") return `${pathOf(node.base)}.${node.member.name}`;
  return node.kind === "variable" ? node.variable.name : "[]";
}

export class Uses {
  /** Each use is a line: `AdcRegs.ADCST.all` read, `=AdcRegs.ADCST.all` written, `&name` taken, or `name()`. */
  private readonly lines: string;

  constructor(nodes: readonly SyntaxNode[]) {
    const found = new Set<string>();
    const visit = (node: SyntaxNode): false => {
      if (node.kind === "load") found.add(pathOf(node.source));
      else if (node.kind === "assign" || node.kind === "modify") found.add(`=${pathOf(node.target)}`);
      else if (node.kind === "address") found.add(`&${pathOf(node.target)}`);
      else if (node.kind === "function") found.add(`${node.symbol.name}()`);
      else if (node.kind === "asm") found.add(`asm ${node.text.replace(/\s+/g, " ")}`);
      return false;
    };
    for (const node of nodes) contains(node, visit);
    this.lines = [...found].join("\n");
  }

  /** `pattern` matches from the start of a use. */
  has(pattern: RegExp): boolean {
    return this.all(pattern).length > 0;
  }

  /** The first group of each match. */
  all(pattern: RegExp): string[] {
    const anchored = new RegExp(`^(?:${pattern.source})`, `gm${pattern.flags}`);
    return [...this.lines.matchAll(anchored)].map(([, group]) => group);
  }
}

export const READS_RESULT = /Adc(Regs|Mirror)\.ADCRESULT/;
export const SETS_UP_ADC = /[=&]AdcRegs(\.ADC(MAXCONV|CHSELSEQ|TRL[13])|$)/;
export const SETS_UP_EPWM_TRIGGER = /=EPwm\dRegs\.ETSEL/;
