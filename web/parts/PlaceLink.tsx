import type { JSX } from "preact";
import type { Line } from "../../src/debugger/index.ts";
import { placeName } from "../names.ts";
import { reveal } from "../state/panels.ts";

/** Shows a line in the editor. */
export function PlaceLink({ file, line }: Line): JSX.Element {
  return (
    <button type="button" class="link" title={file} onClick={() => reveal({ file, line })}>
      {placeName({ file, line })}
    </button>
  );
}
