// Statements as JavaScript. Each is charged its cycles before it runs.
//
// JavaScript has no goto. To jump, `seek` is set to the number of a label or case, and every statement that holds one
// then steers towards it, running nothing on the way. The label itself clears `seek`.

import type { Place } from "../../core/index.ts";
import type { Asm, Case, If, Loop, Return, Statement, StatementExpression, Switch } from "../tree.ts";
import { parseAssembly } from "./assembly.ts";
import { COST } from "./costs.ts";
import { test, value } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { initialise, reference } from "./lvalues.ts";
import { Assigned, countersOf, mayRepeat } from "./repeats.ts";
import { literal, scalarOf } from "./scalars.ts";
import { isEmpty, isEndless, isPlaceholder, waitOf } from "./waits.ts";
import { contains } from "./walk.ts";

/** A label by its name, or a case. */
type Target = string | Case;

const numbers = new WeakMap<Frame, Map<Target, number>>();
const within = new WeakMap<Statement, readonly Target[]>();

function numberOf(f: Frame, target: Target): number {
  const known = numbers.get(f) ?? new Map<Target, number>();
  numbers.set(f, known);
  if (!known.has(target)) known.set(target, known.size + 1);
  return known.get(target) as number;
}

function findTargets(node: Statement): readonly Target[] {
  switch (node.kind) {
    case "label":
      return [node.name];
    case "case":
      return [node];
    case "block":
      return node.body.flatMap(targetsIn);
    case "if":
      return [...targetsIn(node.whenTrue), ...(node.whenFalse ? targetsIn(node.whenFalse) : [])];
    case "loop":
      return targetsIn(node.body);
    case "switch":
      return targetsIn(node.body).filter((target) => typeof target === "string");
    default:
      return [];
  }
}

/** The places in a statement that a jump from outside it can land on. */
function targetsIn(node: Statement): readonly Target[] {
  const targets = within.get(node) ?? findTargets(node);
  within.set(node, targets);
  return targets;
}

/** Code that a jump must not run as it passes. */
function unlessSeeking(node: Statement, code: string): string {
  return targetsIn(node).length > 0 ? `if(!seek){${code}}` : code;
}

function block(f: Frame, body: readonly Statement[]): string {
  const parts = body.map((node) => {
    const entries = targetsIn(node).map((target) => `case ${numberOf(f, target)}:`);
    return entries.join("") + statement(f, node);
  });
  const code = parts.join("\n");
  return body.some((node) => targetsIn(node).length > 0) ? `switch(seek){case 0:${code}}` : code;
}

/** The body of a function or a statement expression, which a goto re-enters from the top. */
export function outermost(f: Frame, body: readonly Statement[]): string {
  const code = block(f, body);
  return body.some((node) => targetsIn(node).length > 0) ? `top:for(;;){${code}break;}` : code;
}

export function statementExpression(f: Frame, { body, result, place }: StatementExpression): string {
  const { cost, exits, inExpression } = f;
  Object.assign(f, { cost: 0, exits: {}, inExpression: true });
  const labels = body.flatMap(targetsIn);
  if (body.some((part) => contains(part, (node) => node.kind === "goto" && !labels.includes(node.label)))) {
    f.linkage.report("error", place, "a goto out of a statement expression is not supported");
  }
  const statements = outermost(f, body);
  const given = result ? value(f, result) : "0";
  const code = `${statements}${f.charge()}return ${given};`;
  Object.assign(f, { cost, exits, inExpression });
  return f.generator ? `(yield*(function*(){${code}})())` : `(()=>{${code}})()`;
}

function ifStatement(f: Frame, node: If): string {
  const condition = test(f, node.condition);
  const charge = unlessSeeking(node, f.charge(COST.branch, node.place));
  const sought = targetsIn(node.whenTrue).map((target) => numberOf(f, target));
  const choice = targetsIn(node).length > 0 ? `seek?[${sought.join()}].includes(seek):${condition}` : condition;
  const otherwise = node.whenFalse ? `else{${statement(f, node.whenFalse)}}` : "";
  return `${charge}if(${choice}){${statement(f, node.whenTrue)}}${otherwise}`;
}

