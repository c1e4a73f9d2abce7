// Which styles show a number as a date or a time. Nothing else in a cell tells that it is one.
import { checkItemCount, parsePart } from "./container/package.js";
import type { ZipReader } from "./container/zip-reader.js";
import type { DateStyle } from "./dates.js";

/** The formats that have a number and no code, with those of East Asian and Thai Excel. */
const BUILT_IN: readonly (readonly [number, number, DateStyle])[] = [
  [14, 17, "date"],
  [18, 21, "time"],
  [22, 22, "datetime"],
  [27, 31, "date"],
  [32, 35, "time"],
  [36, 36, "date"],
  [45, 45, "time"],
  [46, 46, "elapsed"],
  [47, 47, "time"],
  [50, 58, "date"],
  [71, 74, "date"],
  [75, 76, "time"],
  [77, 77, "datetime"],
  [78, 78, "time"],
  [79, 79, "elapsed"],
  [80, 80, "time"],
  [81, 81, "date"],
];

/** Excel allows no longer format. */
const MAX_CODE_LENGTH = 255;

/** Quoted text, escaped and padding characters, and colours, conditions and locales in brackets. */
const LITERALS = /"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general/g;

/** For each style of a cell, by its number, how it shows dates. */
export async function readDateStyles(
  zip: ZipReader,
  path: string | undefined,
): Promise<(DateStyle | undefined)[]> {
  if (path === undefined) return [];
  const custom = new Map<number, DateStyle | undefined>();
  const formatIds: number[] = [];
  // Other lists have elements of the same names, for named styles and conditional formats.
  let list = "";
  await parsePart(zip, path, {
    open(element, attributes) {
      const id = Number(attributes.get("numFmtId") ?? 0);
      if (element === "numFmts" || element === "cellXfs") list = element;
      else if (element === "xf" && list === "cellXfs") formatIds.push(id);
      else if (element === "numFmt" && list === "numFmts") {
        custom.set(id, dateStyleOf(attributes.get("formatCode") ?? ""));
      }
      checkItemCount(formatIds.length + custom.size);
    },
    close(element) {
      if (element === list) list = "";
    },
  });
  return formatIds.map((id) =>
    custom.has(id)
      ? custom.get(id)
      : BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2],
  );
}

function dateStyleOf(code: string): DateStyle | undefined {
  const [section] = code.slice(0, MAX_CODE_LENGTH).toLowerCase().replace(LITERALS, "").split(";");
  if (section.includes("[")) return "elapsed";
  const hasClock = /[hs]/.test(section);
  // An `m` is a minute next to hours or seconds, and otherwise a month.
  const hasDate = /[dy]|mmm/.test(section) || (section.includes("m") && !hasClock);
  if (hasDate) return hasClock ? "datetime" : "date";
  return hasClock ? "time" : undefined;
}
