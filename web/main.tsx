import "./styles/theme.css";
import "./styles/views.css";
import "./styles/workbench.css";
import "./styles/editor.css";
import "./styles/debugger.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { reopen } from "./panels/Header.tsx";
import { Workbench } from "./panels/Workbench.tsx";
import { message, slot, trying, workspace } from "./state/bench.ts";
import { stepPass, stepStatement } from "./state/debugging.ts";
import { takeDrop } from "./state/dropped.ts";
import { followLink } from "./state/exchange.ts";
import { view } from "./state/panels.ts";
import { followDisk, isServed, openServed } from "./state/served.ts";
import { lastSlot } from "./state/storage.ts";

const MESSAGE_MS = 10_000;

const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") === true;

addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
// In the capture phase, ahead of the editor, which would paste the file's text.
addEventListener(
  "drop",
  (event) => {
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    const { dataTransfer } = event;
    trying(() => takeDrop(dataTransfer, event.target as Element));
  },
  true,
);
addEventListener("keydown", (event) => {
  const step = { F10: stepStatement, F8: stepPass }[event.key];
  if (!step || view.value !== "Debugger") return;
  event.preventDefault();
  step(event.shiftKey ? -1 : 1);
});
addEventListener("hashchange", () => trying(followLink));

effect(() => {
  if (message.value === "") return undefined;
  const timer = setTimeout(() => {
    message.value = "";
  }, MESSAGE_MS);
  return () => clearTimeout(timer);
});

render(<Workbench />, document.body);
await trying(followLink);
if (slot.value === "") await trying(() => (isServed ? openServed() : reopen(lastSlot.get())));
if (isServed) followDisk();

// A link in the address bar is of the set-up as it was shared, and would undo later edits on a reload.
workspace.subscribe(() => location.hash !== "" && history.replaceState(null, "", location.pathname));
