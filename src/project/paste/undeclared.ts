// The names whose declarations were not pasted. A variable that the paste writes can be declared; a value cannot.

import { contains } from "../../compiler/index.ts";
import { familyWith } from "../../core/index.ts";
import type { Compiled } from "../choices.ts";
import { listed } from "../wording.ts";

const HEADERS: readonly (readonly [names: RegExp, header: string])[] = [
  [/^u?int(8|16|32|64)_t$/, "stdint.h"],
  [/^(bool|true|false)$/, "stdbool.h"],
  [/^(NULL|size_t)$/, "stddef.h"],
  [/^_iq\d*$/, "IQmathLib.h"],
];

/** The words of RAM that the arrays share, and the most elements that one needs unless the paste has a larger number. */
const ARRAY_WORDS = 8192;
const USUAL_LENGTH = 1024;

const INDEXES = String.raw`(?:\s*\[(?:[^[\]]|\[[^[\]]*\])*\])*`;
const RESULT = /^[\s(]*Adc(Regs|Mirror)\.ADCRESULT\d+[\s)]*(>>\s*\d+[\s)]*)?$/;
const FRACTION = /\d\.|\.\d|\b\d+[eE][-+]?\d/;

interface Variable {
  type: "Uint16" | "int32" | "float32";
  readonly dimensions: number;
}

export class Undeclared {
  /** Those that are only read. */
  readonly values: Set<string> = new Set();
  private readonly headers: Set<string> = new Set();
  private readonly prototypes: Map<string, string> = new Map();
  private readonly variables: Map<string, Variable> = new Map();

  /** `code` has no comments. */
  constructor(private readonly code: string) {}

  /** C to read ahead of the paste. The values are here only so that the compiler gets past them. */
  get declarations(): string {
    return [
      ...[...this.headers].map((header) => `#include <${header}>`),
      ...this.prototypes.values(),
      ...this.declared().map((text) => `${text} = ${text.includes("[") ? "{0}" : "0"};`),
      ...[...this.values].map((name) => `enum { ${name} = 1 };`),
    ].join("\n");
  }

  get repairs(): string[] {
    const declared = this.declared();
    return [
      ...[...this.headers].map((header) => `included ${header}`),
      ...[...this.prototypes.keys()].map((name) => `declared ${name} ahead of its use`),
      ...(declared.length > 0
        ? [`declared ${listed(declared, 40)}, starting at 0. Your own types may round or overflow otherwise`]
        : []),
    ];
  }

  /** Returns whether there is more to declare, or a type to widen, after this attempt. */
  learnFrom(attempt: Compiled): boolean {
    const before = this.declarations;
    for (const { missing } of attempt.diagnostics) if (missing?.kind === "identifier") this.add(missing.name);
    for (const { body } of attempt.unit.functions) {
      contains(body, (node) => {
        const isRounded =
          (node.kind === "assign" && node.value.kind === "convert" && node.value.operand.type.kind === "float") ||
          (node.kind === "modify" && node.computation.kind === "float");
        // The first variable in a target is the one that is written; any others are in its index.
        if (isRounded) contains(node.target, (part) => part.kind === "variable" && this.widen(part.variable.name));
        return false;
      });
    }
    return this.declarations !== before;
  }

  private widen(name: string): true {
    const variable = this.variables.get(name);
    if (variable) variable.type = "float32";
    return true;
  }

  private add(name: string): void {
    const word = String.raw`(?<![\w$.]|->)${name.replaceAll("$", "\\$")}(?![\w$])`;
    const matches = (pattern: string): RegExpExecArray[] => [...this.code.matchAll(new RegExp(pattern, "g"))];
    const has = (pattern: string): boolean => matches(pattern).length > 0;
    const header = HEADERS.find(([names]) => names.test(name))?.[1];
    const [definition] = matches(
      String.raw`(?:static\s+)?(?:(?:__)?interrupt\s+)?void\s+${word}\s*\(\s*(?:void)?\s*\)(?=\s*\{)`,
    );
    if (header) this.headers.add(header);
    else if (definition) this.prototypes.set(name, `${definition[0]};`);
    // A struct, a pointer, a type, a function or another chip's register is more than can be told from its use.
    if (
      header ||
      definition ||
      familyWith(name) ||
      has(
        String.raw`${word}${INDEXES}\s*(?:\.|->|\(|[A-Za-z_])|PieVectTable\.\w+\s*=[^;]{0,20}${word}|[;{}(=]\s*\*\s*${word}`,
      )
    )
      return;

    const assigned = matches(String.raw`${word}${INDEXES}\s*([-+*/|&^]|<<|>>)?=(?!=)([^;]{0,300})`);
    const isSet = assigned.some(([, operator, value]) => !operator && !new RegExp(word).test(value));
    const isFilled = has(String.raw`(?:[(,=]|int32\s*\))\s*&\s*${word}`);
    const isChanged = assigned.length > 0 || has(String.raw`${word}${INDEXES}\s*(?:\+\+|--)|(?:\+\+|--)\s*${word}`);
    const isIndex = matches(word).length === matches(String.raw`\[\s*${word}\s*\]`).length && /[a-z]/.test(name);
    const dimensions = Math.max(
      ...matches(`${word}(${INDEXES})`).map(([, indexes]) => indexes.split(/\]\s*\[/).length - Number(!indexes)),
    );
    if (!isSet && !isFilled && !isChanged && !isIndex) {
      if (dimensions === 0) this.values.add(name);
      return;
    }
    // Where it starts would decide what a register gets.
    if (!isSet && !isFilled && has(String.raw`Regs\.[\w.]+\s*[|&+]?=[^;[]{0,200}${word}`)) return;
    const isCode =
      assigned.every(([, operator, value]) => !operator && RESULT.test(value)) && (isSet || isFilled || isIndex);
    const type = assigned.some(([, , value]) => FRACTION.test(value.replace(/[A-Za-z_]\w*/g, "x")))
      ? "float32"
      : isCode
        ? "Uint16"
        : "int32";
    if (dimensions <= 2) this.variables.set(name, { type, dimensions });
  }

  private declared(): string[] {
    const arrays = [...this.variables.values()].filter(({ dimensions }) => dimensions > 0);
    const share = Math.floor(ARRAY_WORDS / arrays.reduce((words, { type }) => words + (type === "Uint16" ? 1 : 2), 0));
    const bounds = [...this.code.matchAll(/(?:[<>=]=|[^<]<|[^>]>|%|#\s*define\s+\w+)\s*(\d{4})\b/g)].map(
      ([, n]) => Number(n) + 1,
    );
    const length = Math.min(
      share,
      bounds.reduce((a, b) => Math.max(a, b), USUAL_LENGTH),
    );
    const shapes = ["", `[${length}]`, `[${Math.floor(Math.sqrt(share))}]`.repeat(2)];
    return [...this.variables].map(([name, { type, dimensions }]) => `${type} ${name}${shapes[dimensions]}`);
  }
}
