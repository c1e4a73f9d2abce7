import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { tableFromIPC } from "apache-arrow";
import { expect } from "chai";
import { head, readCsv, readFiles, readJson, readParquet, writeToFile } from "millrace";
import { runHere } from "../../../cli/in-process.js";
import { outcomeOf, recordsOf } from "../../../support/reading.js";
import {
  collect,
  failureOf,
  itOnLinux,
  millrace,
  numbered,
  openFiles,
  until,
  useFolder,
} from "../../../support/streams.js";

const RECORDS = [
  { k: "a", n: 1 },
  { k: "b", n: 2 },
];

for (const format of ["parquet", "arrow", "xlsx"]) {
  describe(`${format}, as a format like any other,`, () => {
    const inFolder = useFolder();
    const run = (words, options) => millrace(words.split(" "), { cwd: inFolder(), ...options });
    const recordsIn = (name) => readFiles(inFolder(`${name}.${format}`)).toArray();
    let bytes;

    beforeEach(async () => {
      await pipeline(RECORDS, writeToFile(inFolder(`a.${format}`), { bom: true }));
      bytes = readFileSync(inFolder(`a.${format}`));
    });

    it("is read from several files, a pipe, a compressed file and a prepipe", async () => {
      writeFileSync(inFolder(`b.${format}.gz`), gzipSync(bytes));
      const paths = [inFolder(`a.${format}`), inFolder(`b.${format}.gz`)];
      expect(await readFiles(paths).toArray()).to.eql([...RECORDS, ...RECORDS]);
      const piped = readFiles(paths[1], { prepipe: "gunzip", allowShell: true });
      expect(await piped.toArray()).to.eql(RECORDS);
      expect(run(`--i${format} --ocsv cat`, { input: bytes }).stdout).to.equal("k,n\na,1\nb,2\n");
    });

    it("is joined with, teed to, split into and changed in place", async () => {
      const { stdout } = run(`join -i ${format} -j k -f a.${format}`, { input: "k=b,x=3\n" });
      expect(stdout).to.equal("k=b,n=2,x=3\n");
      run(`--${format} tee t.${format} then split -g k a.${format}`);
      expect(await recordsIn("t")).to.eql(RECORDS);
      expect(await recordsIn("split_b")).to.eql([RECORDS[1]]);
      run(`--${format} -I head -n 1 a.${format}`);
      expect(await recordsIn("a")).to.eql([RECORDS[0]]);
    });

    it("is found by --auto", () => {
      writeFileSync(inFolder("nameless"), bytes);
      expect(run("--auto --ocsv cat nameless").stdout).to.equal("k,n\na,1\nb,2\n");
      expect(run("--auto --ocsv cat", { input: bytes }).stdout).to.equal("k,n\na,1\nb,2\n");
    });

    it("is not appended to", async () => {
      const { status, stderr } = run(`--o${format} tee -a a.${format}`, { input: "k=c\n" });
      expect([status, stderr.includes("cannot append")]).to.eql([1, true]);
      const append = async () =>
        pipeline(RECORDS, writeToFile(inFolder(`a.${format}`), { append: true }));
      expect((await failureOf(append())).reason).to.contain("cannot append");
      expect(await recordsIn("a")).to.eql(RECORDS);
    });

    it("keeps printed text out of its bytes", () => {
      const { stdout, stderr } = run(`--${format} put print"marker" a.${format}`);
      expect([stdout.includes("marker"), stderr]).to.eql([false, "marker\nmarker\n"]);
    });

    it("is not written to a terminal, though a job that writes only files may run at one", async () => {
      const options = { cwd: inFolder(), isTTY: true };
      const refused = await runHere(`--${format} cat a.${format}`, options);
      expect(refused).to.include({ status: 1, stdout: "" });
      expect(refused.stderr).to.contain("terminal");
      const guessed = await runHere("--auto cat", { ...options, input: [bytes] });
      expect(guessed).to.include({ status: 1, stdout: "" });
      expect(guessed.stderr).to.contain("terminal");
      const quiet = await runHere(`--${format} split -n 1 a.${format}`, options);
      expect(quiet).to.include({ status: 0, stdout: "" });
      expect(readdirSync(inFolder())).to.have.length(3);
    });

    it("is named when a text reader gets it, however it is cut", async () => {
      for (const read of [readCsv, readJson]) {
        const { error } = await outcomeOf(read, bytes, {}, [1]);
        expect(error.code).to.equal("WRONG_FORMAT");
        expect(error.hint).to.contain(`--i${format}`);
      }
    });

    it("is named when a text reader gets it compressed", async () => {
      const { error } = await outcomeOf(readCsv, gzipSync(bytes));
      expect(error.code).to.equal("WRONG_FORMAT");
      expect(error.hint).to.contain(`--i${format}`);
    });

    itOnLinux("is closed when the job stops early", async () => {
      await pipeline(numbered(20_000), writeToFile(inFolder(`b.${format}`)));
      expect(await collect(readFiles(inFolder(`b.${format}`)), head({ count: 1 }))).to.eql([
        { n: 0 },
      ]);
      await until(() => openFiles(inFolder()).length === 0);
    });
  });
}

describe("the flag --fields", () => {
  it("is refused for a format that would pass over it", async () => {
    const { status, stderr } = await runHere("--icsv --fields a cat");
    expect(status).to.equal(1);
    expect(stderr).to.contain("cut");
  });
});

describe("the flags for types", () => {
  const inFolder = useFolder();

  it("reach the columns of the writer, also those for the reader", () => {
    const input = "f,n,d,t,m\n1,1,2024-02-29,2024-02-29T01:00:00Z,1\n";
    const flags = "--icsv --oarrow --types f=float,n=number,d=date,t=date --otypes m=decimal(4,2)";
    millrace(`${flags} tee a.arrow`.split(" "), { input, cwd: inFolder() });
    const { fields } = tableFromIPC(readFileSync(inFolder("a.arrow"))).schema;
    expect(fields.map(({ type }) => String(type))).to.eql([
      "Float64",
      "Int64",
      "Date32<DAY>",
      "Timestamp<MICROSECOND, UTC>",
      "Decimal[4e+2]",
    ]);
  });
});

describe("the signs of binary formats", () => {
  it("do not take in text that starts alike", async () => {
    for (const name of ["PAR1", "PARENT", "ARROW1", "PK"]) {
      expect(await recordsOf(readCsv, `${name}\n1\n`, {}, [1])).to.eql([{ [name]: 1 }]);
    }
  });

  it("include a stream that has been decoded as text", async () => {
    expect((await failureOf(collect(["PAR1"], readParquet()))).reason).to.contain("binary");
  });
});
