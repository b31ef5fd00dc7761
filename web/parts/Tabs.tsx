import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";

interface TabsProps<Name extends string> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly chosen: Signal<Name>;
  /** Shown at the end of the row of tabs. */
  readonly aside?: ComponentChildren;
  readonly children: (name: Name) => ComponentChildren;
}

export function Tabs<Name extends string>({ label, names, chosen, aside, children }: TabsProps<Name>): JSX.Element {
  const id = useId();
  const current = names.includes(chosen.value) ? chosen.value : names[0];
  const move = (event: KeyboardEvent): void => {
    const step = Number(event.key === "ArrowRight") - Number(event.key === "ArrowLeft");
    if (step === 0) return;
    const next = (names.indexOf(current) + step + names.length) % names.length;
    chosen.value = names[next];
    ((event.currentTarget as HTMLElement).children[next] as HTMLElement).focus();
  };
  return (
    <section class="tabs" aria-label={label}>
      <div class="tab-row">
        <div role="tablist" aria-label={label} onKeyDown={move}>
          {names.map((name) => (
            <button
              key={name}
              type="button"
              role="tab"
              aria-selected={name === current}
              aria-controls={id}
              tabIndex={name === current ? 0 : -1}
              onClick={() => {
                chosen.value = name;
              }}
            >
              {name}
            </button>
          ))}
        </div>
        {aside}
      </div>
      <div id={id} role="tabpanel" aria-label={current}>
        {children(current)}
      </div>
    </section>
  );
}
