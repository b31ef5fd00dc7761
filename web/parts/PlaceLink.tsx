import { createContext, type JSX } from "preact";
import { useContext } from "preact/hooks";
import { placeName } from "../names.ts";

export interface Line {
  readonly file: string;
  readonly line: number;
}

/** Shows a line in the editor. A saved report has no editor. */
export const Reveal = createContext<((line: Line) => void) | undefined>(undefined);

export function PlaceLink({ file, line }: Line): JSX.Element {
  const reveal = useContext(Reveal);
  const name = placeName({ file, line });
  if (!reveal) return <span title={file}>{name}</span>;
  return (
    <button type="button" class="link" title={file} onClick={() => reveal({ file, line })}>
      {name}
    </button>
  );
}
