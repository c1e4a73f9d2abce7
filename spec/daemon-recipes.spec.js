// Runs the programs of docs/daemons.md that never end, and so can show no output on the page.
import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { appendFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { transformSync } from "esbuild";
import pg from "pg";
import { freePort, startQueue } from "./parallel/cluster/support/queue-servers.js";
import { blocksOf, makeProject, ROOT } from "./support/doc-examples.js";
import { until, useFolder } from "./support/streams.js";

function recipeWith(text) {
  const { code, language } = blocksOf("docs/daemons.md").find(({ code }) => code.includes(text));
  return transformSync(code, { loader: language }).code;
}

describe("the recipes for daemons", () => {
  const path = useFolder();
  let running;

  function start(program, env = {}) {
    writeFileSync(path("daemon.js"), program);
    const child = spawn(process.execPath, ["daemon.js"], { cwd: path(), env });
    const daemon = { child, output: "", messages: "", closed: once(child, "close") };
    child.stdout.on("data", (chunk) => (daemon.output += chunk));
    child.stderr.on("data", (chunk) => (daemon.messages += chunk));
    running.push(daemon);
    return daemon;
  }

  /** Waits for something that the daemon is to do, and fails if it ends first. */
  async function whileAlive(daemon, isDone) {
    while (!(await isDone())) {
      expect(daemon.child.exitCode, daemon.messages).to.equal(null);
      await sleep(20);
    }
  }

  beforeEach(() => {
    running = [];
    makeProject(path());
  });

  afterEach(async () => {
    for (const { child } of running) child.kill("SIGKILL");
    await Promise.all(running.map(({ closed }) => closed));
  });

  describe("loading a database", () => {
    let server;

    async function query(sql) {
      const client = new pg.Client(server.url);
      await client.connect();
      return client.query(sql).finally(() => client.end());
    }

    const stored = async () => Number((await query("select count(*) from events")).rows[0].count);

    function log(from, to) {
      for (let id = from; id <= to; id++) {
        appendFileSync(path("logs/app.jsonl"), `{"id": ${id}, "message": "it's ${id}"}\n`);
      }
    }

    before(async function () {
      this.timeout(120_000);
      server = await startQueue("postgres");
    });
    after(() => server?.stop());

    it("stores each event once, through a crash of the daemon and one of the database", async () => {
      await query("create table events (id bigint primary key, message text)");
      symlinkSync(join(ROOT, "node_modules/pg"), path("node_modules/pg"));
      mkdirSync(path("logs"));
      const startLoader = () => start(recipeWith("into events"), { DATABASE_URL: server.url });

      log(1, 1200);
      const first = startLoader();
      await whileAlive(first, async () => (await stored()) >= 500);
      first.child.kill("SIGKILL");
      await first.closed;

      appendFileSync(path("logs/app.jsonl"), 'oops\n{"id": 9007199254740993, "message": "big"}\n');
      const second = startLoader();
      await whileAlive(second, async () => (await stored()) === 1201);

      await server.crash();
      log(1201, 1300);
      await whileAlive(second, () => second.messages.includes("ECONNREFUSED"));
      await server.start();
      await whileAlive(second, async () => (await stored()) === 1301);

      second.child.kill("SIGTERM");
      expect(await second.closed).to.eql([0, null]);
      const { rows } = await query("select * from events order by id desc limit 2");
      expect(rows).to.eql([
        { id: "9007199254740993", message: "big" },
        { id: "1300", message: "it's 1300" },
      ]);
      expect(JSON.parse(readFileSync(path("rejects.jsonl"), "utf8"))).to.include({ text: "oops" });
    }).timeout(120_000);
  });

  it("a syslog socket takes messages over TCP and UDP, and outlives a connection that is reset", async () => {
    const port = await freePort();
    const daemon = start(recipeWith("createSocket").replaceAll("5514", port));
    const message = (text) => `<34>1 2026-03-02T09:15:00Z web app 7 - - ${text}`;
    const counted = (text) => `${Buffer.byteLength(message(text))} ${message(text)}`;

    async function open() {
      const socket = connect(port, "127.0.0.1");
      return once(socket, "connect").then(
        () => socket,
        () => undefined,
      );
    }

    let broken;
    await whileAlive(daemon, async () => (broken = await open()));
    broken.write(counted("first"));
    await whileAlive(daemon, () => daemon.output.includes("first"));
    broken.resetAndDestroy();
    await until(() => daemon.messages.includes("ECONNRESET"));

    (await open()).end(counted("two\nlines"));
    await whileAlive(daemon, () => daemon.output.includes("lines"));
    const sender = createSocket("udp4");
    sender.send(message("datagram"), port, "127.0.0.1", () => sender.close());
    await whileAlive(daemon, () => daemon.output.includes("datagram"));

    const records = daemon.output.trim().split("\n").map(JSON.parse);
    expect(records.map((record) => record.message)).to.eql(["first", "two\nlines", "datagram"]);
  });
});
