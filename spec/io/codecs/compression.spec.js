import { expect } from "chai";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { extname } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { deflateSync, gunzipSync, gzipSync, inflateSync } from "node:zlib";
import { command, readCsv, readDkvp, readFiles, writeToFile } from "millrace";
import { firstWhileOpen, outcomeOf, recordsOf } from "../../support/reading.js";
import { failureOf, fixture, textOf, useFolder } from "../../support/streams.js";

const LINE = "a=1,b=some text\n";
const RECORD = { a: 1, b: "some text" };
const PACKED = {
  gzip: gzipSync(LINE),
  zlib: deflateSync(LINE),
  bzip2: readFileSync(fixture("compressed/short.dkvp.bz2")),
  zstd: readFileSync(fixture("compressed/short.dkvp.zst")),
};

describe("compressed input", () => {
  const inFolder = useFolder();

  for (const [compression, bytes] of Object.entries(PACKED)) {
    it(`reads ${compression} by its first bytes, in several members, however it is cut`, async () => {
      const twice = Buffer.concat([bytes, bytes]);
      for (const size of [1, bytes.length, 1000]) {
        expect(await recordsOf(readDkvp, twice, {}, [size])).to.eql([RECORD, RECORD]);
      }
    });

    it(`refuses ${compression} that is cut off anywhere`, async () => {
      for (let length = 0; length < bytes.length; length++) {
        const { error } = await outcomeOf(readDkvp, bytes.subarray(0, length), { compression });
        expect(error?.reason).to.equal(`cannot unpack: the ${compression} data is cut off`);
      }
    });

    it(`refuses ${compression} that is damaged or that rubbish follows, by name`, async () => {
      const damaged = Buffer.from(bytes);
      damaged[bytes.length - 12] ^= 1;
      for (const content of [damaged, Buffer.concat([bytes, Buffer.from("and more")])]) {
        writeFileSync(inFolder("in.dkvp"), content);
        const error = await failureOf(readFiles(inFolder("in.dkvp")).toArray());
        expect(error).to.include({ code: "IO_FAILED", file: inFolder("in.dkvp") });
      }
    });
  }

  it("takes the format from under the extension, and reads many blocks", async () => {
    for (const name of ["long.csv.bz2", "long.csv.zst"]) {
      const text = await textOf(
        [readFileSync(fixture(`compressed/${name}`))],
        command("--csv stats1 -a count,sum -f a"),
      );
      expect(text).to.equal("a_count,a_sum\n70001,70002\n");
    }
    expect(await readFiles(fixture("compressed/short.dkvp.zst")).toArray()).to.eql([RECORD]);
  });

  it("reads zlib of every level, and a byte-order mark inside it", async () => {
    for (const level of [0, 1, 3, 6, 9]) {
      const bytes = deflateSync("\ufeffa\n1\n", { level });
      expect(await recordsOf(readCsv, bytes)).to.eql([{ a: 1 }]);
    }
  });

  it("takes text that starts like compressed data for text, without waiting", async () => {
    for (const name of ["x^2", "x\x01y", "BZh9", "(", "P", "xڀ"]) {
      expect(await recordsOf(readCsv, `${name}\n1\n`, {}, [1])).to.eql([{ [name]: 1 }]);
      expect(await firstWhileOpen(readCsv(), `${name}\n100\n`)).to.eql({ [name]: 100 });
    }
  });

  it("holds a file to its extension, unless told otherwise", async () => {
    writeFileSync(inFolder("a.dkvp.gz"), LINE);
    const error = await failureOf(readFiles(inFolder("a.dkvp.gz")).toArray());
    expect(error.reason).to.contain("is not gzip");
    const plain = readFiles(inFolder("a.dkvp.gz"), { compression: "none" });
    expect(await plain.toArray()).to.eql([RECORD]);
  });

  it("says what a workbook is", async () => {
    const { error } = await outcomeOf(readCsv, "PK\x03\x04\x14\x00");
    expect(error.code).to.equal("UNSUPPORTED");
    expect(error.message).to.match(/zip.*\n.*--ixlsx/);
  });
});

describe("compressed output", () => {
  const inFolder = useFolder();
  const write = async (name, options) => {
    await pipeline(Readable.from([RECORD]), writeToFile(inFolder(name), options));
    return readFileSync(inFolder(name));
  };

  it("goes by the extension or the option", async () => {
    expect(String(gunzipSync(await write("a.dkvp.gz")))).to.equal(LINE);
    expect(String(inflateSync(await write("a.dkvp.z")))).to.equal(LINE);
    expect(String(gunzipSync(await write("a.dkvp", { compression: "gzip" })))).to.equal(LINE);
    expect(String(await write("b.dkvp.gz", { compression: "none" }))).to.equal(LINE);
  });

  it("never leaves plain text under a compressed name, whatever writes the file", async () => {
    const jobs = (path) => [
      ["tee", path],
      ["split", "-n", "1", "--prefix", path, "--suffix", `x${extname(path)}`],
      ["put", "-s", `path=${path}`, "tee > @path, $*"],
      ["put", "-s", `path=${path}`, "print >> @path, $a"],
      ["--rejects", path, "cat"],
    ];
    for (const name of ["a.zst", "a.bz2", "a.z"]) {
      for (const words of jobs(inFolder(name))) {
        const error = await failureOf((async () => textOf([LINE], command(words)))());
        expect(error.message).to.match(/not written|cannot be written/);
      }
    }
    expect(readdirSync(inFolder("."))).to.eql([]);
  });

  it("compresses a file of rejects whose name ends in .gz", async () => {
    const rejects = inFolder("bad.jsonl.gz");
    await outcomeOf(readCsv, "a,b\n1\n2,3\n4\n", { rejects }, [2]);
    expect(
      await readFiles(rejects)
        .map(({ text }) => text)
        .toArray(),
    ).to.eql(["1", "4"]);
  });

  it("refuses bzip2 and zstd before it makes a file", () => {
    for (const name of ["a.csv.bz2", "a.csv.zst"]) {
      expect(() => writeToFile(inFolder(name))).to.throw("can be read, but not written");
      expect(existsSync(inFolder(name))).to.equal(false);
    }
  });
});
