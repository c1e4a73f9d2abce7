import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import gulp from "gulp";
import { map, MillraceError, put, readCsv, writeArrow, writeJsonl, writeToFile } from "millrace";
import millrace from "millrace/gulp";
import { failureOf, useFolder } from "../support/streams.js";

describe("the gulp plugin", () => {
  const path = useFolder();
  const written = (name) => readFileSync(path(`out/${name}`), "utf8");

  beforeEach(() => {
    writeFileSync(path("a.csv"), "n,x\n1,1.50\n3,y\n");
    writeFileSync(path("b.csv"), "x,n\nz,2");
  });

  for (const [kind, buffer] of [
    ["buffer", true],
    ["stream", false],
  ]) {
    describe(`with ${kind} contents`, () => {
      const run = (plugin, globs = ["a.csv", "b.csv"]) =>
        pipeline(
          gulp.src(globs, { cwd: path(), buffer, encoding: false }),
          plugin,
          gulp.dest(path("out")),
        );

      it("converts each file with fresh stages, and sets the extension", async () => {
        await run(millrace("--icsv --ojsonl cat -N i then sort -nr n"));
        expect(readdirSync(path("out"))).to.eql(["a.jsonl", "b.jsonl"]);
        expect(written("a.jsonl")).to.equal(
          '{"i": 2, "n": 3, "x": "y"}\n{"i": 1, "n": 1, "x": 1.50}\n',
        );
        expect(written("b.jsonl")).to.equal('{"i": 1, "x": "z", "n": 2}\n');
      });

      it("converts to and from binary formats", async () => {
        for (const format of ["parquet", "arrow", "xlsx"]) {
          await run(millrace(`--icsv --o${format} cat`), ["b.csv"]);
          await run(millrace(`--i${format} --ojsonl cat`), [`out/b.${format}`]);
          expect(written("b.jsonl"), format).to.equal('{"x": "z", "n": 2}\n');
          rmSync(path("out"), { recursive: true });
        }
      });

      it("gives each of Arrow's two formats the extension that other programs expect", async () => {
        for (const [plugin, name, isFile] of [
          [millrace("--icsv --oarrow cat"), "b.arrow", true],
          [millrace("--icsv --oarrow --arrow-stream cat"), "b.arrows", false],
          [millrace("--icsv --oarrow cat", { extname: ".arrows" }), "b.arrows", false],
          [millrace("--icsv --oarrow cat", { concat: "all.feather" }), "all.feather", true],
          [millrace(() => [readCsv(), writeArrow()]), "b.arrows", false],
          [millrace(() => [readCsv(), writeArrow({ variant: "file" })]), "b.arrow", true],
        ]) {
          await run(plugin, ["b.csv"]);
          expect(written(name).startsWith("ARROW1"), name).to.equal(isFile);
          rmSync(path("out"), { recursive: true });
        }
        await pipeline([{ n: 1 }], writeToFile(path("c.arrow")));
        await run(millrace("--auto cat"), ["c.arrow"]);
        expect(written("c.arrow")).to.match(/^ARROW1/);
      });

      it("refuses to put plain text under the name of a zstd or bzip2 file", async () => {
        for (const options of [{ extname: ".csv.zst" }, { concat: "all.csv.bz2" }]) {
          const error = await failureOf(run(millrace("--csv cat", options)));
          expect(error.reason).to.contain("can be read, but not written");
        }
      });

      it("takes a function for the stages, and compressed files", async () => {
        writeFileSync(path("c.csv.gz"), gzipSync("n\n4\n"));
        await run(
          millrace(() => [readCsv(), writeJsonl()], { extname: ".ndjson" }),
          "c.csv.gz",
        );
        expect(written("c.ndjson")).to.equal('{"n": 4}\n');
      });

      it("takes the extension from the writer, and adds the dot that a given one lacks", async () => {
        const stages = () => [readCsv(), writeJsonl()];
        await run(millrace(stages), "a.csv");
        await run(millrace(stages, { extname: "txt" }), "b.csv");
        expect(readdirSync(path("out"))).to.eql(["a.jsonl", "b.txt"]);
      });

      it("passes on the events of its stages", async () => {
        writeFileSync(path("b.csv"), "n,x\n3\n");
        const events = [];
        await run(
          millrace("--csv --skip-bad-records cat")
            .on("badRecord", ({ file, line }) => events.push([file, line]))
            .on("warning", ({ reason }) => events.push(reason)),
        );
        expect(events).to.eql([[path("b.csv"), 2], "skipped 1 bad record"]);
      });

      it("says so when the reader or the writer is missing", async () => {
        const failure = (stages) => failureOf(run(millrace(stages), "a.csv"));
        expect((await failure(() => readCsv())).message).to.contain("last stage must be a writer");
        expect((await failure(() => writeJsonl())).message).to.contain(
          "first stage must be a reader",
        );
      });

      it("takes text from a foreign last stage, and refuses records", async () => {
        await run(
          millrace(() => [readCsv(), map(({ n }) => `é${n};`)]),
          "a.csv",
        );
        expect(written("a.csv")).to.equal("é1;é3;");
        const error = await failureOf(run(millrace(() => [readCsv(), map((record) => record)])));
        expect(error.message).to.contain("last stage must be a writer");
      });

      it("says so when the function gives no stages, or used ones", async () => {
        const failure = async (stages) => (await failureOf(run(millrace(stages)))).message;
        expect(await failure(() => [readCsv, writeJsonl])).to.contain("must return a stage");
        expect(await failure(async () => [readCsv()])).to.contain("must return a stage");
        const used = [readCsv().end(), writeJsonl()];
        expect(await failure(() => used)).to.contain("a new stage each time");
      });

      it("keeps the rejects of all files", async () => {
        const names = Array.from({ length: 20 }, (_, n) => `bad${n}.csv`);
        for (const name of names) writeFileSync(path(name), `n,x\n${name}\n`);
        const words = ["--csv", "--rejects", path("rejects"), "cat"];
        await run(millrace(words, { onWarning() {} }), "bad*.csv");
        const rejects = readFileSync(path("rejects"), "utf8").trimEnd().split("\n");
        expect(rejects.map((line) => JSON.parse(line).text)).to.have.members(names);
      });

      it("runs all files through one pipeline with concat", async () => {
        const source =
          '$* = {"file": splitax(FILENAME, "/")[-1], "at": FILENUM . ":" . FNR . ":" . NR, "n": $n}';
        await run(millrace(["--csv", "put", source], { concat: "all.csv" }));
        await run(
          millrace(() => [readCsv(), put("@sum += $n; $sum = @sum"), writeJsonl()], {
            concat: "all.jsonl",
          }),
        );
        expect(readdirSync(path("out"))).to.eql(["all.csv", "all.jsonl"]);
        expect(written("all.csv")).to.match(
          /^file,at,n\na.csv,1:1:1,1\na.csv,1:2:\d,3\nb.csv,2:1:3,2\n$|^file,at,n\nb.csv,1:1:1,2\na.csv,2:1:2,1\na.csv,2:2:3,3\n$/,
        );
        expect(written("all.jsonl")).to.match(/"sum": 6\}\n$/);
      });

      it("concatenates more and larger files than any buffer holds", async () => {
        for (let n = 0; n < 50; n++) {
          writeFileSync(path(`big${n}.csv`), `n\n${"1\n".repeat(20000)}`);
        }
        await run(millrace("--csv count", { concat: "count.csv" }), "big*.csv");
        expect(written("count.csv")).to.equal("count\n1000000\n");
      });

      for (const options of [{}, { concat: "all.csv" }]) {
        it(`fails with its name, the file and the line${options.concat ? ", under concat" : ""}`, async () => {
          writeFileSync(path("b.csv"), "n,x\n1,2\n3\n");
          const error = await failureOf(run(millrace("--csv cat", options)));
          expect(error).to.be.instanceOf(MillraceError);
          expect(error).to.include({ plugin: "millrace", fileName: path("b.csv"), lineNumber: 3 });
          expect(String(error)).to.contain(`Error in plugin "millrace": ${path("b.csv")}, line 3`);
        });
      }

      it("names the file for a foreign error too", async () => {
        const stages = () => [
          readCsv(),
          map(() => Promise.reject(new Error("no luck"))),
          writeJsonl(),
        ];
        const error = await failureOf(run(millrace(stages), "a.csv"));
        expect(error).to.include({ plugin: "millrace", message: `${path("a.csv")}: no luck` });
      });
    });
  }

  it("passes on a file without contents", async () => {
    const [file] = await gulp
      .src(path("a.csv"), { read: false })
      .pipe(millrace("--c2j cat"))
      .toArray();
    expect(file).to.include({ basename: "a.csv", contents: null });
  });

  it("throws a bad command line or option at once", () => {
    expect(() => millrace("--csv srot -f a")).to.throw(MillraceError, 'Did you mean "sort"?');
    expect(() => millrace("cat", { extnam: ".x" })).to.throw('Did you mean "extname"?');
    expect(() => millrace("cat", null)).to.throw(MillraceError, "must be an object");
    expect(() => millrace(() => [], { extnam: ".x" })).to.throw('Did you mean "extname"?');
  });
});
