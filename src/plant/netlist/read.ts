// From cards to a flat netlist: parameters worked out and subcircuits expanded.

import { InputError } from "../../core/index.ts";
import { LIMITS } from "../limits.ts";
import { type Card, type Deck, type Words, wordsOf } from "./cards.ts";
import { readElement } from "./elements.ts";
import { Scope } from "./expression.ts";
import { diodeModel, switchModel } from "./models.ts";
import { readMotor } from "./motors.ts";
import { type Coupling, type Element, GROUND, keyOf, type Netlist, type Origin, quoted, refuse } from "./netlist.ts";
import { NamedValues } from "./values.ts";

/** The whole netlist or one `.subckt`, with the definitions in it taken out. */
interface Block {
  readonly header?: Card;
  readonly cards: Card[];
  readonly parameters: Card[];
  readonly models: Map<string, Card>;
  readonly subcircuits: Map<string, Block>;
}

/** One use of a block. */
interface Instance {
  readonly block: Block;
  readonly prefix: string;
  readonly ports: ReadonlyMap<string, string>;
  readonly scope: Scope;
  readonly caller?: Instance;
}

/** The chip's pins are the same nodes inside a subcircuit, unless it has a port of that name. */
const CHIP_PIN = /^(epwm[1-6][ab]|gpio\d+|adcin[ab][0-7])$/;

const newBlock = (header?: Card): Block => ({
  header,
  cards: [],
  parameters: [],
  models: new Map(),
  subcircuits: new Map(),
});

