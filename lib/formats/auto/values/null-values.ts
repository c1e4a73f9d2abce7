// Chooses the texts that mark a missing value, and the fields in which they do.
import { excerpt } from "../../../errors/millrace-error.js";
import { isCertainNullMarker } from "../../core/cleaning/null-markers.js";
import type { Column } from "./columns.js";
import type { Findings } from "../findings.js";

/**
 * `valued` are the columns of numbers and dates, in which any marker counts. In a column of text
 * only one that can mean nothing else does, since `NA` may be Namibia.
 */
export function chooseNullValues(
  all: readonly Column[],
  valued: readonly Column[],
  findings: Findings,
): void {
  if (findings.has("nullValues")) return;
  const isCertain = ({ markers, cells }: Column): boolean =>
    markers.every(({ text }) => isCertainNullMarker(text)) &&
    !cells.some(({ text }) => /^[A-Z]{2}$/.test(text));
  const marked = all.filter(
    (column) => column.markers.length > 0 && (valued.includes(column) || isCertain(column)),
  );
  const nullValues = [...new Set(marked.flatMap(({ markers }) => markers.map(({ text }) => text)))];
  if (nullValues.length === 0) return;
  const isTextElsewhere = all.some(
    (column) =>
      !marked.includes(column) && column.markers.some(({ text }) => nullValues.includes(text)),
  );
  const mayBeTextLater = !findings.isWhole && !nullValues.every(isCertainNullMarker);
  const fields = all.filter((column) => marked.includes(column) || valued.includes(column));
  const isNarrowed = (isTextElsewhere || mayBeTextLater) && fields.length < all.length;
  findings.choose(
    { nullValues, ...(isNarrowed && { nullFields: fields.map(({ name }) => name) }) },
    `${nullValues.map(excerpt).join(" and ")} ${nullValues.length > 1 ? "mark" : "marks"} a missing value`,
  );
}
