import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface TextFieldProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly invalid?: boolean;
  /** It takes several lines, so Enter starts a new one. */
  readonly lines?: boolean;
  /** On Enter, and on leaving the field. */
  onCommit(text: string): void;
}

/** The page's own redrawing never disturbs what is being typed. */
export function TextField({ label, value, placeholder, invalid, lines, onCommit }: TextFieldProps): JSX.Element {
  const input = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    if (input.current) input.current.value = value;
  }, [value]);
  const props = {
    ref: input,
    spellcheck: false,
    "aria-label": label,
    "aria-invalid": invalid,
    placeholder,
    onChange: () => onCommit(input.current?.value.trim() ?? ""),
  };
  return lines ? <textarea rows={value.split("\n").length} {...props} /> : <input type="text" {...props} />;
}
