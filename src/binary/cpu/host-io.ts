// C I/O: what a debugger does when the run-time library stops at C$$IO$$ (SPRU514E, 8.2). Two bytes share a word.

import { decodeText } from "../../core/index.ts";

const COMMAND = { open: 0xf0, close: 0xf1, read: 0xf2, write: 0xf3, getenv: 0xf6, time: 0xf8, clock: 0xf9 } as const;
const [STDOUT, STDERR] = [1, 2];
const REQUEST = { length: 0, command: 1, parameters: 2, data: 6 } as const;
const FAILED = 0xffff;

export interface Host {
  print(text: string): void;
  /** The request has been answered with a failure, or with nothing. */
  refuse(what: string): void;
  cycles(): number;
}

/** `buffer` is the firmware's, which takes the reply in place of the request. */
export function serve(buffer: Uint16Array, host: Host): void {
  const [descriptor, count] = buffer.subarray(REQUEST.parameters);
  const reply = (result: number): void => buffer.set([0, result, result / 0x10000, 0, 0]);
  const command = buffer[REQUEST.command] & 0xff;
  if (command === COMMAND.write && (descriptor === STDOUT || descriptor === STDERR)) {
    const length = Math.min(count, buffer[REQUEST.length]);
    host.print(decodeText(Uint8Array.from({ length }, (_, i) => buffer[REQUEST.data + (i >> 1)] >> (8 * (i & 1)))));
    reply(count);
  } else if (command === COMMAND.close) reply(0);
  else if (command === COMMAND.clock) reply(host.cycles());
  else if (command === COMMAND.getenv) buffer.set([1, 0, 0, 0, 0, 0]);
  else {
    host.refuse(command === COMMAND.time ? "the time of day" : command === COMMAND.read ? "input" : "files");
    reply(command === COMMAND.read || command === COMMAND.time ? 0 : FAILED);
  }
}
