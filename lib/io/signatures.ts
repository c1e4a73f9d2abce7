// Telling binary table formats by their first bytes.

export type BinaryFormat = "parquet" | "arrow" | "xlsx";

/** No more than this many bytes are needed to tell. */
export const SIGNATURE_SIZE = 64;

const ZIP = "PK\x03\x04";
const ZIP_NAME_AT = 30;
const COMPOUND_FILE = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/** The first entries that programs put in a workbook. */
const WORKBOOK_ENTRY = /^(?:\[Content_Types\]\.xml|_rels\/|xl\/|docProps\/)/;

/** A page header or a footer follows the magic, which keeps text that starts `PAR1` apart. */
// eslint-disable-next-line no-control-regex -- These are the bytes of binary headers.
const PARQUET = /^PAR[1E][\x00-\x08\x0e-\x1f]/;

/** A stream starts with four set bytes and the length of its schema, which is far below 16 MB. */
const ARROW = /^(?:ARROW1\0\0|\xff{4}[^]{3}\0)/;

/** The format that the first bytes of an input show. Old Excel files count as `xlsx`. */
export function binaryFormatOf(head: Buffer): BinaryFormat | undefined {
  const text = head.toString("latin1", 0, SIGNATURE_SIZE);
  if (PARQUET.test(text)) return "parquet";
  if (ARROW.test(text)) return "arrow";
  const isWorkbook = text.startsWith(ZIP) && WORKBOOK_ENTRY.test(text.slice(ZIP_NAME_AT));
  return isWorkbook || isCompoundFile(head) ? "xlsx" : undefined;
}

/** Whether more bytes could make these the start of a binary format. Text is not kept waiting. */
export function mayBecomeBinary(head: Buffer): boolean {
  if (head.length >= SIGNATURE_SIZE) return false;
  const text = head.toString("latin1");
  if (text.startsWith(ZIP)) return true;
  if (text.startsWith("\xff\xff\xff\xff")) return text.length < 8;
  const starts = ["PAR1.", "PARE.", "ARROW1\0\0", "\xff\xff\xff\xff.", `${ZIP}.`, COMPOUND_FILE];
  return starts.some((start) => text.length < start.length && start.startsWith(text));
}

export function isZip(head: Buffer): boolean {
  return head.toString("latin1", 0, ZIP.length) === ZIP;
}

/** The container of `.xls` files, and of workbooks that have a password. */
export function isCompoundFile(head: Buffer): boolean {
  return head.toString("latin1", 0, COMPOUND_FILE.length) === COMPOUND_FILE;
}

const DESCRIPTIONS: Record<BinaryFormat, [string, string]> = {
  parquet: ["a Parquet file", "readParquet"],
  arrow: ["Arrow data", "readArrow"],
  xlsx: ["an Excel workbook", "readXlsx"],
};

/** What to tell someone who reads a binary format as another. */
export function describeBinary(head: Buffer, format: BinaryFormat): { name: string; hint: string } {
  if (isCompoundFile(head)) {
    const hint = "Save it as .xlsx without a password, and read that with --ixlsx (readXlsx).";
    return { name: "an old Excel file (.xls) or a password-protected workbook", hint };
  }
  const [name, reader] = DESCRIPTIONS[format];
  return { name, hint: `To read it, use --i${format} (${reader}).` };
}
