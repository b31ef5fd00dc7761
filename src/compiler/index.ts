// C for the C28x: `compile` each file, `resolve` the names between them, and `link` them into a `Program`.

export { CompileCache, type CompileResult, compile, type IncludeResolver, preprocess } from "./compile.ts";
export { contains, type Node as SyntaxNode } from "./emitter/walk.ts";
export { knownFunction, librarySource, standardHeader } from "./library/index.ts";
export { link } from "./linker/link.ts";
export {
  type Placement,
  type Region,
  type SectionMeasure,
  type SectionPlacement,
  STOCK_PLACEMENT,
} from "./linker/placement.ts";
export { type Definition, type Resolution, resolve } from "./linker/resolve.ts";
export type { FunctionDefinition, Global, Statement, TranslationUnit } from "./tree.ts";
