import type { ComponentChildren, JSX } from "preact";
import { useId, useRef } from "preact/hooks";
import { Icon } from "./Icon.tsx";

/** A button that drops a panel. The browser closes it on Escape or a click elsewhere, and so does a button inside. */
export function Menu({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  const id = useId();
  const panel = useRef<HTMLDivElement>(null);
  const position = (event: MouseEvent): void => {
    const { left, right, bottom } = (event.currentTarget as HTMLElement).getBoundingClientRect();
    const across = left < innerWidth / 2 ? `auto auto ${left}px` : `${innerWidth - right}px auto auto`;
    panel.current?.style.setProperty("inset", `${bottom + 4}px ${across}`);
  };
  const closeAfterButton = (event: Event): void => {
    if ((event.target as HTMLElement).closest("button")) panel.current?.hidePopover();
  };
  return (
    <>
      <button type="button" class="quiet" popovertarget={id} onClick={position}>
        {label}
        <Icon name="down" />
      </button>
      <div id={id} ref={panel} popover="auto" class="menu" onClickCapture={closeAfterButton}>
        {children}
      </div>
    </>
  );
}
