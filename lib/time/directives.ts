// The syntax that the formats of strftime and strptime share.

/** Directives that stand for several others, both ways. */
export const SHORTHANDS: Readonly<Record<string, string>> = {
  "%D": "%m/%d/%y",
  "%F": "%Y-%m-%d",
  "%h": "%b",
  "%R": "%H:%M",
  "%r": "%I:%M:%S %p",
  "%T": "%H:%M:%S",
};

const ESCAPES: Readonly<Record<string, string>> = { "%%": "%", "%n": "\n", "%t": "\t" };

export interface Piece {
  /** A directive with its percent sign, or text that stands for itself. */
  readonly text: string;
  readonly isDirective: boolean;
}

export function piecesOf(format: string, shorthands: Readonly<Record<string, string>>): Piece[] {
  return (format.match(/%[1-9]S?|%.?|[^%]+/gsu) ?? []).flatMap((text) => {
    if (!text.startsWith("%")) return { text, isDirective: false };
    if (text in ESCAPES) return { text: ESCAPES[text], isDirective: false };
    return text in shorthands ? piecesOf(shorthands[text], {}) : { text, isDirective: true };
  });
}
