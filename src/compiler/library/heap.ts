// malloc and its family: first fit, with the bookkeeping kept outside the chip's memory.

import { formatHex } from "../../core/index.ts";
import type { Host } from "../runtime/native.ts";
import { define, type LibraryFunction } from "./define.ts";
import { copyWords, fillWords } from "./string.ts";

interface Block {
  readonly start: number;
  readonly words: number;
}

/** TI's allocator keeps a block's size just before it, so a heap fills as soon here as on the chip. */
const HEADER_WORDS = 2;
const CYCLES = 100;

/** In order of address. */
const blocksInUse = (): Block[] => [];

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

function allocate(host: Host, words: number, alignment: number = 2): number {
  if (words === 0) return 0;
  const blocks = host.state(blocksInUse);
  let free = host.heap.start;
  for (let i = 0; i <= blocks.length; i++) {
    const next: Block | undefined = blocks[i];
    const start = roundUp(free + HEADER_WORDS, alignment);
    if (start + words <= (next ? next.start - HEADER_WORDS : host.heap.start + host.heap.words)) {
      blocks.splice(i, 0, { start, words });
      return start;
    }
    if (next) free = next.start + next.words;
  }
  host.note("stub", "malloc", `The heap of ${host.heap.words} words has no room for ${words}, so NULL is returned.`);
  return 0;
}

function release(host: Host, address: number): { block: Block; index: number } {
  const blocks = host.state(blocksInUse);
  const index = blocks.findIndex((block) => block.start === address);
  if (index < 0) host.fault(`${formatHex(address, 6)} is freed, but malloc did not give it or it was already freed`);
  return { block: blocks.splice(index, 1)[0], index };
}

function reallocate(host: Host, address: number, words: number): number {
  if (address === 0) return allocate(host, words);
  const { block, index } = release(host, address);
  const moved = allocate(host, words);
  if (moved === 0 && words > 0) host.state(blocksInUse).splice(index, 0, block);
  // First fit never moves a block up into itself, so copying forwards is safe.
  else if (moved !== address) copyWords(host, moved, address, Math.min(words, block.words));
  return moved;
}

export function heapFunctions(): LibraryFunction[] {
  return [
    define("void *malloc(size_t)", CYCLES, allocate),
    define("void *calloc(size_t, size_t)", CYCLES, (host, count, size) => {
      const address = allocate(host, count * size);
      return address && fillWords(host, address, 0, count * size);
    }),
    define("void *realloc(void *, size_t)", CYCLES, reallocate),
    define("void free(void *)", CYCLES, (host, address) => address && release(host, address)),
    ...["memalign", "aligned_alloc"].map((name) =>
      define(`void *${name}(size_t, size_t)`, CYCLES, (host, alignment, words) =>
        allocate(host, words, Math.max(alignment, 2)),
      ),
    ),
  ];
}