function loop(f: Frame, node: Loop): string {
  const { linkage, exits } = f;
  const wait = targetsIn(node).length > 0 ? undefined : waitOf(linkage, node, f.definition);
  const entry = (isEndless(node) ? "endless();" : "") + (wait ? `beginWait(${linkage.waits.push(wait) - 1});` : "");
  if (wait && isEmpty(linkage, node)) return `${entry}${f.step(node.place)}for(;;){park();yield;}`;

  const [whole, pass] = [f.label(), f.label()];
  const assigned = wait?.idle || mayRepeat(node) ? new Assigned() : undefined;
  if (assigned) f.assigned.push(assigned);
  const condition = node.condition ? test(f, node.condition) : "true";
  const check = `${f.charge(COST.jump, node.condition?.place ?? node.place)}if(!${condition})break ${whole};`;
  f.exits = { break: whole, continue: pass };
  const body = `${pass}:{${statement(f, node.body)}}`;
  f.exits = exits;
  const step = node.step ? `${value(f, node.step)};B[0]-=${f.paced(f.cost)};` : "";
  f.cost = 0;
  const code = node.testFirst ? `${unlessSeeking(node, check)}${body}${step}` : `${body}${check}`;
  const exit = wait ? "endWait();" : "";
  if (!assigned) return `${entry}${whole}:for(;;){${code}}${exit}`;

  f.assigned.pop();
  const repeating = { idle: wait?.idle === true, stores: assigned.stores, counters: countersOf(linkage, node) };
  const [index, unseen] = [linkage.loops.push(repeating) - 1, f.declare("0")];
  const locals = assigned.locals.size > 0 ? `,[${[...assigned.locals].join()}]` : "";
  const look = `if(--${unseen}<0)${unseen}=passed(${index},fp,${unseen}<-1${locals});`;
  return `${entry}${unseen}=-1;${whole}:for(;;){${code}${look}}left(${index});${exit}`;
}

function switchStatement(f: Frame, node: Switch): string {
  const [label, chosen, scalar] = [f.label(), f.temporary(), scalarOf(node.value.type)];
  const selector = value(f, node.value);
  const singles: string[] = [];
  const ranges: string[] = [];
  let otherwise = `break ${label};`;
  for (const entry of node.cases) {
    const jump = `seek=${numberOf(f, entry)};`;
    const [low, high] = [entry.range?.low, entry.range?.high].map((bound) => literal(bound ?? 0, scalar));
    if (!entry.range) otherwise = jump;
    else if (low === high) singles.push(`case ${low}:${jump}break;`);
    else ranges.push(`if(${chosen}>=${low}&&${chosen}<=${high})${jump}else `);
  }
  const dispatch = `switch(${chosen}=${selector}){${singles.join("")}default:${ranges.join("")}${otherwise}}`;
  const select = unlessSeeking(node, f.charge(COST.jump + COST.branch, node.place) + dispatch);
  const { exits } = f;
  f.exits = { ...exits, break: label };
  const body = statement(f, node.body);
  f.exits = exits;
  return `${label}:{${select}${body}}`;
}

/** Frees the frame and returns `result`. */
export function leave(f: Frame, result: string, place?: Place): string {
  return `${f.charge(COST.return, place)}B[1]=fp;return ${result};`;
}

export function defaultResult({ definition }: Frame): string {
  return literal(0, scalarOf(definition.symbol.type.result));
}

function returnStatement(f: Frame, node: Return): string {
  if (f.inExpression) f.linkage.report("error", node.place, "a return from a statement expression is not supported");
  if (!node.value) return leave(f, defaultResult(f), node.place);
  const result = f.temporary();
  const code = value(f, node.value);
  return `${f.charge(0, node.place)}${result}=${code};${leave(f, result)}`;
}

