// The backslash escapes of TSV.

const DECODED: Record<string, string> = { "\\t": "\t", "\\n": "\n", "\\r": "\r", "\\\\": "\\" };
const ENCODED: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\" };

export const ESCAPED_CHARACTERS = Object.keys(ENCODED).join("");

export function escapeText(text: string): string {
  // Testing first is far quicker for the many fields that have nothing to escape.
  return /[\t\n\r\\]/.test(text) ? text.replace(/[\t\n\r\\]/g, (raw) => ENCODED[raw]) : text;
}

/** A backslash before any other character stands for itself. */
export function unescapeValue(field: string): string {
  return field.replace(/\\[tnr\\]/g, (escape) => DECODED[escape]);
}

/** Miller leaves `\t` and the like in a name as they stand. */
export function unescapeName(field: string): string {
  return field.replaceAll("\\\\", "\\");
}

/** Whether a field may be written as it was read, and escaping its text would spell it otherwise. */
export function hasOwnSpelling(field: string, text: string): boolean {
  return escapeText(text) !== field && !/[\t\n\r]/.test(field);
}
