// A workbook's archive as XML parts that point to one another.
import { posix } from "node:path";
import { unescape } from "node:querystring";
import type { MillraceError } from "../../../errors/millrace-error.js";
import type { RandomAccess } from "../../../io/random-access.js";
import { isCompoundFile, isZip, SIGNATURE_SIZE } from "../../../io/signatures.js";
import { asDamage, unsupported, verify } from "../../core/binary/damage.js";
import { wrongFormat } from "../../core/binary/wrong-format.js";
import { type XmlHandler, XmlParser } from "./xml-parser.js";
import { ZipReader } from "./zip-reader.js";

export interface Relationship {
  /** The last word of its type, such as `worksheet`, which both dialects of the format share. */
  readonly kind: string;
  readonly path: string;
}

/** Excel allows some 65,000 styles, and has fewer of anything else. */
const MAX_ITEMS = 250_000;

export async function openPackage(file: RandomAccess, maxRecordBytes: number): Promise<ZipReader> {
  const head = await file.read(0, Math.min(file.size, SIGNATURE_SIZE));
  if (isCompoundFile(head)) throw await compoundFileError(file);
  if (!isZip(head)) throw wrongFormat(head, "an Excel workbook");
  return ZipReader.open(file, maxRecordBytes);
}

/** Parses a part, and yields the length of each piece when the handler has had it. */
export async function* parseInPieces(
  zip: ZipReader,
  path: string,
  handler: XmlHandler,
): AsyncGenerator<number, undefined> {
  const parser = new XmlParser(handler);
  try {
    for await (const text of zip.text(path)) {
      parser.write(text);
      yield text.length;
    }
    parser.end();
  } catch (cause) {
    throw asDamage(cause, "Excel", { part: path });
  }
}

export async function parsePart(zip: ZipReader, path: string, handler: XmlHandler): Promise<void> {
  const pieces = parseInPieces(zip, path, handler);
  while (!(await pieces.next()).done);
}

/** What a part points to, by id. The path of the package itself is empty. */
export async function relationshipsOf(
  zip: ZipReader,
  path: string,
): Promise<Map<string, Relationship>> {
  const { dir, base } = posix.parse(path);
  const listing = posix.join(dir, "_rels", `${base}.rels`);
  const relationships = new Map<string, Relationship>();
  if (!zip.has(listing)) return relationships;
  await parsePart(zip, listing, {
    open(name, attributes) {
      if (name !== "Relationship") return;
      const target = (attributes.get("Target") ?? "").replaceAll("\\", "/");
      const joined = posix.join(target.startsWith("/") ? "" : dir, target).replace(/^\//, "");
      relationships.set(attributes.get("Id") ?? "", {
        kind: posix.basename(attributes.get("Type") ?? ""),
        path: zip.has(joined) ? joined : unescape(joined),
      });
      checkItemCount(relationships.size);
    },
  });
  return relationships;
}

export function checkItemCount(count: number): void {
  verify(count <= MAX_ITEMS, `it lists more than ${MAX_ITEMS} items`);
}

/** An old workbook and a protected one share a container. Its directory tells them apart. */
async function compoundFileError(file: RandomAccess): Promise<MillraceError> {
  const marker = Buffer.from("EncryptedPackage", "utf16le");
  const step = 1 << 20;
  for (let at = 0; at < file.size; at += step) {
    if ((await file.read(at, Math.min(step, file.size - at))).includes(marker)) {
      return unsupported("a password-protected workbook", "Save a copy without the password.");
    }
  }
  return unsupported("a file in the old Excel format, .xls", "Save it as .xlsx or as CSV.");
}