function assembly(f: Frame, { text, place }: Asm): string {
  const { linkage, definition } = f;
  const site = linkage.site(place);
  const parts = parseAssembly(text).map((instruction) => {
    if (instruction.kind === "nop") return f.spend(instruction.cycles, place);
    if (instruction.kind === "idle") return `${f.charge(COST.jump, place)}idle();${f.charge()}`;
    if (instruction.kind === "status") {
      return `${f.charge(instruction.bit === "eallow" ? 4 : 2, place)}setStatus("${instruction.bit}",${instruction.on});`;
    }
    if (instruction.kind === "estop") return `${f.step(place)}estop(${site},${isPlaceholder(linkage, definition)});`;
    if (instruction.kind === "trap")
      return `${f.charge(0, place)}trap(${instruction.vector},${instruction.masks});${f.charge()}`;
    if (instruction.kind === "mask") {
      const { register, keep, set } = instruction;
      return `${f.charge(2, place)}writeMask("${register}",readMask("${register}")&${keep}|${set});`;
    }
    const name = instruction.kind === "repeat" ? instruction.variable : undefined;
    const counter = linkage.request.variables.find((variable) => variable.name === name);
    if (counter) return `B[0]-=load_u16(${linkage.addressOf(counter)},${site});${f.charge(5, place)}`;
    const shown = (instruction.kind === "unknown" ? instruction.text : text.trim())
      .replace(/\p{Cc}/gu, " ")
      .slice(0, 80);
    const message = `the inline assembly "${shown}" is not supported`;
    const fix =
      "Write it in C: only delays, and instructions that act on interrupts or the status bits, are understood.";
    // A jump out of the program, or a routine for a rare case, should not keep the rest from running.
    if (/^(LB|LCR?)\s/i.test(shown) || (definition.symbol.name !== "main" && linkage.request.defers?.())) {
      linkage.report("warning", place, `${message}, so the run stops if it gets here`, { fix });
      return `${f.charge(0, place)}unsupported(${site});`;
    }
    linkage.report("error", place, message, { fix, missing: { kind: "instruction", name: shown } });
    return "";
  });
  return parts.join("");
}

function emit(f: Frame, node: Statement): string {
  const charged = (code: string): string => `${f.charge(0, node.place)}${code};`;
  switch (node.kind) {
    case "block":
      return block(f, node.body);
    case "evaluate":
      return charged(value(f, node.expression));
    case "initialise":
      return charged(initialise(f, node.variable, node.entries));
    case "allocate": {
      // Running it again frees what it took the last time.
      const { pointer, place } = node;
      const start = f.declare("0");
      const target = reference(f, { kind: "variable", type: pointer.type, place, variable: pointer });
      const words = value(f, node.words);
      return charged(`${start}||=B[1];B[1]=${start};${target.write(`enter(${words})`, pointer.type)}`);
    }
    case "if":
      return ifStatement(f, node);
    case "loop":
      return loop(f, node);
    case "switch":
      return switchStatement(f, node);
    case "case":
    case "label":
      return "seek=0;";
    case "goto":
      return `${f.charge(COST.jump, node.place)}seek=${numberOf(f, node.label)};continue top;`;
    case "break":
    case "continue": {
      const label = f.exits[node.kind];
      if (!label)
        f.linkage.report("error", node.place, `a ${node.kind} out of a statement expression is not supported`);
      return `B[0]-=${f.paced(COST.branch)};${f.step(node.place, f.paced(COST.branch))}break ${label};`;
    }
    case "return":
      return returnStatement(f, node);
    case "asm":
      return assembly(f, node);
  }
}

function statement(f: Frame, node: Statement): string {
  const { liveTemporaries } = f;
  const code = emit(f, node);
  f.liveTemporaries = liveTemporaries;
  return code;
}
