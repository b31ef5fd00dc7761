/** `a, b and c`, or `a, b, c, d and 3 more`. */
export function listed(items: readonly (string | number)[], most: number = 4): string {
  const spare = items.length - most;
  const shown = spare > 1 ? [...items.slice(0, most), `${spare} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}
