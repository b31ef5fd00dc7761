import {
  accessSync,
  closeSync,
  constants,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { InputError } from "../core/index.ts";
import { patiently, systemReason } from "./disk.ts";
import { guardOutput, type OutputKind, type Permission } from "./overwrite.ts";

/** Text that waits longer outlives a garbage collection, and makes the heap grow. */
const GATHER_AT = 1 << 10;
const BUFFER_BYTES = 1 << 16;

export function writeFully(descriptor: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length; ) done += patiently(() => writeSync(descriptor, bytes, done));
}

/** Every file that we write. It is written beside its target and takes the name only when whole, so a failure destroys nothing. */
export class OutputFile {
  /** Why writing failed. Later text is dropped, and `commit` throws this. */
  failure: InputError | undefined;
  private readonly descriptor: number;
  private readonly target: string;
  /** Undefined for a pipe or device, which is written directly. */
  private readonly draft: string | undefined;
  private waiting: string = "";
  private readonly buffer: Buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private used: number = 0;
  private closed: boolean = false;

  constructor(
    private readonly path: string,
    kind: OutputKind,
    permission: Permission,
  ) {
    if (path === "-" || path === "") throw new InputError("an export needs a file's name");
    if (/[*?][^\\/]*$/.test(path)) throw new InputError("an output needs one file's name, and not a pattern", path);
    guardOutput(path, kind, permission);
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing) accessSync(path, constants.W_OK);
      this.target = existing?.isFile() ? realpathSync(path) : path;
      this.draft = existing && !existing.isFile() ? undefined : `${this.target}.${process.pid}.part`;
      this.descriptor = openSync(this.draft ?? path, this.draft ? "wx" : "w", existing?.mode);
    } catch (error) {
      // Only this process makes a draft of that name.
      const isTwice = (error as NodeJS.ErrnoException).code === "EEXIST";
      throw isTwice ? new InputError("two outputs are given this name: give each its own", path) : this.explain(error);
    }
  }

  readonly write = (text: string): void => {
    this.waiting += text;
    if (this.waiting.length < GATHER_AT) return;
    // UTF-8 takes at most three bytes for each unit of a string.
    if (this.used + 3 * this.waiting.length > BUFFER_BYTES) this.flush();
    this.used += this.buffer.write(this.waiting, this.used);
    this.waiting = "";
  };

  /** For what is not UTF-8. */
  writeBytes(bytes: Uint8Array): void {
    this.flush(bytes);
  }

  commit(): void {
    if (this.tryCommit()) throw this.failure;
  }

  /** Returns the failure, if any. */
  tryCommit(): InputError | undefined {
    this.flush();
    try {
      this.close();
      if (this.draft && !this.failure) renameSync(this.draft, this.target);
    } catch (error) {
      this.failure ??= this.explain(error);
    }
    this.discard();
    return this.failure;
  }

  /** Does nothing after `commit`. */
  discard(): void {
    this.close();
    if (this.draft) rmSync(this.draft, { force: true });
  }

  private close(): void {
    if (this.closed) return;
    this.closed = true;
    closeSync(this.descriptor);
  }

  private flush(...more: Uint8Array[]): void {
    try {
      for (const part of this.failure ? [] : [this.buffer.subarray(0, this.used), this.waiting, ...more])
        writeFully(this.descriptor, part);
    } catch (error) {
      this.failure = this.explain(error);
    }
    this.waiting = "";
    this.used = 0;
  }

  private explain(error: unknown): InputError {
    return new InputError(`cannot be written: ${systemReason(error)}`, this.path);
  }
}

export function writeWholeFile(path: string, text: string, kind: OutputKind, permission: Permission): void {
  const file = new OutputFile(path, kind, permission);
  file.write(text);
  file.commit();
}
