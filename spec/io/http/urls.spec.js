import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { expect } from "chai";
import { head, join, readFiles, writeParquet, writeToFile, writeXlsx } from "millrace";
import { bytesOf } from "../../formats/columnar/tables.js";
import { CLI, collect, failureOf, numbered, until } from "../../support/streams.js";

const CSV = "a,b\n1,2\n";
const RECORDS = [{ a: 1, b: 2 }];

describe("a URL as input", () => {
  const servers = [];
  let requests;

  /** Starts a server on loopback, and gives its address. */
  async function serve(answer) {
    const server = createServer((request, response) => {
      requests.push(request);
      answer(request, response);
    });
    servers.push(server);
    await once(server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${server.address().port}`;
  }

  const serveBody = (body, headers) =>
    serve((_, response) => response.writeHead(200, headers).end(body));
  const read = (url, options) => readFiles(url, { allowNetwork: true, ...options }).toArray();
  const run = (...words) =>
    promisify(execFile)(process.execPath, [CLI, ...words], { env: { MLRRC: "__none__" } });

  beforeEach(() => (requests = []));
  afterEach(() => {
    for (const server of servers.splice(0)) server.close().closeAllConnections();
  });

  it("is read in the format that its path names", async () => {
    const base = await serveBody(CSV);
    expect(await read(`${base}/a.csv?v=1.json`)).to.eql(RECORDS);
    expect(await read(new URL(`${base}/a.csv`))).to.eql(RECORDS);
    expect(await read(`${await serveBody(await bytesOf(RECORDS, writeXlsx()))}/a.xlsx`)).to.eql(
      RECORDS,
    );
    const joined = join({ left: `${base}/a.csv`, on: ["a"], allowNetwork: true });
    expect(await collect([{ a: 1 }], joined)).to.eql(RECORDS);
  });

  it("is allowed by the command, by the library only if asked, and never by a sandbox", async () => {
    const url = `${await serveBody(CSV)}/a.csv`;
    expect(() => readFiles(url)).to.throw("allowNetwork");
    expect(() => readFiles(url, { allowNetwork: true, sandbox: true })).to.throw("sandbox");
    expect((await failureOf(run("--sandbox", "--icsv", "cat", url))).stderr).to.contain("sandbox");
    expect((await failureOf(run("--no-network", "--icsv", "cat", url))).stderr).to.contain(
      "not allowed",
    );
    expect(requests).to.eql([]);
    expect((await run("--icsv", "cat", url)).stdout).to.equal("a=1,b=2\n");
    expect((await run("--icsv", "--prepipe", "cat", "cat", url)).stdout).to.equal("a=1,b=2\n");
  });

  it("cannot be an output, and the refusal keeps its secrets", async () => {
    const url = `${(await serveBody(CSV)).replace("//", "//me:secret@")}/a.csv?key=secret`;
    expect(() => writeToFile(url)).to.throw("not written");
    for (const words of [
      ["tee", url],
      ["--rejects", url, "cat"],
    ]) {
      const { stderr } = await failureOf(run("-n", ...words));
      expect(stderr).to.contain("not written").and.not.to.contain("secret");
    }
    expect(requests).to.eql([]);
  });

  it("is streamed, and dropped when no more is wanted", async () => {
    const base = await serve((_, response) => response.write(CSV));
    const source = readFiles(`${base}/a.csv`, { allowNetwork: true });
    expect(await collect(source, head({ count: 1 }))).to.eql(RECORDS);
    await until(() => requests[0].socket.destroyed);
  });

  it("is unpacked, whether the server or the file is compressed", async () => {
    for (const [name, body, encoding] of [
      ["a.csv", gzipSync(CSV), "gzip"],
      ["a.csv", brotliCompressSync(CSV), "br"],
      ["a.csv.gz", gzipSync(CSV), "identity"],
      ["a.csv.gz", gzipSync(CSV), "gzip"],
    ]) {
      expect(
        await read(`${await serveBody(body, { "content-encoding": encoding })}/${name}`),
      ).to.eql(RECORDS);
    }
  });

  it("follows redirects, and gives its password to no other server", async () => {
    const other = await serveBody(CSV);
    const base = await serve(({ url }, response) => {
      response.writeHead(302, { location: url === "/a.csv" ? "/b" : `${other}/c` }).end();
    });
    expect(await read(`${base.replace("//", "//me:pw@")}/a.csv`)).to.eql(RECORDS);
    const basic = `Basic ${btoa("me:pw")}`;
    expect(requests.map(({ headers }) => headers.authorization)).to.eql([basic, basic, undefined]);
  });

  const FAULTS = {
    "answered 404 Not Found": (_, response) => response.writeHead(404).end(CSV),
    "more than 10 times": (_, response) => response.writeHead(301, { location: "/a.csv" }).end(),
    "no http or https URL": (_, response) =>
      response.writeHead(301, { location: "file:a.csv" }).end(),
    "response is cut off": (request, response) => {
      response.writeHead(200, { "content-length": 100 }).write(CSV, () => request.socket.end());
    },
    "is cut off": (_, response) => {
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(CSV).subarray(0, -4));
    },
    "is damaged": (_, response) => response.writeHead(200, { "content-encoding": "gzip" }).end(CSV),
  };

  for (const [reason, answer] of Object.entries(FAULTS)) {
    it(`fails with "${reason}", and shows neither password nor query`, async () => {
      const base = await serve(answer);
      const error = await failureOf(read(`${base.replace("//", "//me:secret@")}/a.csv?key=secret`));
      expect(error).to.include({ code: "IO_FAILED", file: `${base}/a.csv` });
      expect(error.reason).to.contain(reason);
      expect(error.stack).not.to.contain("secret");
    });
  }

  it("keeps its secrets out of every other message", async () => {
    const base = (await serveBody("a,b\n1\n")).replace("//", "//me:secret@");
    const url = `${base}/a.csv?key=secret`;
    for (const words of [
      ["--icsv", "cat", url],
      ["--auto", "put", "asserting_null(FILENAME)", url],
      ["--icsv", "-I", "cat", url],
      ["--icsv", "--follow", "cat", url],
      ["--icsv", "cat", `${base}:bad/a.csv?key=secret`],
      ["-n", "join", "-j", "a", "-i", "csv", "-f", url],
    ]) {
      expect((await failureOf(run(...words))).stderr, words.join(" ")).not.to.contain("secret");
    }
    expect(() => readFiles(`${base}/a?key=secret`)).to.throw(/format of "http:..127[\d.:]+\/a" /);
  });

  it("fails if the server falls silent, before the headers or after them", async () => {
    for (const answer of [() => undefined, (_, response) => response.write(CSV)]) {
      const error = await failureOf(read(`${await serve(answer)}/a.csv`, { networkTimeout: 50 }));
      expect(error.reason).to.contain("sent nothing for 0.05 s");
    }
  });

  describe("of Parquet", () => {
    const records = numbered(3000).map(({ n }) => ({ n, text: `${n}`.padEnd(300, "x") }));
    let bytes;
    let sent;

    before(async () => {
      bytes = await bytesOf(records, writeParquet({ codec: "none", rowGroupSize: 1000 }));
    });

    function serveRanges(versionOf = () => "1") {
      sent = 0;
      return serve(({ headers }, response) => {
        const [first, last] = headers.range.match(/\d+/g).map(Number);
        sent += last - first + 1;
        const range = `bytes ${first}-${last}/${bytes.length}`;
        response.writeHead(206, { "content-range": range, etag: versionOf() });
        response.end(bytes.subarray(first, last + 1));
      });
    }

    it("is read by ranges, and only in the columns that are named", async () => {
      expect(await read(`${await serveRanges()}/a.parquet`)).to.eql(records);
      expect(await read(`${await serveRanges()}/a.parquet`, { fields: ["n"] })).to.eql(
        numbered(3000),
      );
      expect(sent).to.be.below(bytes.length / 5);
    });

    it("is downloaded from a server without ranges", async () => {
      expect(await read(`${await serveBody(bytes)}/a.parquet`)).to.eql(records);
    });

    it("fails if the file changes meanwhile", async () => {
      const base = await serveRanges(() => (requests.length > 4 ? "2" : "1"));
      expect((await failureOf(read(`${base}/a.parquet`))).reason).to.contain("changed");
    });
  });
});
