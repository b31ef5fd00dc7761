// People grow the planned C into their firmware. A checksum in its last line tells whether they have.

const SEAL = /\n\/\/ plan --out replaces this file only while it is unedited \(\w+\)\.\n$/;

/** FNV-1a. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

export function sealed(code: string): string {
  return `${code}\n// plan --out replaces this file only while it is unedited (${checksum(code)}).\n`;
}

export function isUneditedPlan(text: string): boolean {
  return sealed(text.replace(SEAL, "")) === text;
}
