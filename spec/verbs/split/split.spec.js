import { existsSync, readdirSync, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { split } from "millrace";
import { collect, useFolder } from "../../support/streams.js";

describe("split", () => {
  const path = useFolder();
  const records = [{ i: 1 }, { i: 2 }, { i: 3 }];

  async function filesAfter(input, options) {
    await collect(input, split({ folder: path("out"), ...options }));
    const names = readdirSync(path("out"));
    return Object.fromEntries(
      names.map((name) => [name, readFileSync(path(`out/${name}`), "utf8")]),
    );
  }

  it("fills one file after another", async () => {
    expect(await filesAfter(records, { count: 2 })).to.eql({
      "split_1.csv": "i\n1\n2\n",
      "split_2.csv": "i\n3\n",
    });
  });

  it("deals records out in turn, in the format of the suffix", async () => {
    expect(
      await filesAfter(records, { files: 2, prefix: "p", separator: "-", suffix: "dkvp" }),
    ).to.eql({ "p-1.dkvp": "i=1\ni=3\n", "p-2.dkvp": "i=2\n" });
  });

  it("passes records on only when asked, and can append", async () => {
    const options = { files: 1, folder: path("out"), format: "dkvp", append: true };
    expect(await collect(records, split(options))).to.eql([]);
    expect(await collect(records, split({ ...options, passOn: true }))).to.eql(records);
    expect(readFileSync(path("out/split_1.dkvp"), "utf8")).to.equal("i=1\ni=2\ni=3\n".repeat(2));
  });

  it("escapes values in file names, and keeps records without a group", async () => {
    const files = await filesAfter([{ g: "é b/c" }, { h: 1 }], { groupBy: ["g"] });
    expect(files).to.have.all.keys("split_%C3%A9+b%2Fc.csv", "split_ungrouped.csv");
  });

  it("stays in its folder even without escaping", async () => {
    const options = { groupBy: ["g"], escape: false, prefix: "", separator: "" };
    const files = await filesAfter([{ g: "../é b" }, { g: "a\\b\0" }], options);
    expect(files).to.have.all.keys("..%2Fé b.csv", "a%5Cb%00.csv");
  });

  it("gives groups whose names would be the same a file each, and warns", async () => {
    const warnings = [];
    const input = [
      { a: "x_y", b: "z" },
      { a: "x", b: "y_z" },
    ];
    const onWarning = (warning) => warnings.push(warning.message);
    expect(await filesAfter(input, { groupBy: ["a", "b"], onWarning })).to.eql({
      "split_x_y_z.csv": "a,b\nx_y,z\n",
      "split_x_y_z~2.csv": "a,b\nx,y_z\n",
    });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include('the group "x", "y_z" goes to');
  });

  it("keeps few files open, and writes one header to each however often it is reopened", async function () {
    if (!existsSync("/proc/self/fd")) this.skip();
    const openFiles = () => readdirSync("/proc/self/fd").length;
    const before = openFiles();
    let during;
    async function* twoRounds() {
      for (let g = 0; g < 300; g++) yield { g, round: 1 };
      // Files that are not kept open are written a little later, also while the input is idle.
      while (!existsSync(path("out/split_299.csv"))) await sleep(50);
      during = openFiles();
      for (let g = 0; g < 300; g++) yield { g, round: 2 };
    }
    const files = await filesAfter(Readable.from(twoRounds()), { groupBy: ["g"] });
    for (let g = 0; g < 300; g++) {
      expect(files[`split_${g}.csv`]).to.equal(`g,round\n${g},1\n${g},2\n`);
    }
    expect(during - before).to.be.below(100);
    expect(openFiles()).to.be.at.most(before);
  });
});
