// Where the header of a table is, and what stands between it and the records.
import { excerpt } from "../../../errors/millrace-error.js";
import type { Line } from "../../core/cleaning/footer.js";
import { usualWidth } from "../text/delimiters.js";
import type { Findings } from "../findings.js";
import {
  countNamedValues,
  hasOnlyNames,
  isRule,
  isUnits,
  kindsOf,
  likenessToRecord,
} from "./row-kinds.js";
import { checkTitle, endOfTitle } from "./title.js";

/** Chooses the options that find the header and the first record among rows of cells. */
export function findTableLayout(all: readonly Line[], findings: Findings): void {
  const lines = all.filter(({ cells }) => cells.some(Boolean));
  if (lines.length === 0) return;
  const top = findings.has("skipLines") ? 0 : endOfTitle(lines);
  const [header, ...below] = lines.slice(top);
  if (header !== all[0] && !findings.has("skipLines")) {
    const skipLines = header.line - 1;
    const what =
      top > 0 ? `start with ${excerpt(lines[0].cells.find(Boolean) ?? "")}` : "are empty";
    findings.choose(
      { skipLines },
      `the table starts on line ${header.line}; the lines above ${what}`,
    );
  }
  if (top > 0) checkTitle(lines.slice(0, top), header, findings);
  if (findings.given.header === false || below.length === 0) return;
  const likeness = findings.has("header") ? "none" : likenessToRecord(header.cells, kindsOf(below));
  if (likeness === "full") {
    findings.choose({ header: false }, "the first line is a record, and no header");
    return;
  }
  if (likeness === "some") {
    findings.warn(
      "the first line is read as the header, though it holds numbers as the records do",
      {
        line: header.line,
        hint: "Say which it is, with --implicit-csv-header or --no-implicit-csv-header (header).",
      },
    );
  }
  const [first, ...rest] = below;
  if (isRule(first.cells) || (rest.length > 0 && isUnits(first.cells, kindsOf(rest)))) {
    const skipRecords = all.indexOf(first) - all.indexOf(header);
    const what = isRule(first.cells) ? "is a rule" : "holds units";
    findings.choose({ skipRecords }, `line ${first.line} ${what}`);
  }
  warnOfSecondTable(header, below, findings);
}

/** A second table that is as wide as the first would pass for more of its records. */
function warnOfSecondTable(header: Line, below: readonly Line[], findings: Findings): void {
  const kinds = kindsOf(below);
  const second = below
    .slice(0, -1)
    .find(
      ({ cells, line }, at) =>
        at > 0 &&
        line > below[at - 1].line + 1 &&
        cells.join() !== header.cells.join() &&
        cells.every(Boolean) &&
        hasOnlyNames(cells, kinds) &&
        countNamedValues(cells, kinds) > 0,
    );
  if (!second) return;
  findings.warn("a second table seems to start here, and is read as part of the first", {
    line: second.line,
    hint: "To read one of them, use --skip-lines N (skipLines) or --skip-footer N (skipFooter).",
  });
}

/** The width of the lines below the header, if a separator ends only them or only the header. */
export function findStraySeparator(all: readonly Line[], findings: Findings): number | undefined {
  const skipped = (findings.options.skipLines as number | undefined) ?? 0;
  const [header, ...below] = all.filter(({ line }) => line > skipped).map(({ cells }) => cells);
  if (below.length === 0 || findings.options.header === false || findings.has("ragged")) {
    return undefined;
  }
  const width = usualWidth(below);
  if (width < 2 || width === header.length) return undefined;
  const longer = width > header.length ? below.filter((cells) => cells.length === width) : [header];
  const shared = Math.min(width, header.length);
  if (longer.some((cells) => cells.slice(shared).some(Boolean))) return undefined;
  findings.choose({ ragged: true }, "some lines end in a separator, and others do not");
  return width;
}
