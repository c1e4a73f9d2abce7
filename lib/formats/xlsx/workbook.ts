// The sheets of a workbook, and the choice among them.
import { didYouMean } from "../../errors/did-you-mean.js";
import { badOption, excerpt, MillraceError } from "../../errors/millrace-error.js";
import { unsupported } from "../core/binary/damage.js";
import {
  checkItemCount,
  parseInPieces,
  parsePart,
  type Relationship,
  relationshipsOf,
} from "./container/package.js";
import type { ZipReader } from "./container/zip-reader.js";
import { withoutEscapes } from "./cell-text.js";

export interface Sheet {
  readonly name: string;
  /** A tab that holds only a chart has none. */
  readonly path: string | undefined;
  readonly isHidden: boolean;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  /** Dates count from 1904, as on early Macs, and not from 1900. */
  readonly is1904: boolean;
  readonly stringsPath: string | undefined;
  readonly stylesPath: string | undefined;
}

const RESAVE_HINT = "Save it as .xlsx or as CSV.";

/** How far other sheets are looked into, so that the warning about them costs little. */
const MAX_PEEKED_SHEETS = 200;
const MAX_PEEKED_LENGTH = 1 << 20;

export async function readWorkbook(zip: ZipReader): Promise<Workbook> {
  const path = partOf(zip, await relationshipsOf(zip, ""), "officeDocument", "workbook");
  if (path?.endsWith(".bin")) throw unsupported("a binary workbook, .xlsb", RESAVE_HINT);
  if (zip.has("mimetype")) throw unsupported("an OpenDocument file, such as .ods", RESAVE_HINT);
  if (path === undefined) throw notWorkbook();
  const relationships = await relationshipsOf(zip, path);
  const sheets: Sheet[] = [];
  let is1904 = false;
  await parsePart(zip, path, {
    open(element, attributes) {
      if (element === "workbookPr") {
        is1904 ||= /^(?:1|true)$/.test(attributes.get("date1904") ?? "");
      }
      if (element !== "sheet") return;
      const target = relationships.get(attributes.get("id") ?? "");
      const isHidden = (attributes.get("state") ?? "visible") !== "visible";
      const name = withoutEscapes(attributes.get("name") ?? "");
      const hasCells = target !== undefined && !["chartsheet", "dialogsheet"].includes(target.kind);
      checkItemCount(sheets.push({ name, isHidden, path: hasCells ? target.path : undefined }));
    },
  });
  if (sheets.length === 0) throw notWorkbook();
  const stringsPath = partOf(zip, relationships, "sharedStrings", "sharedStrings");
  return {
    sheets,
    is1904,
    stringsPath,
    stylesPath: partOf(zip, relationships, "styles", "styles"),
  };
}

/** Some programs leave out the relationship, and rely on the usual name. */
function partOf(
  zip: ZipReader,
  relationships: ReadonlyMap<string, Relationship>,
  kind: string,
  usualName: string,
): string | undefined {
  const named = [...relationships.values()].filter((target) => target.kind === kind);
  return [...named.map(({ path }) => path), `xl/${usualName}.xml`].find((path) => zip.has(path));
}

function notWorkbook(): MillraceError {
  return new MillraceError("WRONG_FORMAT", "the input is a zip archive, but holds no workbook");
}

/** Text is a name first, so a sheet can be called `2024`. Numbers count all tabs, from 1. */
export function chooseSheet(
  sheets: readonly Sheet[],
  wanted: string | number | undefined,
): Sheet & { path: string } {
  const withCells = sheets.filter(({ path }) => path !== undefined);
  const sheet =
    wanted === undefined
      ? (withCells.find(({ isHidden }) => !isHidden) ?? withCells.at(0) ?? sheets[0])
      : findSheet(sheets, wanted);
  if (sheet?.path !== undefined) return { ...sheet, path: sheet.path };
  const names = sheets.map(({ name }) => name);
  const listing = `The sheets are ${listOfSheets(sheets)}.`;
  if (sheet) {
    throw badOption(`the sheet ${excerpt(sheet.name)} has no cells, as a chart has none`, listing);
  }
  const shown = typeof wanted === "string" ? excerpt(wanted) : String(wanted);
  const hints = [didYouMean(String(wanted), names), listing];
  throw badOption(`there is no sheet ${shown}`, hints.filter(Boolean).join("\n"));
}

function findSheet(sheets: readonly Sheet[], wanted: string | number): Sheet | undefined {
  if (typeof wanted === "number") return sheets.at(wanted - 1);
  return (
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    (/^[1-9]\d*$/.test(wanted) ? findSheet(sheets, Number(wanted)) : undefined)
  );
}

export function listOfSheets(sheets: readonly Sheet[]): string {
  const most = 20;
  const names = sheets
    .slice(0, most)
    .map(({ name, isHidden }) => excerpt(name) + (isHidden ? " (hidden)" : ""));
  return names.join(", ") + (sheets.length > most ? " and more" : "");
}

export async function sheetsWithData(zip: ZipReader, sheets: readonly Sheet[]): Promise<Sheet[]> {
  const found: Sheet[] = [];
  for (const sheet of sheets.slice(0, MAX_PEEKED_SHEETS)) {
    // A sheet that is damaged must not stop the reading of another.
    if (sheet.path && (await holdsData(zip, sheet.path).catch(() => true))) found.push(sheet);
  }
  return found;
}

async function holdsData(zip: ZipReader, path: string): Promise<boolean> {
  const handler = {
    hasValue: false,
    open(element: string) {
      this.hasValue ||= element === "v" || element === "is";
    },
  };
  let length = 0;
  for await (const piece of parseInPieces(zip, path, handler)) {
    length += piece;
    if (handler.hasValue || length > MAX_PEEKED_LENGTH) return true;
  }
  return false;
}
