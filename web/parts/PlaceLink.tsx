import type { JSX } from "preact";
import type { Line } from "../../src/debugger/index.ts";
import { placeName } from "../names.ts";
import { filePaths } from "../state/bench.ts";
import { reveal } from "../state/panels.ts";

/** Shows a line in the editor. */
export function PlaceLink({ file, line }: Line): JSX.Element {
  // A linked program names lines of files that are not here.
  if (!filePaths.value.includes(file)) return <span title={file}>{placeName({ file, line })}</span>;
  return (
    <button type="button" class="link" title={file} onClick={() => reveal({ file, line })}>
      {placeName({ file, line })}
    </button>
  );
}
