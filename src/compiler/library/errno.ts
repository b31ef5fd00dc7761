import type { Host } from "../runtime/native.ts";
import { declare, define, type LibraryFunction } from "./define.ts";

export const ERRNO = { ENOMEM: 12, EINVAL: 22, EDOM: 33, ERANGE: 34, EILSEQ: 88 } as const;

// A native cannot name a C variable, so the error waits here until firmware next looks at errno.
const waiting = (): { code: number } => ({ code: 0 });

export function setErrno(host: Host, name: keyof typeof ERRNO): void {
  host.state(waiting).code = ERRNO[name];
}

export function errnoFunctions(): LibraryFunction[] {
  return [
    declare("int *__errno_location(void)"),
    define("int __take_errno(void)", 0, (host) => {
      const error = host.state(waiting);
      const { code } = error;
      error.code = 0;
      return code;
    }),
  ];
}
