import { XMLParser, XMLValidator } from "fast-xml-parser";
import type { SourceFile } from "../../core/index.ts";
import { InputError } from "../../core/index.ts";

export interface Element {
  /** In lower case. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Element[];
  readonly text: string;
}

type Parsed = Readonly<Record<string, unknown>>;

const ENTITIES: Readonly<Record<string, string>> = { quot: '"', amp: "&", lt: "<", gt: ">", apos: "'" };

/** Only XML's own entities, so that a file cannot define ones that expand without end. */
function unescaped(text: unknown): string {
  return String(text).replace(
    /&(?:(quot|amp|lt|gt|apos)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g,
    (_, name?: string, code?: string) =>
      name ? ENTITIES[name] : String.fromCodePoint(Number(code?.replace("x", "0x"))),
  );
}

function toElement(name: string, nodes: readonly Parsed[], attributes: Parsed = {}): Element {
  const children = nodes.flatMap((node) => {
    const tag = Object.keys(node).find((key) => key !== ":@" && Array.isArray(node[key]));
    return tag ? [toElement(tag.toLowerCase(), node[tag] as Parsed[], node[":@"] as Parsed)] : [];
  });
  const values = Object.entries(attributes).map(([key, value]) => [key.slice("@_".length), unescaped(value)]);
  return {
    name,
    attributes: Object.fromEntries(values),
    children,
    text: unescaped(nodes.map((node) => node["#text"] ?? "").join("")),
  };
}

export function parseXml({ path, text }: SourceFile): Element {
  const verdict = XMLValidator.validate(text.trimStart());
  if (verdict !== true)
    throw new InputError(`this project file is damaged: ${verdict.err.msg.slice(0, 200)}`, path, verdict.err.line);
  try {
    const parser = new XMLParser({
      preserveOrder: true,
      ignoreAttributes: false,
      processEntities: false,
      parseTagValue: false,
    });
    return toElement("", parser.parse(text));
  } catch (error) {
    throw new InputError(`this project file cannot be read: ${(error as Error).message.slice(0, 200)}`, path);
  }
}

/** At any depth. */
export function elementsNamed(root: Element | undefined, name: string): Element[] {
  return root?.children.flatMap((child) => (child.name === name ? [child] : elementsNamed(child, name))) ?? [];
}

export function childText(element: Element, name: string): string | undefined {
  return element.children.find((child) => child.name === name)?.text;
}
