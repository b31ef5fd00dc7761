import type { Token } from "../lexer/token.ts";

/** The words that can start or be part of a declaration, by what they do. */
export type Role =
  | "storage"
  | "type"
  | "const"
  | "volatile"
  | "inline"
  | "interrupt"
  | "cregister"
  | "attribute"
  | "alignas"
  | "record"
  | "enum"
  | "typeof"
  | "ignored"
  | "unsupported";

const SPELLINGS: Readonly<Record<Role, string>> = {
  storage: "typedef extern static auto register",
  type: "void _Bool char short int long float double signed __signed __signed__ unsigned __builtin_va_list",
  const: "const __const __const__",
  volatile: "volatile __volatile __volatile__",
  inline: "inline __inline __inline__",
  interrupt: "interrupt __interrupt",
  cregister: "cregister __cregister",
  attribute: "__attribute__ __attribute",
  alignas: "_Alignas",
  record: "struct union",
  enum: "enum",
  typeof: "__typeof__ __typeof",
  ignored: "restrict __restrict __restrict__ __far __near _Noreturn",
  unsupported: "_Complex _Imaginary _Atomic _Thread_local __thread ioport __ioport __int128",
};

export const ROLES: ReadonlyMap<string, Role> = new Map(
  Object.entries(SPELLINGS).flatMap(([role, words]) => words.split(" ").map((word) => [word, role as Role] as const)),
);

/** Keywords only where they cannot be the program's own names. */
export const SOFT_ROLES: ReadonlyMap<string, Role> = new Map([
  ["far", "ignored"],
  ["near", "ignored"],
  ["typeof", "typeof"],
]);

export const ASM: ReadonlySet<string> = new Set(["asm", "__asm", "__asm__"]);

const KEYWORDS: ReadonlySet<string> = new Set([
  ...ROLES.keys(),
  ...ASM,
  ..."if else switch case default while do for goto break continue return".split(" "),
  ..."sizeof _Alignof __alignof__ __alignof _Generic _Static_assert __extension__".split(" "),
]);

export function isName(token: Token): boolean {
  return token.kind === "word" && !KEYWORDS.has(token.text);
}
