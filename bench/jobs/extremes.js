// Reads input of an extreme kind, of a given size, in small chunks.
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { command } from "../../dist/index.js";

const [kind, size] = [process.argv[2], Number(process.argv[3])];
const CHUNK_SIZE = 1024;

const numbered = (make, between) => Array.from({ length: size }, (_, n) => make(n)).join(between);

const KINDS = {
  "CSV field, in bytes": () => ["--csv cat", `a,b\n1,"${'ab\n"",cd'.repeat(size / 8)}"\n`],
  "JSON field, in bytes": () => ["--json cat", `{"a":"${"ab\\n}{cd".repeat(size / 8)}"}`],
  columns: () => [
    "--icsv --ojson put '$z = 1'",
    `${numbered((n) => `c${n}`, ",")}\n${`${numbered(String, ",")}\n`.repeat(20)}`,
  ],
  "records with different keys": () => [
    "--ojsonl put '$z = 1'",
    numbered((n) => `id=${n},key${n}=1\n`, ""),
  ],
};

const [words, text] = KINDS[kind]();
const bytes = Buffer.from(text);

function* chunks() {
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.subarray(at, at + CHUNK_SIZE);
}

await pipeline(
  Readable.from(chunks()),
  command(words),
  new Writable({ write: (_chunk, _encoding, done) => done() }),
);
