import { renameSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { ByteWriter, parquetWriteBuffer } from "hyparquet-writer";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { chain, cut, readFiles, readParquet, writeCsv, writeParquet } from "millrace";
import { openRandomAccess } from "../../../build/io/random-access.js";
import { outcomeOf, recordsOf } from "../../support/reading.js";
import {
  collect,
  failureOf,
  millrace,
  numbered,
  textOf,
  useFolder,
} from "../../support/streams.js";
import { bytesOf, SERIES, tableBytes, tableFixture, TYPES } from "../columnar/tables.js";
import { itSurvivesDamage, refusalOf } from "../core/binary/damage.js";

function withFooter(body, footer) {
  const tail = Buffer.from("....PAR1");
  tail.writeUInt32LE(footer.length);
  return Buffer.concat([body, footer, tail]);
}

/** The same pages under a footer that `edit` has changed. */
function editFooter(bytes, edit) {
  const metadata = parquetMetadata(bytes);
  edit(metadata);
  const writer = new ByteWriter();
  writeMetadata(writer, metadata);
  const body = bytes.subarray(0, -metadata.metadata_length - 8);
  return withFooter(body, writer.getBytes().subarray(0, -4));
}

/** What a leaf's type is, whichever of Parquet's two ways of saying it a writer chose. */
function leafTypes(bytes) {
  const leaves = parquetMetadata(bytes).schema.filter((element) => element.type);
  return leaves.map(({ type, converted_type: older, logical_type: logical }) => {
    if (logical?.type === "DECIMAL") return logical;
    return [type, logical && logical.type !== "INTEGER" ? logical : older];
  });
}

describe("readParquet", () => {
  const inFolder = useFolder();

  it("gives exact values of every type", async () => {
    expect(await readFiles(tableFixture("types.parquet")).toArray()).to.eql(TYPES);
  });

  it("spells decimals with their scale", async () => {
    const stages = [readParquet(), cut({ fields: ["money", "exact"] }), writeCsv({ nullText: "" })];
    expect(await textOf([tableBytes("types.parquet")], ...stages)).to.equal(
      "money,exact\n1.50,0.000000\n,\n-0.05,123456789012345678.901234\n",
    );
  });

  for (const kind of ["zstd", "lz4", "brotli", "gzip", "encodings", "checksums"]) {
    it(`reads many pages with ${kind}`, async () => {
      expect(await recordsOf(readParquet, tableBytes(`series-${kind}.parquet`))).to.eql(SERIES);
    });
  }

  it("reads rows in any order", async () => {
    const records = await collect(readFiles(tableFixture("series-zstd.parquet")), chain("tac"));
    expect(records).to.eql(SERIES.toReversed());
  });

  it("reads the lists of older writers, which have no inner group", async () => {
    const bytes = await bytesOf([{ a: [1, 2] }, { a: [] }, { a: null }], writeParquet());
    const older = editFooter(bytes, ({ schema, row_groups: [{ columns }] }) => {
      schema[2].name = columns[0].meta_data.path_in_schema[1] = "array";
    });
    expect(await recordsOf(readParquet, older)).to.eql([
      { a: [{ element: 1 }, { element: 2 }] },
      { a: [] },
      { a: null },
    ]);
  });

  it("gives the columns that `fields` names, in that order", async () => {
    const bytes = tableBytes("types.parquet");
    const [first] = await recordsOf(readParquet, bytes, { fields: ["text", "int8"] });
    expect(Object.entries(first).flat()).to.eql(["text", "007", "int8", -128]);
    const { error } = await outcomeOf(readParquet, bytes, { fields: ["txet"] });
    expect(error.code).to.equal("MISSING_FIELD");
    expect(error.hint).to.contain("text");
  });

  it("decodes only the columns that are used, and names one that is damaged", async () => {
    const bytes = tableBytes("series-checksums.parquet");
    const { meta_data: column } = parquetMetadata(bytes).row_groups[0].columns[2];
    bytes[Number(column.data_page_offset) - 1] ^= 1;
    writeFileSync(inFolder("a.parquet"), bytes);
    const kept = await collect(readFiles(inFolder("a.parquet")), cut({ fields: ["name"] }));
    expect(kept).to.eql(SERIES.map(({ name }) => ({ name })));
    const error = await failureOf(readFiles(inFolder("a.parquet")).toArray());
    expect(error).to.include({ file: inFolder("a.parquet"), field: "part" });
    expect(error.reason).to.match(/"part" of row group 1.*checksum/);
  });

  it("reads a large input from a pipe, and rows that outlive their file", async () => {
    const records = numbered(70_000).map(({ n }) => ({ n, text: `${n}`.padEnd(70, "x") }));
    const bytes = await bytesOf(records, writeParquet({ codec: "none", rowGroupSize: 30_000 }));
    writeFileSync(inFolder("a.parquet"), bytes);
    const job = ["--iparquet", "--ojsonl", "tac", "then", "head", "-n", "1"];
    const last = `{"n": 69999, "text": "${records.at(-1).text}"}\n`;
    expect(millrace(job, { input: bytes }).stdout).to.equal(last);
    expect(millrace([...job, inFolder("a.parquet")]).stdout).to.equal(last);
  });

  it("does not read a column from another file that has taken the name", async () => {
    writeFileSync(inFolder("a"), "one");
    const file = await openRandomAccess(inFolder("a"), {});
    file.close();
    expect(String(file.readNow(1, 2))).to.equal("ne");
    writeFileSync(inFolder("b"), "two");
    renameSync(inFolder("b"), inFolder("a"));
    expect(() => file.readNow(1, 2)).to.throw("the file changed");
  });

  describe("with bad input", () => {
    const names = ["types", "series-encodings", "series-lz4", "series-zstd"];
    itSurvivesDamage(
      readParquet,
      names.map((name) => tableBytes(`${name}.parquet`)),
    );

    const small = Buffer.from(parquetWriteBuffer({ columnData: [{ name: "a", data: [1, 2, 3] }] }));

    it("refuses a footer whose lists claim millions of items", () => {
      const lists = Buffer.from(`19${"f98080800f".repeat(12)}`, "hex");
      expect(refusalOf("parquet", withFooter(Buffer.from("PAR1"), lists))).to.contain("more items");
    });

    it("refuses rows that are only claimed, even if no column is used", async () => {
      const bytes = editFooter(small, ({ row_groups: [group] }) => {
        group.num_rows = group.columns[0].meta_data.num_values = 2n ** 50n;
      });
      const error = await failureOf(collect([bytes], readParquet(), chain("count")));
      expect(error.reason).to.contain("damaged");
    });

    it("refuses a column that claims to be larger than the file", () => {
      const bytes = editFooter(small, ({ row_groups: [{ columns }] }) => {
        columns[0].meta_data.total_compressed_size = 2n ** 40n;
      });
      expect(refusalOf("parquet", bytes)).to.contain("outside the file");
    });

    it("refuses a page that unpacks to far more than it is, unless the limit is raised", async () => {
      const bytes = await bytesOf([{ a: "x".repeat(1 << 20) }], writeParquet({ codec: "brotli" }));
      const { error } = await outcomeOf(readParquet, bytes, { maxRecordBytes: "100K" });
      expect(error.code).to.equal("LIMIT_EXCEEDED");
      expect(await recordsOf(readParquet, bytes)).to.have.length(1);
    });

    it("says what else an input is", async () => {
      const reasonFor = async (bytes) => (await outcomeOf(readParquet, bytes)).error.reason;
      expect(await reasonFor("a,b\n1,2\n")).to.contain('not a Parquet file: it starts with "a,b');
      expect(await reasonFor("")).to.contain("empty");
      expect(await reasonFor(tableBytes("types.arrow"))).to.contain("is Arrow");
      expect(await reasonFor("PARE\x15........PARE")).to.contain("encrypted");
    });
  });
});

describe("writeParquet", () => {
  const original = tableBytes("types.parquet");

  for (const verbs of ["cat", "sort -nr int8", "put '$int8 = $int8' then tail"]) {
    it(`keeps the types of columns through ${verbs}`, async () => {
      const copy = await bytesOf([original], readParquet(), chain(verbs), writeParquet());
      expect(leafTypes(copy).slice(1)).to.eql(leafTypes(original).slice(1));
    });
  }

  it("keeps the types of renamed columns, and chooses anew for assigned ones", async () => {
    const verbs = chain(
      "cut -f int8,text,day then rename day,when then put '$int8 = 1; $text = 2'",
    );
    const copy = await bytesOf([original], readParquet(), verbs, writeParquet());
    const int64 = ["INT64", undefined];
    expect(leafTypes(copy)).to.eql([int64, int64, ["INT32", { type: "DATE" }]]);
  });

  it("keeps the columns of an input whose rows are all filtered out", async () => {
    const copy = await bytesOf([original], readParquet(), chain("filter false"), writeParquet());
    expect(leafTypes(copy)).to.eql(leafTypes(original));
  });

  it("writes row groups that another reader takes", async () => {
    const bytes = await bytesOf(numbered(5), writeParquet({ rowGroupSize: 2 }));
    expect(parquetMetadata(bytes).row_groups.map((group) => group.num_rows)).to.eql([2n, 2n, 1n]);
    const records = await parquetReadObjects({ file: new Uint8Array(bytes).buffer });
    expect(records).to.eql([0n, 1n, 2n, 3n, 4n].map((n) => ({ n })));
  });

  for (const codec of ["snappy", "gzip", "brotli", "none"]) {
    it(`compresses with ${codec}`, async () => {
      const bytes = await bytesOf(SERIES, writeParquet({ codec }));
      const { meta_data: column } = parquetMetadata(bytes).row_groups[0].columns[0];
      expect(column.codec).to.equal(codec === "none" ? "UNCOMPRESSED" : codec.toUpperCase());
      expect(await recordsOf(readParquet, bytes)).to.eql(SERIES);
    });
  }
});
