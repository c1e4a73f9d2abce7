// Gives a suite a queue, a folder and a file server, and stops all that its specs start.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createPostgresBackend, Queue } from "bullmq";
import { expect } from "chai";
import { Redis } from "ioredis";
import pg from "pg";
import { Command } from "./commands.js";
import { FileServer } from "./file-server.js";
import { startQueue } from "./queue-servers.js";

/** Real faults take many seconds, and more on a busy machine. */
const TIMEOUT = 180_000;

/** Rows of about 25 bytes. */
export function sales(count) {
  const row = (_, n) => `${n},shop${n % 7},${((n * 7919) % 10007) / 300}\n`;
  return `id,shop,amount\n${Array.from({ length: count }, row).join("")}`;
}

export async function eventually(condition) {
  while (!(await condition())) await sleep(50, undefined, { ref: false });
}

class TestCluster {
  commands = [];

  get url() {
    return this.queue.url;
  }

  path(name) {
    return join(this.folder, name);
  }

  start(line, options) {
    const command = new Command(line, { cwd: this.folder, ...options });
    this.commands.push(command);
    return command;
  }

  startJob(line, options) {
    return this.start(`--cluster ${this.url} ${line}`, options);
  }

  /** The worker stands in another folder than the coordinator, and in another time zone. */
  async startWorker(flags = "--threads 1") {
    const access = `--root ${this.folder} --url-prefix ${this.files.url}/data`;
    const options = { cwd: tmpdir(), env: { TZ: "Pacific/Apia", PLACE: "worker" } };
    const worker = this.start(`worker --cluster ${this.url} ${access} ${flags}`, options);
    await worker.says("ready");
    return worker;
  }

  onThreads(line, options) {
    return this.start(`--threads 2 ${line}`, options).outcome;
  }

  /** The last arguments of BullMQ's classes. */
  connect(options) {
    if (this.queue.kind === "redis") return [{ ...options, connection: { url: this.url } }];
    const connection = { connectionString: this.url, migrate: true };
    return [{ ...options, connection }, createPostgresBackend];
  }

  async withQueue(use) {
    const queue = new Queue("millrace", ...this.connect({ skipMetasUpdate: true }));
    try {
      return await use(queue);
    } finally {
      await queue.close();
    }
  }

  /** The parts, messages and subscriptions of jobs, as the server itself lists them. */
  leftovers() {
    return (this.queue.kind === "redis" ? leftInRedis : leftInPostgres)(this.url);
  }

  /** A worker may still be reading the message that the job has ended. */
  async expectNothingLeft() {
    let left = await this.leftovers();
    for (let tries = 0; left.length > 0 && tries < 300; tries++) {
      await sleep(100);
      left = await this.leftovers();
    }
    expect(left).to.eql([]);
  }

  async stopCommands() {
    const stop = (command) => (command.child.kill("SIGCONT"), command.end("SIGTERM"));
    await Promise.all(this.commands.splice(0).map(stop));
  }
}

const JOB_NAME = /[0-9a-f]{8}-[0-9a-f]{4}-/;

async function leftInRedis(url) {
  const redis = new Redis(url);
  const left = [];
  try {
    for (const key of await redis.keys("*")) {
      const hasMessages = key.includes("inbox") && (await redis.xlen(key)) > 0;
      if (
        hasMessages ||
        JOB_NAME.test(key) ||
        /:(wait|active|delayed|failed|completed)$/.test(key)
      ) {
        left.push(key);
      }
    }
    return left;
  } finally {
    redis.disconnect();
  }
}

async function leftInPostgres(url) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    const { rows } = await client.query(`
      SELECT id AS name FROM bullmq.job
      UNION ALL SELECT topic FROM bullmq.relay_inbox
      UNION ALL SELECT pattern FROM bullmq.relay_subscription WHERE pattern LIKE 'jobs.%'`);
    return rows.map(({ name }) => name);
  } finally {
    await client.end();
  }
}

/** `suite` is the `this` of a `describe`. With `sharesWorkers`, commands live until the suite ends. */
export function useCluster(suite, { sharesWorkers = false } = {}) {
  const cluster = new TestCluster();
  suite.timeout(TIMEOUT);
  before(async () => {
    cluster.folder = realpathSync(mkdtempSync(join(tmpdir(), "millrace-cluster-")));
    cluster.files = await new FileServer().start();
    cluster.queue = await startQueue();
  });
  afterEach(async () => {
    Object.assign(cluster.files, { intercept: () => false, holds: [], servesRanges: true });
    if (!sharesWorkers) await cluster.stopCommands();
  });
  after(async () => {
    await cluster.stopCommands();
    await Promise.all([cluster.queue?.stop(), cluster.files.stop()]);
    rmSync(cluster.folder, { recursive: true });
  });
  return cluster;
}
