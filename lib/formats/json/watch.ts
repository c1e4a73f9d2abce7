import { BACKSLASH, CLOSE_BRACE, CR, LF, OPEN_BRACE, QUOTE } from "../../values/characters.js";

/** Makes a test of whether more text may close, or break off, the object that starts with `rest`. */
export function watchForObjectEnd(rest: string): (more: string) => boolean {
  let depth = 0;
  let state: "outside" | "string" | "escape" = "outside";
  const closesRecord = (text: string): boolean => {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const isLineEnd = code === LF || code === CR;
      if (state === "escape") state = "string";
      else if (state === "string" && code === BACKSLASH) state = "escape";
      else if (code === QUOTE) state = state === "string" ? "outside" : "string";
      else if (isLineEnd && (state === "string" || depth === 0)) return true;
      else if (state === "outside" && code === OPEN_BRACE) depth++;
      else if (state === "outside" && code === CLOSE_BRACE && --depth <= 0) return true;
    }
    return false;
  };
  closesRecord(rest);
  return closesRecord;
}
