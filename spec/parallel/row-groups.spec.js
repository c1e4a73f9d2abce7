import { writeFileSync } from "node:fs";
import { expect } from "chai";
import { writeParquet } from "millrace";
import { runHere } from "../cli/in-process.js";
import { bytesOf } from "../formats/columnar/tables.js";
import { millrace, numbered, useFolder } from "../support/streams.js";
import { expectSameInParts } from "./same-result.js";

describe("Parquet in parts", () => {
  const inFolder = useFolder();
  let bytes;

  before(async () => {
    const records = numbered(500).map(({ n }) => ({
      n,
      k: "abc"[n % 3],
      x: n === 333 ? "bad" : String(n),
      day: "2024-02-29",
    }));
    bytes = await bytesOf(records, writeParquet({ rowGroupSize: 60, types: { day: "date" } }));
  });
  beforeEach(() => writeFileSync(inFolder("a.parquet"), bytes));

  for (const job of [
    "stats1 -a sum,mode,count -f n -g k a.parquet",
    "filter '$n % 7 == 0' then put '$y = $n * 2' a.parquet a.parquet",
    'sort -r k then put \'$nr = NR . ":" . FNR . ":" . FILENUM\' a.parquet a.parquet',
    "--fields k,n put '$k .= 1' then head -n 100 a.parquet",
    "--types x=int put '$y = 1' a.parquet",
    "--types x=int --rejects rejects.jsonl --skip-footer 2 put '$y = 1' a.parquet",
    "--types x=int --rejects rejects.jsonl put 'asserting_int($n < 400 ? 1 : 0.5)' a.parquet",
  ]) {
    it(`gives what one thread gives for ${job}`, async () => {
      for (const partSize of [1, 2500]) {
        const { stdout } = await expectSameInParts(`--iparquet --ojsonl ${job}`, inFolder(), {
          partSize,
        });
        expect(stdout).not.to.equal("");
      }
    });
  }

  it("is read by a real worker", async () => {
    const job = "--iparquet --ojsonl count -g k a.parquet";
    const { stdout } = await expectSameInParts(job, inFolder(), { partSize: 1, threads: 2 });
    expect(stdout).to.contain('{"k": "a", "count": 167}');
    const plan = await runHere(`--threads 2 --part-size 1 --show-plan ${job}`, { cwd: inFolder() });
    expect(plan.stdout).to.contain("cut in parts");
  });

  it("keeps the types of columns, whatever the number of threads", () => {
    const job = "--iparquet --oarrow rename day,when a.parquet".split(" ");
    const [whole, inParts] = ["--threads 1", "--threads 2 --part-size 1"].map(
      (flags) => millrace([...flags.split(" "), ...job], { cwd: inFolder() }).stdout,
    );
    expect(inParts).to.equal(whole).and.not.to.contain("2024-02-29");
  });

  it("is named as such when it is read as text, and is damaged as on one thread", async () => {
    const asText = await expectSameInParts("--icsv count a.parquet", inFolder(), { partSize: 100 });
    expect(asText.messages[0]).to.contain("--iparquet");
    writeFileSync(inFolder("a.parquet"), bytes.subarray(0, -1));
    const cutOff = await expectSameInParts("--iparquet count a.parquet", inFolder(), {
      partSize: 100,
    });
    expect(cutOff.messages[0]).to.contain("cut off");
  });
});
