// Scalars that read back the same in YAML 1.1 and 1.2, quoted as Miller quotes them.
import { jsonString } from "../../text/json-text.js";
import { isNumeric, toDouble } from "../../values/numbers.js";
import { type Scalar, scalarText } from "../../values/scalar-text.js";
import { Numeral } from "../../values/value.js";

/** Text that some version of YAML takes for null, a boolean, a merge, a number or a date. */
const RESERVED_WORD = /^(?:|~|null|y|n|yes|no|on|off|true|false|<<|=|[-+]?\.inf|\.nan)$/i;
const NUMBER_LIKE =
  /^[-+]?(?:0[box][\da-f_]+|(?:\d[\d_]*(?::\d\d?)*(?:\.[\d_]*)?|\.[\d_]*)(?:e[-+]?\d+)?|e[-+]?\d+)$/i;
const DATE_LIKE = /^\d{4}-\d\d?-\d\d?(?:$|[Tt ])/;

/** Text that would be taken for syntax, or lose its spaces, without quotes. */
const SYNTAX = /^(?:[ ,[\]{}#&*!|>'"%@`]|[-?:](?: |$)|---|\.\.\.)|: | #|[ :]$/;

/** Line ends, tabs and what YAML does not count as printable. */
const NEEDS_ESCAPE = /[^\x20-\x7e\xa0-\u2027\u202a-\ufefe\uff00-\ufffd]/;
const UNESCAPED_IN_JSON = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** `margin` is that of the lines of a block of text; without one, the scalar stays on one line. */
export function yamlScalar(value: Scalar, margin?: string): string {
  if (value === null || typeof value === "boolean") return String(value);
  const text = scalarText(value);
  if (!isNumeric(value) || (value instanceof Numeral && value.isString)) {
    return yamlString(text, margin);
  }
  const double = toDouble(value);
  // Digits past the range of a double still keep their text.
  if (Number.isFinite(double) || /\d/.test(text)) return text;
  if (Number.isNaN(double)) return ".nan";
  return double > 0 ? ".inf" : "-.inf";
}

function yamlString(text: string, margin: string | undefined): string {
  if (NEEDS_ESCAPE.test(text)) {
    return margin !== undefined && fitsBlock(text) ? block(text, margin) : doubleQuoted(text);
  }
  if (RESERVED_WORD.test(text) || NUMBER_LIKE.test(text) || DATE_LIKE.test(text)) {
    return `"${text}"`;
  }
  return SYNTAX.test(text) ? `'${text.replaceAll("'", "''")}'` : text;
}

/** A block cannot show white space at its start or at the end of a line, or blank lines at its end. */
function fitsBlock(text: string): boolean {
  return !/^[ \n]| \n| $|\n\n$/.test(text) && !NEEDS_ESCAPE.test(text.replaceAll("\n", ""));
}

function block(text: string, margin: string): string {
  const keepsEnd = text.endsWith("\n");
  const lines = (keepsEnd ? text.slice(0, -1) : text).split("\n");
  return [keepsEnd ? "|" : "|-", ...lines.map((line) => line && margin + line)].join("\n");
}

function doubleQuoted(text: string): string {
  return jsonString(text).replace(
    UNESCAPED_IN_JSON,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
