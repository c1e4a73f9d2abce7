import { expect } from "chai";
import gulp from "gulp";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import millrace from "millrace/gulp";
import { useFolder } from "../../support/streams.js";

describe("--auto in the gulp plugin", () => {
  const path = useFolder();

  it("gives each file its own guess, and keeps its format and its name", async () => {
    writeFileSync(path("a.csv.gz"), gzipSync("Stock list\nk;v\nx;1,5\n"));
    writeFileSync(path("b.jsonl"), '{"v": 2}\n');
    await pipeline(
      gulp.src("*.*", { cwd: path(), encoding: false }),
      millrace("--auto put '$v += 1'", { onWarning() {} }),
      gulp.dest(path("out")),
    );
    expect(readdirSync(path("out"))).to.eql(["a.csv", "b.jsonl"]);
    expect(readFileSync(path("out/a.csv"), "utf8")).to.equal("k,v\nx,2.5\n");
    expect(readFileSync(path("out/b.jsonl"), "utf8")).to.equal('{"v": 3}\n');
  });
});
