// Paths here are absolute and use forward slashes, whatever the host: `/home/me/adc.c`, `C:/work/adc.c`.

export function isAbsolute(path: string): boolean {
  return /^(?:[A-Za-z]:)?[\\/]/.test(path);
}

/** `path` seen from `folder`, with backslashes, `.` and `..` worked out. */
export function resolvePath(folder: string, path: string): string {
  const [root, ...steps] = (isAbsolute(path) ? path : `${folder}/${path}`).split(/[\\/]/);
  const kept: string[] = [];
  for (const step of steps) {
    if (step === "..") kept.pop();
    else if (step !== "." && step !== "") kept.push(step);
  }
  return `${root}/${kept.join("/")}`;
}

export function parentOf(path: string): string {
  return resolvePath(path, "..");
}

export function nameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** In lower case, with its dot. `.cproject` is its own extension. */
export function extensionOf(path: string): string {
  return /\.[^./\\]*$/.exec(path)?.[0].toLowerCase() ?? "";
}

export function stepsOf(path: string): string[] {
  return path.split(/[\\/]/).filter((step) => step !== "");
}

export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

export function relativePath(folder: string, path: string): string {
  const [from, to] = [stepsOf(folder), stepsOf(path)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/") || ".";
}
