import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { pipeline } from "node:stream/promises";
import { gunzipSync } from "node:zlib";
import { expect } from "chai";
import gulp from "gulp";
import { head, put, readCsv, split, validate, writeCsv, writeJson } from "millrace";
import millrace from "millrace/gulp";
import { z } from "zod";
import { failureOf, itOnLinux, openFiles, until, useFolder } from "../support/streams.js";

for (const buffer of [true, false]) {
  describe(`the gulp plugin's outputs, with ${buffer ? "buffer" : "stream"} contents`, () => {
    const path = useFolder();
    const run = (plugin, globs = ["a.csv", "b.csv"]) =>
      pipeline(
        gulp.src(globs, { cwd: path(), buffer, encoding: false }),
        plugin,
        gulp.dest(path("out")),
      );
    const outputs = () =>
      Object.fromEntries(
        (existsSync(path("out")) ? readdirSync(path("out"), { recursive: true }) : [])
          .filter((name) => statSync(path(`out/${name}`)).isFile())
          .map((name) => [name, readFileSync(path(`out/${name}`), "utf8")]),
      );

    let home;
    beforeEach(() => {
      writeFileSync(path("a.csv"), "k,n\nx,1\ny,2\n");
      writeFileSync(path("b.csv"), "k,n\nx,3\n");
      writeFileSync(path("bad.csv"), `k,n\n${"x,1\n".repeat(50_000)}oops\n`);
      mkdirSync(path("work"));
      home = process.cwd();
      process.chdir(path("work"));
    });
    afterEach(() => process.chdir(home));

    it("has the files of split, in a folder for each input, and no empty main file", async () => {
      for (const job of [
        "--csv split -g k --folder parts",
        () => [readCsv(), split({ groupBy: ["k"], folder: "parts" }), writeJson()],
      ]) {
        await run(millrace(job));
        expect(outputs()).to.eql({
          "a/parts/split_x.csv": "k,n\nx,1\n",
          "a/parts/split_y.csv": "k,n\ny,2\n",
          "b/parts/split_x.csv": "k,n\nx,3\n",
        });
        expect(readdirSync(".")).to.eql([]);
      }
    });

    it("has those of tee and redirects beside the one output of concat", async () => {
      const line = `--csv tee all.csv.gz then put 'tee > $k . ".csv", $*' then count`;
      await run(millrace(line, { concat: "count.csv" }));
      expect(outputs()).to.include({ "count.csv": "count\n3\n", "x.csv": "k,n\nx,1\nx,3\n" });
      expect(String(gunzipSync(readFileSync(path("out/all.csv.gz"))))).to.equal(
        "k,n\nx,1\ny,2\nx,3\n",
      );
    });

    itOnLinux("takes many side files, and leaves no temporary file open", async () => {
      const rows = Array.from({ length: 300 }, (_, n) => `${n},${n}\n`);
      writeFileSync(path("a.csv"), `k,n\n${rows.join("")}`);
      const before = openFiles(tmpdir()).length;
      await run(millrace("--csv split -g k"), "a.csv");
      expect(Object.values(outputs())).to.have.members(rows.map((row) => `k,n\n${row}`));
      await until(() => openFiles(tmpdir()).length <= before);
    });

    it("leaves appended and absolute files on disk, and warns if one is replaced", async () => {
      const warnings = [];
      const plugin = millrace([
        "--icsv",
        "--ojsonl",
        "tee",
        "-a",
        "log",
        "then",
        "tee",
        path("last"),
      ]);
      await run(plugin.on("warning", (warning) => warnings.push(warning.reason)));
      expect(Object.keys(outputs())).to.eql(["a.jsonl", "b.jsonl"]);
      expect(readFileSync("log", "utf8").split("\n")).to.have.length(4);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include("loses what an earlier input wrote");
    });

    it("refuses two outputs of one name", async () => {
      const twice = await failureOf(run(millrace("--csv tee c.csv then tee ./c.csv")));
      expect(twice.message).to.include("two verbs write");
      // gulp.dest would go on writing the first output after the failure.
      const source = gulp.src("a.csv", { cwd: path(), buffer, encoding: false });
      const plugin = millrace("--csv tee c.csv", { concat: "c.csv" });
      const main = await failureOf(pipeline(source, plugin, (files) => files.toArray()));
      expect(main.message).to.include("two outputs would be named");
    });

    it("gives the file to a function that asks for it", async () => {
      const named = ({ stem }) => [
        readCsv(),
        put("$k = @stem", { variables: { stem } }),
        writeCsv(),
      ];
      await run(millrace(named));
      expect(outputs()).to.eql({ "a.csv": "k,n\na,1\na,2\n", "b.csv": "k,n\nb,3\n" });
      await run(millrace((count = 1) => [readCsv(), head({ count }), writeCsv()]));
      expect(outputs()["a.csv"]).to.equal("k,n\nx,1\n");
    });

    it("passes over a bad file, with none of its outputs", async () => {
      const errors = [];
      const onBadFile = (error) => errors.push(error);
      await run(millrace("--csv tee t.csv", { onBadFile }), ["a.csv", "bad.csv", "b.csv"]);
      expect(outputs()).to.have.all.keys("a.csv", "a/t.csv", "b.csv", "b/t.csv");
      expect(errors).to.have.length(1);
      expect(errors[0]).to.include({ fileName: path("bad.csv"), line: 50_002 });
    });

    it("gives nothing under concat after a bad file, and warns", async () => {
      const names = Array.from({ length: 60 }, (_, n) => `c${n}.csv`);
      for (const name of names) writeFileSync(path(name), "k,n\nx,1\n");
      const lines = [];
      const plugin = millrace("--csv cat", { concat: "all.csv", skipBadFiles: true });
      await run(
        plugin.on("warning", (error) => lines.push(error.line)),
        ["bad.csv", ...names],
      );
      expect(lines).to.eql([50_002]);
      expect(outputs()).to.eql({});
    });

    it("still fails for a mistake in the gulpfile", async () => {
      const plugin = millrace(() => [readCsv()], { skipBadFiles: true });
      expect((await failureOf(run(plugin))).message).to.include("must be a writer");
    });

    it("gathers the rejects of all files from a function's stages, anew in each run", async () => {
      const rejects = path("rejects.jsonl");
      const options = { rejects, onWarning() {} };
      const schema = z.object({ k: z.literal("x") });
      for (let runs = 0; runs < 2; runs++) {
        const stages = () => [readCsv(options), validate(schema, options), writeCsv()];
        await run(millrace(stages), ["a.csv", "bad.csv", "b.csv"]);
        const lines = readFileSync(rejects, "utf8").trimEnd().split("\n");
        expect(lines.map((line) => JSON.parse(line).line)).to.have.members([3, 50_002]);
      }
    });
  });
}