function blocksOf(cards: readonly Card[], globals: Set<string>): Block {
  const open = [newBlock()];
  for (const card of cards) {
    const block = open.at(-1) as Block;
    const name = (): string =>
      keyOf(/^\S+\s+([^\s(]+)/.exec(card.text)?.[1] ?? refuse(card, `${card.head} needs a name`));
    if (card.head === ".subckt") {
      if (open.push(newBlock(card)) > LIMITS.nesting) refuse(card, `subcircuits go at most ${LIMITS.nesting} deep`);
      block.subcircuits.set(name(), open.at(-1) as Block);
    } else if (card.head === ".ends") {
      if (open.length === 1) refuse(card, "there is no .subckt for this .ends");
      open.pop();
    } else if (card.head === ".model") block.models.set(name(), card);
    else if (card.head === ".global") for (const node of wordsOf(card).plain.slice(1)) globals.add(keyOf(node));
    else if (/^\.(params?|func)$/.test(card.head)) block.parameters.push(card);
    else block.cards.push(card);
  }
  const { header } = open.at(-1) as Block;
  return header ? refuse(header, "this .subckt has no .ends") : open[0];
}

/** Returns the names of the `.param`s, as written. */
function defineParameters({ parameters }: Block, scope: Scope): string[] {
  return parameters.flatMap((at) => {
    const rest = at.text.slice(at.head.length);
    if (at.head === ".func") {
      const [, name, list, text] = /^\s+(\w+)\s*\(([^()]*)\)\s*=?(.+)$/.exec(rest) ?? [];
      if (name === undefined) refuse(at, "write it as .func name(x, y) {arithmetic}");
      scope.define(name, { at, text, parameters: list.split(",").map((each) => each.trim()) });
      return [];
    }
    // LTspice lets a lone .param leave out its =.
    const spelt = rest.includes("=") ? rest : rest.replace(/^\s+\S+/, "$&=");
    const [before, ...pairs] = spelt.split(/[\s,]([\p{L}_][\p{L}\d_]*)\s*=(?!=)/u);
    if (before.trim() !== "" || pairs.length === 0) refuse(at, "write it as .param name=value");
    const names = pairs.filter((_, i) => i % 2 === 0);
    for (const [i, name] of names.entries())
      scope.define(name, { at, text: pairs[2 * i + 1].trim().replace(/,$/, "") });
    return names;
  });
}

function lookUp<T>(instance: Instance | undefined, find: (block: Block) => T | undefined): [T, Instance] | undefined {
  if (!instance) return undefined;
  const found = find(instance.block);
  return found ? [found, instance] : lookUp(instance.caller, find);
}

class Expansion {
  readonly elements: Element[] = [];
  readonly couplings: Coupling[] = [];
  readonly ports: Map<string, string> = new Map();
  readonly initialVolts: Map<string, number> = new Map();
  readonly initialAmps: Map<string, number> = new Map();
  readonly notes: Set<string> = new Set();
  readonly globals: Set<string> = new Set();
  /** What each `.ic` named, to be checked once all is read. */
  readonly initials: { readonly at: Origin; readonly name: string; readonly isNode: boolean }[] = [];
  private readonly names: Map<string, Origin> = new Map();

  expand(instance: Instance, depth: number): void {
    for (const card of instance.block.cards) {
      if (card.head === ".ic") this.initial(card, instance);
      else if (card.head.startsWith(".")) refuse(card, `${quoted(card.head)} is not supported`);
      else this.element(card, instance, depth);
    }
  }

  private node(text: string, { ports, prefix }: Instance): string {
    const name = keyOf(text);
    if (name === GROUND || name === "gnd") return GROUND;
    return ports.get(name) ?? (this.globals.has(name) || CHIP_PIN.test(name) ? name : keyOf(prefix) + name);
  }

  private initial(at: Card, instance: Instance): void {
    const [before, ...parts] = at.text.slice(3).split(/([vi])\s*\(\s*([^\s(),]+)\s*\)\s*=/i);
    if (before.trim() !== "" || parts.length === 0) refuse(at, "write it as .ic v(node)=value i(inductor)=value");
    for (let i = 0; i < parts.length; i += 3) {
      const isNode = keyOf(parts[i]) === "v";
      const name = isNode ? this.node(parts[i + 1], instance) : keyOf(instance.prefix + parts[i + 1]);
      const value = instance.scope.evaluate(parts[i + 2].trim().replace(/,$/, ""), at);
      (isNode ? this.initialVolts : this.initialAmps).set(name, value);
      this.initials.push({ at, name, isNode });
    }
  }

  private model(name: string, types: RegExp, kind: string, at: Origin, instance: Instance): NamedValues {
    const [card, owner] = lookUp(instance, ({ models }) => models.get(keyOf(name))) ?? [];
    if (!card || !owner)
      refuse(at, `there is no .model ${quoted(name)}. Add one, such as .model ${name} ${kind}(RON=10m)`);
    const { plain, named } = wordsOf(card);
    if (!types.test(plain[2] ?? "")) refuse(at, `the model ${name} is not of type ${kind}`);
    if (plain.length > 3) refuse(card, `${quoted(plain[3])} is not understood: write each value as NAME=VALUE`);
    return new NamedValues(plain[1], card, named, owner.scope);
  }

  private element(card: Card, instance: Instance, depth: number): void {
    const { plain, named: texts } = wordsOf(card);
    const [own, ...words] = plain;
    const { scope, prefix } = instance;
    const at = { file: card.file, line: card.line };
    const name = prefix + own;
    const earlier = this.names.get(keyOf(name));
    if (earlier) refuse(at, `there is already a ${name}, on line ${earlier.line}`);
    if (this.names.set(keyOf(name), at).size > LIMITS.elements)
      refuse(at, `a plant has at most ${LIMITS.elements} elements`);

    const named = new NamedValues(name, at, texts, scope);
    const number = (text: string): number => scope.evaluate(text, at);
    const node = (text: string): string => this.node(text, instance);
    const element = (text: string): string => keyOf(prefix + text);
    const note = (text: string): void => void this.notes.add(text);
    const letter = keyOf(own)[0];
    if (letter === "x") {
      if (this.subcircuit({ plain: words, named: texts }, named, instance, depth)) return;
      const type = words.at(-1) ?? "";
      const motor = readMotor(keyOf(type), words.slice(0, -1).map(node), named);
      this.elements.push(
        motor ?? refuse(at, `there is no .subckt ${quoted(type)}. DCMOTOR, PMSM and INDUCTION are built in`),
      );
    } else if (letter === "k") {
      if (words.length < 3) refuse(at, `write it as ${name} L1 L2 coupling`);
      const k = number(words.at(-1) as string);
      if (Math.abs(k) > 1) refuse(at, `the coupling of ${name} is from -1 to 1, not ${k}`);
      this.couplings.push({ name, at, inductors: words.slice(0, -1).map(element), k });
    } else {
      const read = readElement(letter, {
        ...{ words, named, number, node, element },
        switchModel: (model) => switchModel(this.model(model, /^(sw|vswitch)$/i, "SW", at, instance), note),
        diodeModel: (model) => diodeModel(this.model(model, /^(d|sidiode)$/i, "D", at, instance), note),
      });
      this.elements.push(...read);
    }
    named.finish();
  }

  /** Returns false if the netlist defines no such subcircuit. */
  private subcircuit({ plain, named }: Words, { owner, at }: NamedValues, caller: Instance, depth: number): boolean {
    const type = plain.at(-1) ?? "";
    const [block, definer] = lookUp(caller, ({ subcircuits }) => subcircuits.get(keyOf(type))) ?? [];
    if (!block?.header || !definer) return false;
    const { header } = block;
    if (lookUp(caller, (other) => other === block)) refuse(at, `the subcircuit ${type} contains itself`);
    if (depth >= LIMITS.nesting) refuse(at, `subcircuits go at most ${LIMITS.nesting} deep`);
    const declared = wordsOf(header);
    const ports = declared.plain.slice(2).map(keyOf);
    if (ports.length !== plain.length - 1)
      refuse(at, `${type} has ${ports.length} nodes, and ${owner} gives ${plain.length - 1}`);

    const scope = new Scope(definer.scope);
    for (const [name, text] of declared.named) scope.define(name, { at: header, text });
    const known = [...declared.named.keys(), ...defineParameters(block, scope).map(keyOf)];
    // LTspice passes values that the subcircuit only uses, and never declares.
    const body = [...block.cards, ...block.parameters, ...block.models.values()];
    const isUsed = (name: string): boolean => body.some(({ text }) => keyOf(text).split(/\W/).includes(name));
    for (const [name, text] of named) {
      if (!known.includes(name) && !isUsed(name)) refuse(at, `the subcircuit ${type} has no parameter ${name}`);
      scope.define(name, caller.scope.evaluate(text, at));
    }
    const wired = new Map(ports.map((port, i) => [port, this.node(plain[i], caller)]));
    for (const [port, node] of wired) this.ports.set(`${keyOf(owner)}.${port}`, node);
    this.expand({ block, prefix: `${owner}.`, ports: wired, scope, caller }, depth + 1);
    return true;
  }
}

/** `values` override `.param`s, by name in lower case. */
export function readNetlist({ file, cards, notes }: Deck, values: ReadonlyMap<string, number> = new Map()): Netlist {
  const expansion = new Expansion();
  const block = blocksOf(cards, expansion.globals);
  const scope = new Scope();
  const names = [...new Map(defineParameters(block, scope).map((name) => [keyOf(name), name])).values()];
  for (const [name, value] of values) scope.define(name, value);
  expansion.expand({ block, prefix: "", ports: new Map(), scope }, 0);

  const { elements, couplings, ports, initialVolts, initialAmps } = expansion;
  if (elements.length === 0) throw new InputError("it has no elements. Its first line is a title, as in SPICE", file);
  for (const { at, name, isNode } of expansion.initials) {
    const fits = (each: Element): boolean =>
      isNode
        ? each.kind === "capacitor" && each.nodes.includes(name)
        : each.kind === "inductor" && keyOf(each.name) === name;
    if (!elements.some(fits))
      refuse(at, isNode ? `no capacitor is on the node ${name}` : `there is no inductor ${name}`);
  }
  return {
    ...{ file, elements, couplings, ports, initialVolts, initialAmps },
    values: names.map((name) => ({ name, value: scope.evaluate(name, block.parameters[0]) })),
    notes: [...notes, ...expansion.notes],
  };
}
