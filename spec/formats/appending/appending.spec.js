import { chmodSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { symlinkSync, writeFileSync } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect } from "chai";
import { put, readFiles, writeToFile } from "millrace";
import { failureOf, until, useFolder } from "../../support/streams.js";

describe("writeToFile", () => {
  const path = useFolder();
  const textIn = (name) => readFileSync(path(name), "utf8");
  const write = (name, records, options) =>
    pipeline(Readable.from(records), writeToFile(path(name), options));

  describe("with append", () => {
    const append = (name, records, options) => write(name, records, { append: true, ...options });

    for (const extension of [
      "csv",
      "tsv",
      "jsonl",
      "dkvp",
      "xtab",
      "pprint",
      "csv.gz",
      "jsonl.gz",
    ]) {
      it(`makes one readable file of several runs of ${extension}`, async () => {
        const runs = [[{ a: 1, b: "x" }], [], [{ a: 2, b: "y" }]];
        for (const records of runs) await append(`out.${extension}`, records, { bom: true });
        expect(await readFiles(path(`out.${extension}`)).toArray()).to.eql(runs.flat());
      });
    }

    it("follows the columns of the header that is there", async () => {
      writeFileSync(path("out.csv"), '\ufeffb;"a\n;";c\r\n1;2;3\r\n');
      await append("out.csv", [{ c: 6, "a\n;": 5, b: 4 }, { c: 7 }], { separator: ";" });
      expect(textIn("out.csv")).to.equal('\ufeffb;"a\n;";c\r\n1;2;3\r\n4;5;6\n;;7\n');
    });

    it("writes no second header for columns, and refuses a record of another kind", async () => {
      for (let run = 0; run < 2; run++) await append("out.csv", [], { columns: ["a", "b"] });
      expect((await failureOf(append("out.csv", [{ z: 1 }]))).code).to.equal("SCHEMA_CHANGE");
      expect(textIn("out.csv")).to.equal("a,b\n");
    });

    for (const [name, before, after] of [
      ["out.jsonl", '{"a": 1}\n{"a', '\n{"a": 9}\n'],
      ["out.csv", "a\n1", "\n9\n"],
      ["out.csv", "a", "\n9\n"],
      ["out.csv", 'a\n"x\ny ""z', '"\n9\n'],
      ["out.csv", 'a\n"x ""y"""', "\n9\n"],
      ["out.csv", 'a\n5" disk', "\n9\n"],
    ]) {
      it(`does not glue a record to ${JSON.stringify(before)}`, async () => {
        writeFileSync(path(name), before);
        await append(name, [{ a: 9 }]);
        expect(textIn(name)).to.equal(before + after);
      });
    }

    it("names repeated columns as a reader does", async () => {
      writeFileSync(path("out.csv"), "a,a,a_2\n1,2,3\n");
      await append("out.csv", await readFiles(path("out.csv")).toArray());
      expect(textIn("out.csv")).to.equal("a,a,a_2\n1,2,3\n1,2,3\n");
    });

    it("touches no other file as it mends a gzip file", async () => {
      writeFileSync(path("out.csv.gz"), gzipSync("a\n1\n").subarray(0, -4));
      writeFileSync(path("out.csv.gz.tmp"), "the user's own");
      await append("out.csv.gz", [{ a: 2 }], { onWarning() {} });
      expect(readdirSync(path("."))).to.have.members(["out.csv.gz", "out.csv.gz.tmp"]);
      expect(textIn("out.csv.gz.tmp")).to.equal("the user's own");
    });

    it("mends a gzip file wherever it was cut off", async () => {
      const [first, second] = [gzipSync("a\n1\n"), gzipSync("2222\n3333\n")];
      for (let length = 1; length < second.length; length++) {
        writeFileSync(path("out.csv.gz"), Buffer.concat([first, second.subarray(0, length)]));
        await append("out.csv.gz", [{ a: 9 }], { onWarning() {} });
        const text = String(gunzipSync(readFileSync(path("out.csv.gz"))));
        expect(text, `cut at ${length}`).to.match(/^a\n1\n(2+\n(3+\n)?)?9\n$/);
      }
    });

    it("keeps a damaged gzip file under another name, and says so", async () => {
      writeFileSync(path("out.csv.gz"), "no gzip");
      const warnings = [];
      await append("out.csv.gz", [{ a: 9 }], { onWarning: ({ reason }) => warnings.push(reason) });
      const [, aside] = readdirSync(path()).sort();
      expect(textIn(aside)).to.equal("no gzip");
      expect(warnings.join()).to.contain(aside);
      expect(await readFiles(path("out.csv.gz")).toArray()).to.eql([{ a: 9 }]);
    });

    it("refuses what cannot be added to", async () => {
      for (const name of ["out.json", "out.yaml", "out.xlsx", "out.csv.z"]) {
        expect(() => writeToFile(path(name), { append: true }), name).to.throw(/append|added to/);
      }
      expect(() => writeToFile(path("a.csv"), { append: true, atomic: true })).to.throw("atomic");
      writeFileSync(path("in.csv"), "a\n1\n");
      const sink = writeToFile(path("in.csv"), { append: true });
      expect((await failureOf(pipeline(readFiles(path("in.csv")), sink))).message).to.contain(
        "same pipeline",
      );
    });
  });

  it("makes the folder with mkdir", async () => {
    await write("a/b/out.csv", [{ a: 1 }], { mkdir: true });
    expect(textIn("a/b/out.csv")).to.equal("a\n1\n");
  });

  describe("with atomic", () => {
    it("leaves the old file alone until the end, and for good after a failure", async () => {
      writeFileSync(path("out.csv"), "old\n");
      const input = new PassThrough({ objectMode: true });
      const sink = writeToFile(path("out.csv"), { atomic: true });
      const failed = failureOf(pipeline(input, sink));
      input.write({ a: 1 });
      await until(() => readdirSync(path()).length === 2);
      input.destroy(new Error("broken"));
      await failed;
      await until(() => sink.closed);
      expect(readdirSync(path())).to.eql(["out.csv"]);
      expect(textIn("out.csv")).to.equal("old\n");
    });

    it("can replace its own input, and keeps its mode and a link to it", async () => {
      writeFileSync(path("real.csv"), "a\n1\n");
      chmodSync(path("real.csv"), 0o640);
      symlinkSync("real.csv", path("link.csv"));
      const sink = writeToFile(path("link.csv"), { atomic: true });
      await pipeline(readFiles(path("link.csv")), put("$a += 1"), sink);
      expect(textIn("real.csv")).to.equal("a\n2\n");
      expect(lstatSync(path("link.csv")).isSymbolicLink()).to.equal(true);
      expect(statSync(path("real.csv")).mode & 0o777).to.equal(0o640);
    });
  });
});
