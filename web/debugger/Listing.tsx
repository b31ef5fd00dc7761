import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatHex } from "../../src/core/index.ts";
import type { Instruction } from "../../src/debugger/index.ts";

/** A binary's instructions around the one that runs. */
export function Listing({ instructions }: { instructions: readonly Instruction[] }): JSX.Element {
  const pane = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const row = pane.current?.querySelector<HTMLElement>("[aria-current=true]");
    if (pane.current && row) pane.current.scrollTop = row.offsetTop - pane.current.clientHeight / 2;
  }, [instructions]);
  return (
    <div class="scrolls listing" ref={pane}>
      <table aria-label="Disassembly">
        <thead>
          <tr>
            <th>Address</th>
            <th>Instruction</th>
            <th
              class="number"
              title="What it took on passes near this one, with stalls and wait states. Empty if it did not run."
            >
              Cycles
            </th>
          </tr>
        </thead>
        <tbody>
          {instructions.map(({ address, text, running, cycles }) => (
            <tr key={address} aria-current={running}>
              <td class="muted">{formatHex(address, 6).slice(2)}</td>
              <td>{text}</td>
              <td class="number">{cycles}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
