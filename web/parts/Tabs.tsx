import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";

interface TabsProps<Name extends string> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly chosen: Signal<Name | undefined>;
  /** Shown beside a name, unless 0. */
  readonly counts?: Partial<Record<Name, number>>;
  /** Shown at the end of the row of tabs. */
  readonly aside?: ComponentChildren;
  readonly children: (name: Name) => ComponentChildren;
}

export function Tabs<Name extends string>({
  label,
  names,
  chosen,
  counts,
  aside,
  children,
}: TabsProps<Name>): JSX.Element {
  const id = useId();
  const current = chosen.value;
  const move = (event: KeyboardEvent): void => {
    const step = Number(event.key === "ArrowRight") - Number(event.key === "ArrowLeft");
    if (step === 0) return;
    const next = (names.indexOf(current ?? names[0]) + step + names.length) % names.length;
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
              aria-label={name}
              aria-selected={name === current}
              aria-controls={id}
              tabIndex={name === (current ?? names[0]) ? 0 : -1}
              onClick={() => {
                chosen.value = name;
              }}
            >
              {name}
              {Boolean(counts?.[name]) && <small class="count">{counts?.[name]}</small>}
            </button>
          ))}
        </div>
        {aside}
      </div>
      <div id={id} role="tabpanel" aria-label={current}>
        {current && children(current)}
      </div>
    </section>
  );
}
