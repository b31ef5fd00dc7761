/** Structs and unions (C99, 6.7.2.1), and the tags that they share with enumerations. */

import type { CType, RecordDefinition, RecordType } from "../../cpu/index.ts";
import { UNSIGNED_INT, UNSIGNED_LONG } from "../../cpu/index.ts";
import { quoted } from "../checker/conversions.ts";
import { layOut, layoutOf, type MemberDeclaration, memberPaths } from "../checker/layout.ts";
import { involvesUnknown, isComplete, UNKNOWN } from "../checker/type-rules.ts";
import type { Token } from "../lexer/token.ts";
import { type Attributes, readAttributes } from "./attributes.ts";
import { staticAssertion } from "./declarations.ts";
import { checkSize, fixedType, readDeclarator } from "./declarators.ts";
import { integerExpression } from "./expressions.ts";
import { isName } from "./keywords.ts";
import type { Parser } from "./parser.ts";
import { recover, skipStatement } from "./recovery.ts";
import type { Tag } from "./scopes.ts";
import { readSpecifiers, type Specifiers } from "./specifiers.ts";
import { earlierAt } from "./symbols.ts";

export function readTag(p: Parser, attributes: Attributes): Token | undefined {
  readAttributes(p, attributes);
  return isName(p.token) ? p.take() : undefined;
}

export function findTag(p: Parser, keyword: string, name: Token): Tag | undefined {
  const tag = p.tags.find(name.text);
  if (tag && tag.keyword !== keyword) {
    p.report.fail(name.place, `'${name.text}' is declared with '${tag.keyword}', not with '${keyword}'`);
  }
  return tag;
}

/** False if the tag is to keep the meaning that it has in this scope. */
export function mayDefineTag(p: Parser, keyword: string, name: Token): boolean {
  const earlier = p.tags.findInnermost(name.text)?.definedAt;
  if (!earlier || p.report.isBuiltIn(earlier)) return true;
  if (!p.report.isBuiltIn(name.place)) {
    p.report.error(name.place, `'${keyword} ${name.text}' is already defined ${earlierAt(earlier)}`);
  }
  return false;
}

export function recordSpecifier(p: Parser): RecordType {
  const keyword = p.take().text as RecordDefinition["keyword"];
  const attributes: Attributes = {};
  const name = readTag(p, attributes);
  const declare = (type: RecordType, defining: boolean): RecordType => {
    if (name) p.tags.declare(name.text, { keyword, type, definedAt: defining ? name.place : undefined });
    return type;
  };
  const fresh = (): RecordType => ({ kind: "record", record: name ? { keyword, tag: name.text } : { keyword } });

  const here = name && p.tags.findInnermost(name.text);
  if (name && !p.at("{")) {
    // A bare `struct S;` hides the S of an outer scope.
    const type = p.at(";") && !here ? undefined : findTag(p, keyword, name)?.type;
    return type?.kind === "record" ? type : declare(fresh(), false);
  }
  if (name && !mayDefineTag(p, keyword, name)) return define(p, fresh(), attributes);
  if (here?.type.kind === "record" && here.keyword === keyword && !here.definedAt) {
    return define(p, declare(here.type, true), attributes);
  }
  const shareable = p.names.depth === 1 && attributes.alignment === undefined;
  const known = shareable ? p.records.reuse(p, keyword, name?.text) : undefined;
  if (known) return declare(known, true);
  const type = declare(fresh(), true);
  return shareable ? p.records.remember(p, type, () => define(p, type, attributes)) : define(p, type, attributes);
}

function define(p: Parser, type: RecordType, attributes: Attributes): RecordType {
  const { place } = p.expect("{");
  const members = new MemberList(p);
  while (!p.at("}") && !p.atEnd()) {
    if (!recover(p, () => members.readDeclaration(), skipStatement)) members.addUnreadable();
  }
  p.expect("}");
  readAttributes(p, attributes);
  const layout = layOut(type.record.keyword, members.declarations, attributes.alignment ?? 1);
  checkSize(p, layout.size, place);
  type.record.layout = layout;
  return type;
}

class MemberList {
  readonly declarations: MemberDeclaration[] = [];
  private readonly names: Set<string> = new Set();

  constructor(private readonly p: Parser) {}

  readDeclaration(): true {
    const { p } = this;
    if (p.at("_Static_assert")) staticAssertion(p);
    else if (!p.accept(";")) {
      const specifiers = readSpecifiers(p);
      if (specifiers.implicitInt) p.unexpected("the type of a member");
      if (specifiers.storage) p.report.fail(specifiers.place, `a member cannot be '${specifiers.storage}'`);
      if (p.at(";")) this.addAnonymous(specifiers);
      else {
        do this.readMember(specifiers);
        while (p.accept(","));
      }
      // Old compilers let the last member go without its semicolon.
      if (!p.at("}")) p.semicolon();
    }
    return true;
  }

  /** Stands for members whose declaration had an error, so that using them draws no more. */
  addUnreadable(): void {
    this.declarations.push({ name: undefined, type: UNKNOWN });
  }

  private addAnonymous({ type, place }: Specifiers): void {
    if (type.kind !== "record" || type.record.tag !== undefined) return;
    const names = memberPaths(layoutOf(type));
    for (const [name, path] of names) {
      this.p.countValues(path.length, place);
      this.claim({ text: name, place });
    }
    this.declarations.push({ name: undefined, type });
  }

  private readMember(specifiers: Specifiers): void {
    const { p } = this;
    const attributes = { ...specifiers.attributes };
    const declarator = readDeclarator(p, specifiers.type, attributes);
    const { name } = declarator;
    const type = fixedType(p, declarator);
    const previous = this.declarations.at(-1);
    if (previous && !isComplete(previous.type)) {
      p.report.fail(specifiers.place, `'${previous.name}' has no length, so it must be the last member`);
    }
    if (name) this.claim(name);
    if (p.accept(":")) this.readBitField(name, type);
    else if (!name) p.unexpected("the name of a member");
    else if (!isComplete(type) && type.kind !== "array") {
      p.report.fail(name.place, `member '${name.text}' cannot be of type ${quoted(type)}, whose size is not known`);
    } else this.declarations.push({ name: name.text, type, alignment: attributes.alignment });
  }

  private readBitField(name: Token | undefined, declared: CType): void {
    const { p } = this;
    const { place } = p.token;
    const width = Number(integerExpression(p));
    readAttributes(p, {});
    if (involvesUnknown(declared)) {
      this.addUnreadable();
      return;
    }
    if (declared.kind !== "integer") {
      p.report.fail(place, `a bit field cannot be of type ${quoted(declared)}`);
      return;
    }
    if (width < (name ? 1 : 0) || width > declared.bits) {
      p.report.fail(place, `a bit field of type ${quoted(declared)} can have 1 to ${declared.bits} bits, not ${width}`);
    }
    const unsigned = declared.nonNegative && [UNSIGNED_INT, UNSIGNED_LONG].find(({ bits }) => bits === declared.bits);
    this.declarations.push({ name: name?.text, type: unsigned ? { ...declared, ...unsigned } : declared, width });
  }

  private claim({ text, place }: Pick<Token, "text" | "place">): void {
    if (this.names.has(text)) this.p.report.error(place, `there is already a member named '${text}'`);
    this.names.add(text);
  }
}
