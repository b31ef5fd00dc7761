import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Icon, type IconName } from "./Icon.tsx";

interface MenuProps {
  readonly label: string;
  /** Stands for the label. */
  readonly icon?: IconName;
  /** The button's classes, in place of its arrow. */
  readonly look?: string;
  readonly children: ComponentChildren;
}

/** A button that drops a panel. The browser closes it on Escape or a click elsewhere, and so does a button inside,
 * unless that is within something of class `stays`. */
export function Menu({ label, icon, look, children }: MenuProps): JSX.Element {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const isOpen = useSignal(false);
  useLayoutEffect(() => {
    if (!isOpen.value || !button.current || !panel.current) return;
    const { left, right, top, bottom } = button.current.getBoundingClientRect();
    const isBelow = bottom < 0.6 * innerHeight;
    Object.assign(panel.current.style, {
      top: isBelow ? `${bottom + 4}px` : "auto",
      bottom: isBelow ? "auto" : `${innerHeight - top + 4}px`,
      left: left < innerWidth / 2 ? `${left}px` : "auto",
      right: left < innerWidth / 2 ? "auto" : `${document.documentElement.clientWidth - right}px`,
      maxHeight: `${(isBelow ? innerHeight - bottom : top) - 16}px`,
    });
  }, [isOpen.value]);
  const closeAfterButton = (event: Event): void => {
    const target = event.target as HTMLElement;
    if (target.closest("button") && !target.closest(".stays")) panel.current?.hidePopover();
  };
  return (
    <>
      <button
        ref={button}
        type="button"
        class={`quiet ${look ?? (icon ? "square" : "")}`}
        popovertarget={id}
        aria-label={icon && label}
        title={icon || look ? label : undefined}
      >
        {icon ? <Icon name={icon} /> : <span>{label}</span>}
        {!icon && !look && <Icon name="down" />}
      </button>
      {/* biome-ignore lint/a11y: the click is that of a button inside */}
      <div
        id={id}
        ref={panel}
        popover="auto"
        class="menu"
        onClick={closeAfterButton}
        onBeforeToggle={({ newState }) => {
          isOpen.value = newState === "open";
        }}
      >
        {isOpen.value && children}
      </div>
    </>
  );
}
