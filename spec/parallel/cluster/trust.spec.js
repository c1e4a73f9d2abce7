import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { CLI, fixture, useFolder } from "../../support/streams.js";
import { freePort, PASSWORD } from "./support/queue-servers.js";
import { eventually, sales, useCluster } from "./support/use-cluster.js";

describe("a worker", function () {
  const cluster = useCluster(this, { sharesWorkers: true });
  const outside = useFolder();
  before(() => cluster.startWorker());
  beforeEach(() => {
    writeFileSync(cluster.path("sales.csv"), sales(10));
    writeFileSync(cluster.path("left.csv"), sales(3));
  });

  async function expectFailure(job, text) {
    const { status, stdout, stderr } = await job.outcome;
    expect(stderr).to.contain(text);
    expect({ status, stdout }).to.eql({ status: 1, stdout: "" });
  }

  /** Starts a job, and lets `change` at its first part while that waits in the queue. */
  function tampered(line, change, options) {
    return cluster.withQueue(async (queue) => {
      await queue.pause();
      const job = cluster.startJob(`--csv ${line} sales.csv`, options);
      await eventually(async () => (await queue.getWaitingCount()) > 0);
      const [part] = await queue.getWaiting();
      const order = JSON.parse(part.data.order);
      change(order, part.data);
      await part.updateData({ ...part.data, order: JSON.stringify(order) });
      await queue.resume();
      return job;
    });
  }

  it("opens nothing outside its root, however it is named", async () => {
    const secret = fixture("orders.csv");
    symlinkSync(secret, cluster.path("link.csv"));
    symlinkSync(dirname(secret), cluster.path("linked"));
    for (const line of [
      `cat ${secret}`,
      "cat link.csv",
      "cat linked/orders.csv",
      "join -j id -f link.csv sales.csv",
      `--output-dir ${outside("out")} cat sales.csv`,
    ]) {
      await expectFailure(cluster.startJob(`--csv ${line}`), "outside the worker's root folder");
    }
  });

  it("reads no URL outside its prefixes, even by way of a redirect", async () => {
    const { files } = cluster;
    const paths = ["/database/a.csv", "/data/..%2Fdatabase/a.csv"];
    for (const path of paths) files.files.set(path, Buffer.from(sales(10)));
    for (const path of paths) {
      const job = cluster.startJob(`--csv cat ${files.url}${path}`);
      await expectFailure(job, "under none of the worker's URL prefixes");
    }
    files.intercept = ({ url }, response) =>
      url === "/data/a.csv" && response.writeHead(302, { location: paths[0] }).end();
    const job = cluster.startJob(`--csv cat ${files.url}/data/a.csv`);
    await expectFailure(job, `the sandbox does not allow reading ${files.url}${paths[0]}`);
  });

  const asVerb = (name, options) => (order) =>
    Object.assign(order.plan.verbs[0], { name, options });

  for (const [title, line, change, reason] of [
    ["a plan of another version", "cat", ({ plan }) => plan.version++, "the plan is of version"],
    [
      "another release",
      "cat",
      (_, data) => (data.release = "0.0.1"),
      'version "0.0.1" of millrace',
    ],
    [
      "a file of another size",
      "cat",
      () => appendFileSync(cluster.path("sales.csv"), "1,2,3\n"),
      "but the coordinator saw",
    ],
    [
      "a file of another time",
      "cat",
      () => utimesSync(cluster.path("sales.csv"), 0, 0),
      "from 1970-01-01T00:00:00.000Z here",
    ],
    [
      "a left file of another time",
      "join -j id -f left.csv",
      () => utimesSync(cluster.path("left.csv"), 0, 0),
      "left.csv: a worker refused",
    ],
    [
      "a left file that is not listed",
      "join -j id -f left.csv",
      (order) => (order.verbFiles = []),
      "does not list",
    ],
    [
      "a verb that needs all records",
      "cat",
      asVerb("shuffle", {}),
      "shuffle does not split as the plan claims: it draws",
    ],
    [
      "a verb that merges as one that does not",
      "cat",
      asVerb("count", {}),
      "count does not split as the plan claims",
    ],
    [
      "a program that starts a process",
      "cat",
      asVerb("put", { source: '$a = system("true")' }),
      "put does not split",
    ],
    [
      "a program in a file outside",
      "cat",
      asVerb("put", { source: "", load: [fixture("orders.csv")] }),
      "the sandbox does not allow opening",
    ],
    [
      "a prepipe",
      "cat",
      ({ task }) => (task.file.reader.options.prepipe = "cat"),
      "prepipe is for the coordinator alone",
    ],
    [
      "a file of rejects",
      "cat",
      ({ task }) => (task.file.reader.options.rejects = cluster.path("r")),
      "rejects is for the coordinator alone",
    ],
    [
      "any folder as the staging folder",
      "cat",
      ({ plan }) => (plan.stagingFolder = cluster.folder),
      "is no staging folder",
    ],
    ["a malformed part", "cat", ({ task }) => (task.index = "x"), '"index" has a wrong value'],
  ]) {
    it(`refuses ${title}`, async () => {
      await expectFailure(await tampered(line, change), reason);
    });
  }

  it("keeps its own sandbox, whatever the plan's settings say", async () => {
    const job = await tampered("--headerless-csv-output cat", (order) => {
      asVerb("put", { source: '$* = {"place": "at " . ENV["PLACE"]}' })(order);
      order.plan.verbs[0].settings = { sandbox: false };
    });
    expect((await job.outcome).stdout).to.equal("at \n".repeat(10));
  });

  it("is sent neither the input nor the coordinator's environment", async () => {
    let sent;
    const env = { TOKEN: "hunter2" };
    const job = await tampered("put '$a = 1'", (_, data) => (sent = data.order), { env });
    expect((await job.outcome).status).to.equal(0);
    expect(sent).to.contain("sales.csv").and.not.contain("shop1").and.not.contain("hunter2");
  });

  it("keeps passwords out of messages, as the coordinator does", async () => {
    const { protocol, port } = new URL(cluster.url);
    for (const [url, text] of [
      [cluster.url.replace(PASSWORD, `not-${PASSWORD}`), "cannot use the queue"],
      [cluster.url.replace(port, await freePort()), "ECONNREFUSED"],
      [`${protocol}//user:1/${PASSWORD}@127.0.0.1:${port}`, "must be a valid"],
    ]) {
      for (const line of [
        `worker --root . --cluster ${url}`,
        `--cluster ${url} --csv cat sales.csv`,
      ]) {
        const command = cluster.start(line);
        await expectFailure(command, text);
        expect(command.stderr).not.to.contain(PASSWORD);
      }
    }
  });

  it("names the packages to install, as the coordinator does", async () => {
    const modules = join(dirname(CLI), "../node_modules");
    cpSync(dirname(CLI), outside("dist"), { recursive: true });
    cpSync(join(dirname(CLI), "../package.json"), outside("package.json"));
    const driver = cluster.queue.kind === "redis" ? "ioredis" : "pg";
    const expectMissing = async (name) => {
      for (const line of ["worker --root . --cluster URL", "--cluster URL --csv cat sales.csv"]) {
        const script = outside("dist/cli.js");
        const command = cluster.start(line.replace("URL", cluster.url), { script });
        await expectFailure(command, `a cluster needs the package ${name}\n`);
        expect(command.stderr).to.contain(`npm install bullmq@6.7 ${driver}\n`);
      }
    };
    await expectMissing("bullmq");

    // A link would let BullMQ find its driver beside the original.
    for (const name of ["package.json", "dist/cjs"]) {
      cpSync(join(modules, "bullmq", name), outside(`node_modules/bullmq/${name}`), {
        recursive: true,
      });
    }
    mkdirSync(outside("node_modules/bullmq/node_modules"));
    const { dependencies } = JSON.parse(readFileSync(join(modules, "bullmq/package.json")));
    for (const name of Object.keys(dependencies)) {
      const nested = join(modules, "bullmq/node_modules", name);
      symlinkSync(
        existsSync(nested) ? nested : join(modules, name),
        outside(`node_modules/bullmq/node_modules/${name}`),
      );
    }
    await expectMissing(driver);
  });
});
