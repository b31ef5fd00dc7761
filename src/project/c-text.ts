// Looks at C that does not compile, or is not compiled: C++, a broken file, a paste.

const COMMENT_OR_LITERAL =
  /\/\*[\s\S]*?(?:\*\/|$)|\/\/[^\n\r]*|"(?:[^"\\\n\r]|\\.){0,2000}"|'(?:[^'\\\n\r]|\\.){1,4}'/g;

/** As many spaces, with the line ends kept. */
export function blank(text: string): string {
  return text.replace(/[^\n\r]/g, " ");
}

/** With comments and the insides of literals blanked, so that every offset stays. */
export function codeOf(text: string): string {
  return text.replace(COMMENT_OR_LITERAL, (found) =>
    found[0] === "/" ? blank(found) : found[0] + blank(found.slice(2)) + found[0],
  );
}

/** The line on which a function or a global variable is defined. */
export function definitionLine(text: string, name: string): number | undefined {
  if (!text.includes(name)) return undefined;
  const code = codeOf(text);
  const word = name.replaceAll("$", "\\$");
  const asFunction = String.raw`(?<![^\s*;}])${word}\s*\([^;{}()]{0,500}\)\s*\{`;
  const asVariable = String.raw`^(?!extern|typedef|static|return)[A-Za-z_][\w \t*,]{0,200}[ \t*,]${word}\s*[[=;,]`;
  const found = new RegExp(`${asFunction}|${asVariable}`, "m").exec(code);
  return found ? code.slice(0, found.index).split("\n").length : undefined;
}

export function definesMain(text: string): boolean {
  return definitionLine(text, "main") !== undefined;
}

/** Whether a header defines a macro or a type of this name, or declares a variable or function. */
export function declaresName(text: string, name: string): boolean {
  if (!text.includes(name)) return false;
  const word = name.replaceAll("$", "\\$");
  const forms = [
    String.raw`#\s*define\s+${word}\b`,
    String.raw`(?:\}|\b(?:typedef|extern)\b[^;{}()]{0,300}[\s*,])\s*${word}\s*[[;,]`,
    String.raw`^[\w \t]{1,100}[ \t*]${word}\s*\([^;{}]{0,500}\)\s*;`,
    String.raw`\benum\b[\w\s]{0,100}\{[^}]{0,5000}\b${word}\b`,
  ];
  return new RegExp(forms.join("|"), "m").test(codeOf(text));
}
