// The input comes from a server that holds a response, so each fault strikes in the middle of a part.
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Worker } from "bullmq";
import { expect } from "chai";
import { parallel } from "millrace";
import { cluster as clusterAt } from "millrace/bullmq";
import { failureOf } from "../../support/streams.js";
import { slowLink } from "./support/slow-link.js";
import { eventually, sales, useCluster } from "./support/use-cluster.js";

const TEXT = sales(80_000);
const STATS = "--part-size 256K --icsv --ojson stats1 -a count,sum -f amount -g shop";

/** This lies inside the third part, past where a worker looks for the part's start. */
const MID_PART = 700_000;

describe("a job on a cluster with faults", function () {
  const cluster = useCluster(this);
  let url, expected;
  before(async () => {
    url = `${cluster.files.url}/data/sales.csv`;
    cluster.files.files.set("/data/sales.csv", Buffer.from(TEXT));
    writeFileSync(cluster.path("sales.csv"), TEXT);
    expected = (await cluster.onThreads(`${STATS} sales.csv`)).stdout;
  });

  /** Starts a job with one worker, and waits until that has got to a position. */
  async function startAndHold(line, position = MID_PART) {
    const worker = await cluster.startWorker();
    const held = cluster.files.holdAt(position);
    const job = cluster.startJob(`${line} ${url}`);
    return { worker, job, release: await held };
  }

  async function expectResult(job, stdout = expected) {
    const outcome = await job.outcome;
    expect(outcome.status, outcome.stderr).to.equal(0);
    expect(outcome.stdout).to.equal(stdout);
    await cluster.expectNothingLeft();
  }

  it("says that it waits for a worker, and runs when one joins", async () => {
    const job = cluster.startJob(`${STATS} ${url}`);
    await job.says(`waiting for a worker on ${cluster.url.replace(/\/\/.*@/, "//")}\n`);
    await cluster.startWorker();
    await expectResult(job);
  });

  it("gives each record once when a worker is killed after it has sent some of a part", async () => {
    const { worker, job } = await startAndHold("--part-size 64M --csv cat", 1_200_000);
    await eventually(() => job.stdout !== "");
    await worker.end("SIGKILL");
    await cluster.startWorker();
    await expectResult(job, TEXT);
  });

  it("writes each part once when a worker is killed in the middle of its file", async () => {
    const line = "--part-size 512K --output-dir out --csv cat";
    const { worker, job } = await startAndHold(line, 1_000_000);
    await worker.end("SIGKILL");
    expect(readdirSync(cluster.path("out"))).not.to.include("manifest.json");
    await cluster.startWorker();
    await expectResult(job, "");
    const read = (name) => readFileSync(cluster.path(`out/${name}`), "utf8");
    const files = JSON.parse(read("manifest.json")).parts.map(({ file }) => file);
    expect(readdirSync(cluster.path("out"))).to.eql(["manifest.json", ...files]);
    const body = (text) => text.replace(/.*\n/, "");
    expect(files.map(read).map(body).join("")).to.equal(body(TEXT));
  });

  it("counts a part once when its worker stalls, and comes back after another did it", async () => {
    const lastPart = cluster.files.holdAt(TEXT.length - 1);
    const { worker, job, release } = await startAndHold(STATS);
    worker.child.kill("SIGSTOP");
    release();
    const doneAgain = cluster.files.holdAt(MID_PART).then((goOn) => goOn());
    await cluster.startWorker("--threads 2");
    await doneAgain;
    const releaseLast = await lastPart;
    worker.child.kill("SIGCONT");
    await worker.says("trouble with the queue");
    releaseLast();
    await expectResult(job);
  });

  it("has its part handed back at once by a worker that leaves", async () => {
    const { worker, job } = await startAndHold(STATS);
    expect((await worker.end("SIGTERM")).status).to.equal(0);
    expect(await cluster.withQueue((queue) => queue.getActiveCount())).to.equal(0);
    await cluster.startWorker();
    await expectResult(job);
  });

  it("gets over a crash of the queue", async () => {
    const { job, release } = await startAndHold(STATS);
    await cluster.queue.crash();
    release();
    await job.says("waiting for the queue");
    await cluster.queue.start();
    await expectResult(job);
  });

  it("does not take a part for lost while its result is on its way", async () => {
    await cluster.startWorker();
    const link = await slowLink(cluster.url, '"isLast"', 3500);
    let readings = 0;
    cluster.files.intercept = ({ headers }) => {
      // The file is one part, which a worker downloads whole.
      if (headers.range === undefined) readings++;
    };
    try {
      const job = cluster.start(`--cluster ${link.url} --part-size 64M --csv count ${url}`);
      await expectResult(job, "count\n80000\n");
    } finally {
      link.close();
    }
    expect(link.hasHeld).to.equal(true);
    expect(readings).to.equal(1);
  });

  it("tries a part again whose reading failed, and ends with the cause if it keeps failing", async () => {
    await cluster.startWorker();
    let failures = 2;
    cluster.files.intercept = (_, response, start) =>
      start > MID_PART && failures-- > 0 && response.writeHead(503).end();
    await expectResult(cluster.startJob(`${STATS} ${url}`));
    expect(failures).to.be.below(0);

    failures = Infinity;
    const { status, stderr } = await cluster.startJob(`${STATS} '${url}?key=secret'`).outcome;
    expect(status).to.equal(1);
    expect(stderr).to.contain(`${url}: `).and.contain("503").and.not.contain("secret");
    await cluster.expectNothingLeft();
  });

  it("ends with the cause if a part takes down the thread of each attempt", async () => {
    const access = `--root ${cluster.folder} --threads 1`;
    const env = { NODE_OPTIONS: "--max-old-space-size=64" };
    await cluster.start(`worker --cluster ${cluster.url} ${access}`, { env }).says("ready");
    const program =
      '$id == 0 { s = "x"; for (i = 0; i < 26; i += 1) { s .= s } $n = strlen(toupper(s)) }';
    const job = cluster.startJob(`--csv put '${program}' sales.csv`);
    const { status, stderr } = await job.outcome;
    expect(status).to.equal(1);
    expect(stderr).to.match(/memory|heap/);
  });

  it("ends with the cause if BullMQ gives up a part that has stalled too often", async () => {
    const job = cluster.startJob(`${STATS} sales.csv`);
    // Six real deaths would take a minute, so this worker loses the part once and allows no more.
    const options = {
      lockDuration: 50,
      stalledInterval: 50,
      maxStalledCount: 0,
      skipLockRenewal: true,
    };
    const staller = new Worker("millrace", null, ...cluster.connect(options));
    try {
      await eventually(() => staller.getNextJob("token"));
      await Promise.all([once(staller, "stalled"), staller.startStalledCheckTimer()]);
    } finally {
      await staller.close(true);
    }
    await cluster.startWorker();
    await job.says("a part failed on every attempt: its workers died or stalled");
    expect((await job.outcome).status).to.equal(1);
  });

  it("shows its parts and workers in the progress bar", async () => {
    const asTerminal = "--import=data:text/javascript,process.stderr.isTTY=true";
    const env = { NODE_OPTIONS: asTerminal, TERM: "xterm" };
    await cluster.startWorker();
    const held = cluster.files.holdAt(MID_PART);
    const job = cluster.startJob(`${STATS} ${url}`, { env });
    const release = await held;
    await job.says("2 parts done, 1 worker,");
    release();
    await expectResult(job);
  });

  describe("withdraws its parts", () => {
    /** The held part could never end by itself, and the worker has one thread. */
    async function expectWithdrawn() {
      await cluster.expectNothingLeft();
      await expectResult(cluster.startJob(`${STATS} ${url}`));
    }

    it("at Ctrl-C", async () => {
      const { job } = await startAndHold(STATS);
      expect((await job.end("SIGINT")).status).to.equal("SIGINT");
      expect(await cluster.withQueue((queue) => queue.getWaitingCount())).to.equal(0);
      await expectWithdrawn();
    });

    it("when its signal aborts", async () => {
      await cluster.startWorker();
      const held = cluster.files.holdAt(MID_PART);
      const aborting = new AbortController();
      const on = clusterAt({ url: cluster.url });
      const options = { on, partSize: "256K", allowNetwork: true, signal: aborting.signal };
      const failure = failureOf(parallel(url, "count", options).toArray());
      await held;
      aborting.abort();
      expect((await failure).name).to.equal("AbortError");
      await expectWithdrawn();
    });

    for (const [title, verbs, status] of [
      ["when head has enough", "filter '$id > 12000' then head -n 1", 0],
      ["at an error", "put '$id == 12000 { asserting_null($id) }'", 1],
    ]) {
      it(title, async () => {
        await cluster.startWorker();
        cluster.files.positions = [];
        void cluster.files.holdAt(MID_PART);
        const job = cluster.startJob(`--part-size 256K --csv ${verbs} ${url}`);
        expect((await job.outcome).status).to.equal(status);
        // The worker may take one more part while the others are being withdrawn.
        expect(Math.max(...cluster.files.positions)).to.be.below(TEXT.length / 2);
        cluster.files.holds = [];
        await expectWithdrawn();
      });
    }

    it("once its lease runs out, if the coordinator is killed", async () => {
      const { job, release } = await startAndHold(STATS);
      await job.end("SIGKILL");
      expect(await cluster.leftovers()).not.to.eql([]);
      release();
      await expectWithdrawn();
    });
  });
});
