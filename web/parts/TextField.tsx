import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface TextFieldProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly invalid?: boolean;
  /** On Enter, and on leaving the field. */
  onCommit(text: string): void;
}

/** The page's own redrawing never disturbs what is being typed. */
export function TextField({ label, value, placeholder, invalid, onCommit }: TextFieldProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current) input.current.value = value;
  }, [value]);
  return (
    <input
      ref={input}
      type="text"
      spellcheck={false}
      aria-label={label}
      aria-invalid={invalid}
      placeholder={placeholder}
      onChange={() => onCommit(input.current?.value.trim() ?? "")}
    />
  );
}
