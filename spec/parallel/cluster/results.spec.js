import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { count, map, parallel, put, readFiles, writeCsv, writeToFile } from "millrace";
import { cluster as clusterAt, startWorker } from "millrace/bullmq";
import { VERBS } from "../../../build/command/verb-chain.js";
import { runHere } from "../../cli/in-process.js";
import { failureOf, fixture } from "../../support/streams.js";
import { eventually, sales, useCluster } from "./support/use-cluster.js";

describe("the result of a job on a cluster", function () {
  const cluster = useCluster(this, { sharesWorkers: true });
  const here = (line, env) => runHere(line, { cwd: cluster.folder, env });

  /** Gives the outcome that both have. */
  async function expectAsOnThreads(line, env) {
    const expected = await here(`--threads 2 ${line}`, env);
    const outcome = await here(`--cluster ${cluster.url} ${line}`, env);
    expect(withoutWaiting(outcome)).to.eql(expected);
    return expected;
  }

  /** A busy machine may keep the queue from answering for a while. */
  function withoutWaiting(outcome) {
    return { ...outcome, stderr: outcome.stderr.replace(/^.*waiting for the queue.*\n/gm, "") };
  }

  before(async () => {
    mkdirSync(cluster.path("fixtures"));
    for (const name of ["customers.csv", "orders.csv"]) {
      copyFileSync(fixture(name), cluster.path(`fixtures/${name}`));
    }
    const text = sales(3000);
    writeFileSync(cluster.path("sales.csv"), text);
    writeFileSync(cluster.path("sales.csv.gz"), gzipSync(text));
    writeFileSync(cluster.path("ragged.csv"), text.replace("\n2500,", "\n2500,x,y,"));
    cluster.files.files.set("/data/sales.csv", Buffer.from(text));
    cluster.files.files.set("/data/sales.csv.gz", gzipSync(text));
    await Promise.all([cluster.startWorker(), cluster.startWorker("--threads 2")]);
  });

  it("is that of threads for each verb whose parts are merged", async () => {
    let merged = 0;
    for (const { example } of VERBS) {
      const line = `--part-size 300 --c2l --from fixtures/orders.csv --from fixtures/orders.csv ${example}`;
      if (!/merged|once more/.test((await here(`--show-plan ${line}`)).stdout)) continue;
      await expectAsOnThreads(line);
      merged++;
    }
    expect(merged).to.be.above(10);
  });

  for (const [title, line, status = 0] of [
    ["float sums", "--c2j stats1 -a sum,var,p50 -f amount -g shop sales.csv sales.csv.gz"],
    ["file names", "--c2j put '$from = FILENAME . FILENUM' sales.csv ./sales.csv.gz"],
    ["record numbers", "--c2p filter '$amount > 33' then put '$nr = NR' sales.csv sales.csv"],
    [
      "the left file of join",
      "--c2j join -j id -f fixtures/orders.csv then put '$f = FILENAME' sales.csv",
    ],
    [
      "separators that Postgres cannot hold",
      "--csv --ofs '\\x00' rename shop,b,amount,a sales.csv",
    ],
    [
      "more records out than a sandbox allows",
      "--csv filter '$id == 1' then repeat -n 500000 then count sales.csv",
    ],
    ["the line of a bad record", "--csv cat ragged.csv", 1],
    ["skipped records", "--csv --skip-bad-records count ragged.csv"],
    [
      "the line of a verb's error",
      "--csv put '$a = asserting_int($id < 2900 ? 1 : \"x\")' sales.csv",
      1,
    ],
    ["a missing file", "--csv cat sales.csv nothing.csv", 1],
  ]) {
    it(`is that of threads with ${title}`, async () => {
      expect((await expectAsOnThreads(`--part-size 16K ${line}`)).status).to.equal(status);
    });
  }

  it("is that of threads where quoted lines look like records", async () => {
    const quoted = `a,b\n${`1,"${"2,3\n".repeat(300)}"\n4,5\n`.repeat(4)}`;
    writeFileSync(cluster.path("quoted.csv"), quoted);
    const { stdout } = await expectAsOnThreads("--part-size 500 --csv cat quoted.csv");
    expect(stdout).to.equal(quoted);
  });

  it("is that of threads for the row groups of Parquet", async () => {
    const file = cluster.path("sales.parquet");
    await pipeline(readFiles(cluster.path("sales.csv")), writeToFile(file, { rowGroupSize: 500 }));
    const line = "--part-size 4K --iparquet --ojson stats1 -a sum -f amount -g shop sales.parquet";
    expect((await expectAsOnThreads(line)).stdout).to.contain("shop6");
  });

  for (const verb of ["rename day,when", "filter false"]) {
    it(`keeps the types of columns from one binary format to another, for ${verb}`, async () => {
      const days = Array.from({ length: 100 }, () => ({ day: "2024-02-29" }));
      const options = { rowGroupSize: 20, types: { day: "date" } };
      await pipeline(days, writeToFile(cluster.path("days.parquet"), options));
      const line = `--part-size 1 --iparquet --oarrow ${verb} days.parquet`;
      const expected = await here(`--threads 1 ${line}`);
      const { status, stdout } = await here(`--cluster ${cluster.url} ${line}`);
      expect(status).to.equal(0);
      expect(stdout).to.equal(expected.stdout).and.not.to.contain("2024-");
    });
  }

  it("has the sums of one thread for an input that threads would not split", async () => {
    await expectAsOnThreads("--c2j stats1 -a sum,var,kurtosis -f amount sales.csv sales.csv");
  });

  it("has the coordinator's time zone and environment", async () => {
    const env = { TZ: "Asia/Tokyo", PLACE: "coordinator" };
    const program = `put '$t = sec2localtime($id); $u = strftime_local(0, "%H", "Local")' then put '$p = ENV["PLACE"]'`;
    const job = cluster.startJob(`--part-size 16K --icsv --odkvp ${program} sales.csv`, { env });
    const [first] = (await job.outcome).stdout.split("\n");
    expect(first).to.contain("t=1970-01-01 09:00:00,u=09,p=coordinator");
  });

  it("has each side effect once, in the coordinator", async () => {
    const line = "--part-size 16K --csv cut -f id then tee copy.csv then count sales.csv";
    const { stdout } = await here(`--cluster ${cluster.url} --show-plan ${line}`);
    expect(stdout)
      .to.match(/cut +in workers/)
      .and.match(/tee +coordinator/);
    await here(`--cluster ${cluster.url} ${line}`);
    expect(readFileSync(cluster.path("copy.csv"), "utf8")).to.equal(
      sales(3000).replace(/,.*/g, ""),
    );
  });

  for (const servesRanges of [true, false]) {
    it(`comes from URLs that are served ${servesRanges ? "by ranges" : "whole"}`, async () => {
      cluster.files.servesRanges = servesRanges;
      const urls = ["sales.csv?signature=1", "sales.csv.gz"].map(
        (name) => `${cluster.files.url}/data/${name}`,
      );
      const { stdout } = await expectAsOnThreads(
        `--part-size 16K --csv put '$f = FILENAME' ${urls.join(" ")}`,
      );
      expect(stdout.split("\n")).to.have.length(6002);
    });
  }

  it("goes to a folder without passing the coordinator", async () => {
    const line = "--part-size 16K --c2j put '$b = $id * 2' sales.csv";
    await here(`--threads 2 --output-dir by-threads ${line}`);
    await here(`--cluster ${cluster.url} --output-dir by-cluster ${line}`);
    const contents = (folder) =>
      readdirSync(cluster.path(folder)).map((name) => [
        name,
        readFileSync(cluster.path(`${folder}/${name}`), "utf8"),
      ]);
    expect(contents("by-cluster")).to.eql(contents("by-threads")).and.have.length.above(4);
  });

  it("does not mix with that of another job", async () => {
    const on = clusterAt({ url: cluster.url });
    const tagged = (tag) =>
      parallel(cluster.path("sales.csv"), [put(`$* = {"${tag}": $id}`)], {
        on,
        partSize: "4K",
      }).toArray();
    const results = await Promise.all(["a", "b"].map(tagged));
    const expected = (tag) => Array.from({ length: 3000 }, (_, id) => ({ [tag]: id }));
    expect(results).to.eql([expected("a"), expected("b")]);
    await cluster.expectNothingLeft();
  });

  it("waits for a slow consumer, and goes on where it stopped", async () => {
    const text = sales(12_000);
    cluster.files.files.set("/data/long.csv", Buffer.from(text));
    let downloads = 0;
    cluster.files.intercept = ({ headers }) => void (headers.range ?? downloads++);
    const stages = [
      put('begin { @pad = leftpad("", 4000, "x") } $pad = format("{}:{}", $id, @pad)'),
      writeCsv(),
    ];
    const options = { on: clusterAt({ url: cluster.url }), partSize: "64M", allowNetwork: true };
    const output = parallel(`${cluster.files.url}/data/long.csv`, stages, options);
    const chunks = output[Symbol.asyncIterator]();
    const taken = [(await chunks.next()).value];
    // The worker gives the part up once the coordinator takes no more, long before its end.
    await cluster.withQueue((queue) =>
      eventually(async () => (await queue.getJobCountByTypes("waiting", "active")) === 0),
    );
    expect(downloads).to.equal(1);
    for await (const chunk of chunks) taken.push(chunk);
    const ids = Buffer.concat(taken).toString().replace(/,.*/g, "");
    expect(ids === text.replace(/,.*/g, ""), "each id comes once, in order").to.equal(true);
    expect(downloads).to.be.above(1);
  });

  for (const [line, reason] of [
    ["--csv shuffle then count sales.csv", "shuffle comes first, and it draws random numbers"],
    ["--csv --sandbox cat sales.csv", "the limits of a sandbox hold for the job as a whole"],
    ["--csv --part-size 1K cat sales.csv.gz", "its one file cannot be cut in parts"],
    ["--csv cat", "workers cannot read standard input or a pipe"],
  ]) {
    it(`comes with a warning if no worker had a share in it: ${line}`, async () => {
      const outcome = await here(`--cluster ${cluster.url} ${line}`);
      const stderr = `millrace: warning: the job runs on this machine alone, since ${reason}\n`;
      expect(outcome).to.eql({ ...(await here(line)), stderr });
    });
  }

  it("can come from a worker in the program itself", async () => {
    await cluster.stopCommands();
    const worker = await startWorker({
      url: cluster.url,
      root: cluster.folder,
      sandbox: { steps: 1000 },
    });
    const run = (stages) =>
      parallel(cluster.path("sales.csv"), stages, {
        on: clusterAt({ url: cluster.url }),
        partSize: "32K",
      }).toArray();
    try {
      const stages = [put("$b = 1"), map(({ b }) => ({ b })), count()];
      expect(await run(stages)).to.eql([{ count: 3000 }]);
      expect((await failureOf(run([put("while (true) {}")]))).code).to.equal("LIMIT_EXCEEDED");
    } finally {
      await worker.close();
    }
  });
});
