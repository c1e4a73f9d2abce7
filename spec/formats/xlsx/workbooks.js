// Makes workbooks from the XML of their parts.
import { ZipWriter } from "../../../build/formats/xlsx/container/zip-writer.js";

export function zipOf(parts) {
  const zip = new ZipWriter();
  for (const [name, text] of Object.entries(parts)) zip.addPart(name, text);
  zip.finish();
  return Buffer.concat(zip.take());
}

export const sheetOf = (rows) => `<worksheet><sheetData>${rows}</sheetData></worksheet>`;

/** The XML of rows, from arrays of strings, numbers and gaps. */
export function rowsOf(...rows) {
  const cell = (value, column, number) => {
    const start = `<c r="${"ABCDEFGH"[column]}${number}"`;
    if (typeof value === "number") return `${start}><v>${value}</v></c>`;
    return value === undefined ? "" : `${start} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cell(value, column, at + 1)).join("")}</row>`;
  return rows.map(row).join("");
}

/** `sheets` has the XML of rows by name. The style n has the format `formats[n - 1]`, an id or a code. */
export function workbookOf(sheets, { strings = "", formats = [], hidden = [], ...more } = {}) {
  const names = Object.keys(sheets);
  const all = (make) => names.map(make).join("");
  const state = (name) => (hidden.includes(name) ? "hidden" : "visible");
  const codes = formats.map((code, at) => `<numFmt numFmtId="${200 + at}" formatCode='${code}'/>`);
  const ids = formats.map((code, at) => (typeof code === "number" ? code : 200 + at));
  const styles = [0, ...ids].map((id) => `<xf numFmtId="${id}"/>`);
  const tabs = all((name, at) => `<sheet name="${name}" state="${state(name)}" r:id="s${at}"/>`);
  const links = all((_, at) => `<Relationship Id="s${at}" Type="/worksheet" Target="${at}.xml"/>`);
  return zipOf({
    "xl/workbook.xml": `<workbook><workbookPr date1904="${more.is1904 ?? false}"/>${tabs}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts>${codes.join("")}</numFmts><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(names.map((name, at) => [`xl/${at}.xml`, sheetOf(sheets[name])])),
    ...more.parts,
  });
}
