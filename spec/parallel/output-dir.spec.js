import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { cat, map, parallel, readFiles, writeJsonl } from "millrace";
import { runHere } from "../cli/in-process.js";
import { until, useFolder } from "../support/streams.js";
import { Command } from "./cluster/support/commands.js";

const COUNT = 400;
const RECORDS = Array.from({ length: COUNT }, (_, id) => ({ id, note: `a\n${id},b` }));

describe("an output folder", () => {
  const inFolder = useFolder();
  const run = (line) => runHere(`--output-dir out ${line} in.csv`, { cwd: inFolder() });
  beforeEach(() => {
    // The quoted lines look like records, so some parts start in the wrong place and run again.
    const lines = RECORDS.map(({ id, note }) => `${id},"${note}"\n`);
    writeFileSync(inFolder("in.csv"), `id,note\n${lines.join("")}`);
  });

  /** Checks the manifest against the folder, and gives the records of each file. */
  async function readParts() {
    const { records, parts } = JSON.parse(readFileSync(inFolder("out/manifest.json"), "utf8"));
    expect(readdirSync(inFolder("out"))).to.eql([
      "manifest.json",
      ...parts.map(({ file }) => file),
    ]);
    const all = [];
    for (const part of parts) {
      const path = inFolder(`out/${part.file}`);
      all.push(await readFiles(path).toArray());
      expect(part).to.include({ records: all.at(-1).length, bytes: statSync(path).size });
    }
    expect(records).to.equal(all.flat().length);
    return all;
  }

  for (const format of ["csv", "json", "parquet"]) {
    it(`gets a whole ${format} file for each part`, async () => {
      const outcome = await run(`--threads 2 --part-size 500 --icsv --o${format} cat`);
      expect(outcome).to.eql({ status: 0, stdout: "", stderr: "" });
      const parts = await readParts();
      expect(parts).to.have.length.above(10);
      expect(parts.flat()).to.eql(RECORDS);
    });
  }

  it("gets no file for a part without records, and one for those of an end block", async () => {
    await run(`--part-size 500 --c2j filter '$id == 7' then put 'end { emit {"id": -1} }'`);
    expect(await readParts()).to.eql([[RECORDS[7]], [{ id: -1 }]]);
  });

  it("gets only a manifest if there are no records", async () => {
    await run("--part-size 500 --c2j filter false");
    expect(await readParts()).to.eql([]);
  });

  it("gets one file after a verb that must see all records, while print goes to the screen", async () => {
    const { stdout } = await run(`--part-size 500 --csv tac then put 'end { print "done" }'`);
    expect(await readParts()).to.eql([RECORDS.toReversed()]);
    expect(stdout).to.equal("done\n");
  });

  it("has the warning about error values once, with the count of all parts", async () => {
    const line = "--csv put '$x = $note + 1'";
    const { stderr } = await runHere(`${line} in.csv`, { cwd: inFolder() });
    expect(stderr).to.contain(COUNT);
    expect((await run(`--part-size 500 ${line}`)).stderr).to.equal(stderr);
  });

  it("has whole files only, and no manifest, after an error", async () => {
    const { status } = await run("--part-size 500 --csv put '$id == 300 { asserting_null($id) }'");
    expect(status).to.equal(1);
    const files = readdirSync(inFolder("out"));
    expect(files.filter((name) => !/^part-\d+\.csv$/.test(name))).to.eql([]);
    const records = await readFiles(files.map((name) => inFolder(`out/${name}`))).toArray();
    expect(records).to.eql(RECORDS.slice(0, records.length)).and.have.length.within(250, 300);
  });

  it("is left without the staging folder at Ctrl-C", async () => {
    const verbs = "repeat -n 1000000000 then filter false";
    const line = `--output-dir out --threads 2 --part-size 500 --csv ${verbs} in.csv`;
    const command = new Command(line, { cwd: inFolder() });
    await until(() => existsSync(inFolder("out")) && readdirSync(inFolder("out")).length > 0);
    expect((await command.end("SIGINT")).status).to.equal("SIGINT");
    expect(readdirSync(inFolder("out"))).to.eql([]);
  });

  it("is refused if it holds something", async () => {
    mkdirSync(inFolder("out"));
    writeFileSync(inFolder("out/part-000000.csv"), "old");
    const { status, stderr } = await run("--csv cat");
    expect([status, stderr.split("\n")[0]]).to.eql([
      1,
      'millrace: the output folder "out" is not empty',
    ]);
    expect(readFileSync(inFolder("out/part-000000.csv"), "utf8")).to.equal("old");
  });

  for (const flag of ["-I", "--follow", "--sandbox"]) {
    it(`is refused with ${flag}`, async () => {
      const { status, stderr } = await run(`${flag} --csv cat`);
      expect([status, existsSync(inFolder("out"))]).to.eql([1, false]);
      expect(stderr).to.contain("--output-dir");
    });
  }

  for (const [title, first, isInParts] of [
    ["in parts", cat, true],
    ["after a function", () => map((record) => record), false],
  ]) {
    it(`is an option of parallel, ${title}`, async () => {
      const options = { outputDir: inFolder("out"), partSize: 500 };
      expect(await parallel(inFolder("in.csv"), [first(), writeJsonl()], options).toArray()).to.eql(
        [],
      );
      const parts = await readParts();
      expect([parts.flat(), parts.length > 1]).to.eql([RECORDS, isInParts]);
    });
  }

  it("needs a writer in parallel", () => {
    const start = () => parallel(inFolder("in.csv"), [cat()], { outputDir: inFolder("out") });
    expect(start).to.throw("needs a writer");
  });
});
