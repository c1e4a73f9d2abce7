// The XML of a written workbook, apart from its rows.
import { asXml } from "./cell-text.js";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml";

export const SHEET_PATH = "xl/worksheets/sheet1.xml";
export const SHEET_END = "</sheetData></worksheet>";

/** The attributes of each style of a cell. Its number is its place here. */
const STYLES = {
  plain: 'numFmtId="0" fontId="0"',
  header: 'numFmtId="0" fontId="1" applyFont="1"',
  numberHeader: 'numFmtId="0" fontId="1" applyFont="1" applyAlignment="1"',
  // LibreOffice would show 1 and 0.
  boolean: 'numFmtId="166" fontId="0" applyNumberFormat="1"',
  // The general format would show a long integer as 1.23457E+11.
  longInteger: 'numFmtId="1" fontId="0" applyNumberFormat="1"',
  // It stays text even when someone edits the cell.
  formulaLike: 'numFmtId="0" fontId="0" quotePrefix="1"',
  date: 'numFmtId="164" fontId="0" applyNumberFormat="1"',
  datetime: 'numFmtId="165" fontId="0" applyNumberFormat="1"',
  time: 'numFmtId="21" fontId="0" applyNumberFormat="1"',
};

export type StyleName = keyof typeof STYLES;

export function styleNumber(name: StyleName): number {
  return Object.keys(STYLES).indexOf(name);
}

/** The parts that come before the sheet, by their paths. */
export function fixedParts(sheetName: string): [string, string][] {
  const sheets = `<sheets><sheet name="${asXml(sheetName)}" sheetId="1" r:id="rId1"/></sheets>`;
  const views = "<bookViews><workbookView/></bookViews>";
  const parts = {
    "[Content_Types].xml": contentTypes(),
    "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml" }),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}">${views}${sheets}</workbook>`,
    "xl/_rels/workbook.xml.rels": relationships({
      worksheet: "worksheets/sheet1.xml",
      styles: "styles.xml",
    }),
    "xl/styles.xml": styleSheet(),
  };
  return Object.entries(parts).map(([path, xml]) => [path, DECLARATION + xml]);
}

export function sheetStart(widths: readonly number[], hasHeader: boolean): string {
  const pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const columns = widths.map(
    (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
  );
  return [
    `${DECLARATION}<worksheet xmlns="${MAIN}">`,
    `<sheetViews><sheetView workbookViewId="0">${hasHeader ? pane : ""}</sheetView></sheetViews>`,
    columns.length > 0 ? `<cols>${columns.join("")}</cols>` : "",
    "<sheetData>",
  ].join("");
}

function contentTypes(): string {
  return [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    `<Override PartName="/xl/workbook.xml" ContentType="${SPREADSHEET}.sheet.main+xml"/>`,
    `<Override PartName="/xl/styles.xml" ContentType="${SPREADSHEET}.styles+xml"/>`,
    `<Override PartName="/${SHEET_PATH}" ContentType="${SPREADSHEET}.worksheet+xml"/>`,
    "</Types>",
  ].join("");
}

function relationships(targets: Record<string, string>): string {
  const items = Object.entries(targets).map(
    ([kind, target], at) =>
      `<Relationship Id="rId${at + 1}" Type="${RELATIONSHIPS}/${kind}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join("")}</Relationships>`;
}

function styleSheet(): string {
  const font = '<sz val="11"/><name val="Calibri"/><family val="2"/>';
  const styles = Object.entries(STYLES).map(([name, own]) => {
    const alignment = name === "numberHeader" ? '<alignment horizontal="right"/>' : "";
    return `<xf ${own} fillId="0" borderId="0" xfId="0">${alignment}</xf>`;
  });
  return [
    `<styleSheet xmlns="${MAIN}">`,
    '<numFmts count="3">',
    '<numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/>',
    '<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/>',
    `<numFmt numFmtId="166" formatCode="${asXml('"TRUE";"TRUE";"FALSE"')}"/>`,
    "</numFmts>",
    `<fonts count="2"><font>${font}</font><font><b/>${font}</font></fonts>`,
    // Excel demands these two fills.
    '<fills count="2">',
    '<fill><patternFill patternType="none"/></fill>',
    '<fill><patternFill patternType="gray125"/></fill>',
    "</fills>",
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
    `<cellXfs count="${styles.length}">${styles.join("")}</cellXfs>`,
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
    "</styleSheet>",
  ].join("");
}
