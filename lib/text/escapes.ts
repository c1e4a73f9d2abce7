import { bytesToText } from "./utf8.js";

const CONTROLS: Partial<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  '"': '"',
  "'": "'",
  "\\": "\\",
};

const ESCAPE =
  /(?:\\x[\da-fA-F]{2}|\\[0-3][0-7]{2})+|\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|\\./gs;

/** Decodes C-style escapes such as `\t`, `\x1f` and `\u00e9`, and leaves unknown ones as written. */
export function decodeEscapes(text: string): string {
  return text.replace(ESCAPE, (escape) => {
    if (escape.length === 2) return CONTROLS[escape[1]] ?? escape;
    if (/^\\u/i.test(escape)) return String.fromCodePoint(parseInt(escape.slice(2), 16));
    // Byte escapes are taken as a run, since several may spell one UTF-8 character.
    const bytes = escape.slice(1).split("\\");
    return bytesToText(
      Buffer.from(bytes.map((byte) => Number(byte.startsWith("x") ? `0${byte}` : `0o${byte}`))),
    );
  });
}
