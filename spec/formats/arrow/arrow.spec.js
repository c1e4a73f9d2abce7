import { readFileSync } from "node:fs";
import { RecordBatchFileReader, tableFromArrays, tableFromIPC, tableToIPC } from "apache-arrow";
import { expect } from "chai";
import { readArrow, readFiles, writeArrow, writeToFile } from "millrace";
import { pipeline } from "node:stream/promises";
import { firstWhileOpen, outcomeOf, recordsOf } from "../../support/reading.js";
import { millrace, numbered, useFolder } from "../../support/streams.js";
import { bytesOf, SERIES, tableBytes, tableFixture, TYPES } from "../columnar/tables.js";
import { itSurvivesDamage, refusalOf } from "../core/binary/damage.js";

const stream = Buffer.from(tableToIPC(tableFromArrays({ n: Int32Array.of(1, 2, 3) }), "stream"));
const withoutEnd = stream.subarray(0, -8);

describe("readArrow", () => {
  it("gives the same values as Parquet does, from a file or a pipe", async () => {
    expect(await readFiles(tableFixture("types.arrow")).toArray()).to.eql(TYPES);
    expect(await recordsOf(readArrow, tableBytes("types.arrow"), {}, [3, 1000])).to.eql(TYPES);
  });

  for (const codec of ["lz4", "zstd"]) {
    it(`reads batches that are compressed with ${codec}, wherever the chunks are cut`, async () => {
      expect(await recordsOf(readArrow, tableBytes(`series-${codec}.arrows`), {}, [1, 7])).to.eql(
        SERIES,
      );
    });
  }

  it("reads views, runs, unions and intervals, in the oldest framing", async () => {
    const records = await readFiles(tableFixture("layouts.arrows")).toArray();
    const long = "more than twelve bytes";
    const span = (months, days, nanoseconds) => ({ months, days, nanoseconds });
    expect(records.map(Object.values)).to.eql([
      ["short", ["a"], [1, 2], [1, 2], "b", "x", 5, span(1, -2, 3), 1500],
      [null, null, null, null, null, "x", "five", null, null],
      [long, [long], [3], [3, null], "b", "y", null, span(0, 0, 0), -1],
    ]);
  });

  it("follows dictionaries that grow and are replaced", async () => {
    const records = await recordsOf(readArrow, tableBytes("dictionary-changes.arrows"));
    expect(records.map(({ word }) => word)).to.eql(["a", "b", "a", "c"]);
  });

  it("gives a batch while the stream is still open", async () => {
    expect(await firstWhileOpen(readArrow(), withoutEnd)).to.eql({ n: 1 });
  });

  it("reads streams that follow one another", async () => {
    expect(await recordsOf(readArrow, Buffer.concat([stream, stream]))).to.have.length(6);
  });

  describe("with bad input", () => {
    const names = [
      "types.arrow",
      "layouts.arrows",
      "series-lz4.arrows",
      "dictionary-changes.arrows",
    ];
    itSurvivesDamage(readArrow, names.map(tableBytes));

    it("warns of a stream that stops between two batches", async () => {
      const { records, warnings } = await outcomeOf(readArrow, withoutEnd);
      expect(records).to.have.length(3);
      expect(warnings[0].reason).to.contain("may be cut off");
    });

    it("refuses rows that are only claimed", () => {
      const three = Buffer.from([3, 0, 0, 0, 0, 0, 0, 0]).toString("latin1");
      const huge = Buffer.from([0, 0, 0, 0, 0, 1, 0, 0]).toString("latin1");
      const bytes = Buffer.from(stream.toString("latin1").replaceAll(three, huge), "latin1");
      expect(refusalOf("arrow", bytes)).to.contain("claim to unpack");
    });

    it("says what else an input is", async () => {
      expect((await outcomeOf(readArrow, "a,b\n1,2\n")).error.reason).to.contain("not Arrow");
      expect((await outcomeOf(readArrow, tableBytes("types.parquet"))).error.hint).to.contain(
        "--iparquet",
      );
    });
  });
});

describe("writeArrow", () => {
  const inFolder = useFolder();

  it("writes a stream of batches that apache-arrow reads", async () => {
    const table = tableFromIPC(await bytesOf(numbered(5), writeArrow({ rowGroupSize: 2 })));
    expect(table.batches.map(({ numRows }) => numRows)).to.eql([2, 2, 1]);
    expect([...table.getChild("n")]).to.eql([0n, 1n, 2n, 3n, 4n]);
  });

  it("writes the file format, with a footer that leads to each batch, for a name that asks for it", async () => {
    await pipeline(numbered(5), writeToFile(inFolder("a.feather"), { rowGroupSize: 2 }));
    const reader = RecordBatchFileReader.from(readFileSync(inFolder("a.feather"))).open();
    expect(reader.numRecordBatches).to.equal(3);
    expect([...reader.readRecordBatch(1).getChild("n")]).to.eql([2n, 3n]);
    await pipeline(numbered(5), writeToFile(inFolder("a.arrows")));
    expect(readFileSync(inFolder("a.arrows")).readInt32LE()).to.equal(-1);
  });

  it("writes the file format for split and -I too", () => {
    const run = (words, input) => millrace(words.split(" "), { input, cwd: inFolder() });
    run("--oarrow split -n 5", "a=1\n");
    expect(readFileSync(inFolder("split_1.arrow"), "latin1")).to.match(/^ARROW1/);
    expect(run("--arrow -I rename a,renamed split_1.arrow").status).to.equal(0);
    expect(readFileSync(inFolder("split_1.arrow"), "latin1")).to.match(/^ARROW1[^]*renamed/);
  });

  it("keeps the types of its input", async () => {
    const typesIn = (bytes) =>
      tableFromIPC(bytes).schema.fields.map(({ name, type }) => `${name}: ${type}`);
    const original = tableBytes("types.arrow");
    expect(typesIn(await bytesOf([original], readArrow(), writeArrow()))).to.eql(typesIn(original));
  });
});
