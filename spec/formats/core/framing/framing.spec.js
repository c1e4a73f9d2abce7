import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { PassThrough } from "node:stream";
import { expect } from "chai";
import { readCsv, readJsonl, readLog } from "millrace";
import { collect, failureOf, until } from "../../../support/streams.js";

const pattern = /^(?<level>[A-Z]+) (?<text>.*)/s;

/** The same bytes, whole and then cut in two at every place. */
function* cuts(text) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at++) yield [bytes.subarray(0, at), bytes.subarray(at)];
}

async function read(chunks, options, reader = readLog) {
  const bad = [];
  const warnings = [];
  const onBadRecord = ({ line, text }) => bad.push([line, text]);
  const onWarning = ({ reason }) => warnings.push(reason);
  const own = reader === readLog ? { pattern } : { skipBadRecords: true };
  const records = await collect(chunks, reader({ ...own, onBadRecord, onWarning, ...options }));
  return { texts: records.map(({ text }) => text), bad, warnings };
}

describe("multilineStart", () => {
  const joining = { multilineStart: "^[A-Z]+\\b", multilineTimeout: "1h" };

  it("adds the other lines to the last field, wherever the input is cut", async () => {
    const input = " lost\nERROR é\r\n  at f\n\n  at g\n\nBAD\n  at h\nINFO ok\n  last";
    for (const chunks of cuts(input)) {
      const { texts, bad } = await read(chunks, joining);
      expect(texts).to.eql(["é\n  at f\n\n  at g", "ok\n  last"]);
      expect(bad).to.eql([
        [1, " lost"],
        [7, "BAD\n  at h"],
      ]);
    }
  });

  it("works with other formats", async () => {
    const jsonl = await read(
      ['{"text": "a"}\n at f\n{"text": 1}\n'],
      { multilineStart: "^\\{" },
      readJsonl,
    );
    expect(jsonl.texts).to.eql(["a\n at f", 1]);
    const csv = await read(["n,text\n1,a\n at f, g\n2,b\n"], { multilineStart: "^\\d" }, readCsv);
    expect(csv.texts).to.eql(["a\n at f, g", "b"]);
  });

  it("gives a record out when no more lines come", async () => {
    const input = new PassThrough();
    const reader = input.pipe(readLog({ pattern, ...joining, multilineTimeout: 10 }));
    const records = [];
    reader.on("data", (record) => records.push(record));
    input.write("ERROR a\n at f\n");
    await until(() => records.length > 0);
    expect(records).to.eql([{ level: "ERROR", text: "a\n at f" }]);
  });

  it("ends a record at the limit, warns, and reports the rest", async () => {
    const input = ["ERROR a\n 1234\n 5678\nINFO b\n"];
    const { texts, bad, warnings } = await read(input, { ...joining, multilineLimit: 16 });
    expect([texts, bad]).to.eql([["a\n 1234", "b"], [[3, " 5678"]]]);
    expect(warnings[0]).to.contain("has reached 16 bytes");
  });
});

describe("framing", () => {
  const counted = (...messages) =>
    messages.map((text) => `${Buffer.byteLength(text)} ${text}`).join("");

  it("counts octets, and takes a message without a count as a line, wherever the input is cut", async () => {
    const input = `${counted("A é\n€", "B two\n")}\nC plain\n${counted("bad", `D ${"x".repeat(10)}`)}E last`;
    for (const chunks of cuts(input)) {
      const { texts, bad } = await read(chunks, { framing: "octets" });
      expect(texts).to.eql(["é\n€", "two", "plain", "x".repeat(10), "last"]);
      expect(bad).to.eql([[4, "bad"]]);
    }
  });

  it("skips a message that is too long, and reports one that is cut off", async () => {
    for (const chunks of cuts(`${counted(`A ${"x".repeat(30)}`, "B ok")}9 C cut`)) {
      const { texts, bad } = await read(chunks, { framing: "octets", maxRecordBytes: 20 });
      expect(texts).to.eql(["ok"]);
      expect(bad.map(([line]) => line)).to.eql([1, 3]);
    }
    const strict = readLog({ pattern, framing: "octets", skipBadRecords: false });
    const error = await failureOf(collect(["9 C cut"], strict));
    expect(error.message).to.contain("the input ends after 5 of the message's 9 bytes");
  });

  it("keeps a broken JSON message from taking the next with it", async () => {
    const chunks = ['{"text": "a"', '{"text":\n"b"}'];
    const { texts, bad } = await read(chunks, { framing: "chunks" }, readJsonl);
    expect([texts, bad.length]).to.eql([["b"], 1]);
  });

  it("reads syslog from a TCP socket", async () => {
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    connect(server.address().port, "127.0.0.1").end(counted("<13>1 - h a - - - one\ntwo"));
    const [socket] = await once(server, "connection");
    const records = await collect(socket, readLog({ pattern: "syslog", framing: "octets" }));
    server.close();
    expect(records.map(({ message }) => message)).to.eql(["one\ntwo"]);
  });

  it("reads a message from each datagram", async () => {
    const reader = readLog({ pattern: "syslog", framing: "chunks" });
    const socket = createSocket("udp4").on("message", (datagram) => reader.write(datagram));
    await once(socket.bind(0, "127.0.0.1"), "listening");
    for (const text of ["one\ntwo", "three\n"]) {
      socket.send(`<13>1 - h a - - - ${text}`, socket.address().port, "127.0.0.1");
    }
    await until(() => reader.counts.recordsOut === 2);
    socket.close();
    expect((await reader.end().toArray()).map(({ message }) => message)).to.eql([
      "one\ntwo",
      "three",
    ]);
  });
});
