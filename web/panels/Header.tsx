import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { chosenTheme, type Theme, theme } from "../drawing/palette.ts";
import { Icon, IconButton } from "../parts/Icon.tsx";
import { Menu } from "../parts/Menu.tsx";
import { open, progress, slot, stop, trying, workspace } from "../state/bench.ts";
import { download, EXPORTS, fileDownloads } from "../state/downloads.ts";
import { OWN_SLOT, pickFiles, share, take } from "../state/exchange.ts";
import { EXAMPLE_SLOT, EXAMPLES, FIRST_EXAMPLE, openExample } from "../state/gallery.ts";
import { isServed, openServed, SERVED_SLOT } from "../state/served.ts";
import { forget, load, preference, slots } from "../state/storage.ts";

const RECENT = 8;
const savedTheme = preference("adc2833x.theme");
chosenTheme.value = savedTheme.get() as Theme | undefined;

/** Opens what a slot holds, or what it held at first. */
export async function reopen(name: string | undefined): Promise<void> {
  const stored = name?.startsWith(OWN_SLOT) ? await load(name) : undefined;
  const path = name?.slice(EXAMPLE_SLOT.length);
  if (name && stored) open(name, stored);
  else if (isServed && name?.startsWith(SERVED_SLOT)) await openServed();
  else await openExample(EXAMPLES.find((example) => example.path === path)?.path ?? FIRST_EXAMPLE);
}

async function discard(): Promise<void> {
  if (!confirm(slot.value.startsWith(OWN_SLOT) ? "Remove this from the browser?" : "Discard your changes to this?"))
    return;
  await forget(slot.value);
  await reopen(slot.value);
}

function Action({ label, run }: { label: string; run(): Promise<unknown> }): JSX.Element {
  return (
    <button type="button" onClick={() => trying(run)}>
      {label}
    </button>
  );
}

function OpenMenu(): JSX.Element {
  const recent = useSignal<string[]>([]);
  useSignalEffect(() => {
    const current = slot.value;
    slots().then((all) => {
      recent.value = all
        .filter((name) => name.startsWith(OWN_SLOT) && name !== current)
        .reverse()
        .slice(0, RECENT);
    });
  });
  return (
    <Menu label="Open">
      <Action label="Files, a zip or a .out…" run={async () => take(await pickFiles())} />
      <Action label="A project's folder…" run={async () => take(await pickFiles(true))} />
      {isServed && <Action label="The project on disk" run={openServed} />}
      <Action label={slot.value.startsWith(OWN_SLOT) ? "Close and forget this" : "Discard my changes"} run={discard} />
      {recent.value.length > 0 && <h2>Opened before</h2>}
      {recent.value.map((name) => (
        <Action key={name} label={name.slice(name.indexOf(" ") + 1)} run={() => reopen(name)} />
      ))}
    </Menu>
  );
}

function Downloads(): JSX.Element {
  return (
    <>
      {Object.entries({ Code: fileDownloads(), "This run": EXPORTS }).map(([heading, downloads]) => [
        downloads.length > 0 && <h2 key={heading}>{heading}</h2>,
        downloads.map((each) => <Action key={each.label} label={each.label} run={() => download(each)} />),
      ])}
    </>
  );
}

function Status(): JSX.Element {
  const share = progress.value;
  return (
    <output class="status" aria-label="Status">
      {share !== undefined && (
        <span class="slow">
          Running
          <progress aria-label="Progress of the run" value={share} />
          <button type="button" onClick={stop}>
            Stop
          </button>
        </span>
      )}
    </output>
  );
}

export function Header(): JSX.Element {
  const other: Theme = theme.value === "dark" ? "light" : "dark";
  const switchTheme = (): void => {
    chosenTheme.value = other;
    savedTheme.set(other);
  };
  return (
    <header class="bar">
      <h1>
        <Icon name="logo" /> adc2833x
      </h1>
      <Menu label="Examples">
        <div class="gallery">
          {[...new Set(EXAMPLES.map(({ group }) => group))].map((group) => (
            <section key={group}>
              <h2>{group}</h2>
              {EXAMPLES.filter((example) => example.group === group).map(({ path, name }) => (
                <Action key={path} label={name} run={() => openExample(path)} />
              ))}
            </section>
          ))}
        </div>
      </Menu>
      <OpenMenu />
      <span class="title">{workspace.value.title}</span>
      <Status />
      <button type="button" class="quiet" onClick={() => trying(share)}>
        Share
      </button>
      <Menu label="Download">
        <Downloads />
      </Menu>
      <a class="quiet" href="manual/index.html" target="manual">
        Manual
      </a>
      <IconButton icon={other} label={`Use the ${other} theme`} onClick={switchTheme} />
    </header>
  );
}
