import { expect } from "chai";
import { readLog } from "millrace";
import { chunkSizes, cutUp, holds, textFrom } from "../../support/properties.js";
import { collect, failureOf } from "../../support/streams.js";

const read = (text, pattern, options) => collect(text, readLog({ pattern, ...options }));

describe("readLog", () => {
  const COMMON = '192.0.2.7 - ada [02/Mar/2026:09:15:00 +0100] "GET /a?b=1 HTTP/1.1" 304 -';
  const request = {
    host: "192.0.2.7",
    ident: "",
    user: "ada",
    time: "02/Mar/2026:09:15:00 +0100",
    method: "GET",
    path: "/a?b=1",
    protocol: "HTTP/1.1",
    status: 304,
    bytes: "",
  };

  it("takes named groups, in a RegExp or in a string", async () => {
    const patterns = [
      /^(\[)(?<level>\w+)\] (?:took )(?<ms>[(\d.]+)/,
      String.raw`^(\[)(?P<level>\w+)\] took (?<ms>[(\d.]+)`,
    ];
    for (const pattern of patterns) {
      expect(await read("[info] took 1.5\n", pattern)).to.eql([{ level: "info", ms: 1.5 }]);
    }
  });

  it("reads access logs", async () => {
    expect(await read(COMMON, "common")).to.eql([request]);
    expect(await read(String.raw`${COMMON} "-" "say \"hi\""`, "combined")).to.eql([
      { ...request, referer: "", agent: 'say "hi"' },
    ]);
    const [odd] = await read(COMMON.replace("GET /a?b=1 HTTP/1.1", "junk"), "common");
    expect(odd).to.include({ method: "", path: "junk" });
  });

  it("reads access logs as servers vary them", async () => {
    const line = '192.0.2.7, 192.0.2.8 - ada l [t] "GET /a b HTTP/1.1" 200 1 "-" "curl" "x" 0.012 ';
    const [record] = await read(line, "combined");
    expect(record).to.include({
      host: "192.0.2.7, 192.0.2.8",
      user: "ada l",
      path: "/a b",
      protocol: "HTTP/1.1",
      extra: '"x" 0.012',
    });
  });

  it("reads syslog without a host, and with a fraction of a second", async () => {
    const [record] = await read("<34>Oct 11 22:14:15.123 su[12]: no host", "rfc3164");
    expect(record).to.include({
      time: "Oct 11 22:14:15.123",
      host: "",
      app: "su",
      pid: 12,
      message: "no host",
    });
  });

  it("reads both kinds of syslog into the same fields", async () => {
    const lines = [
      "<34>Mar  2 09:15:00 web1 su[71]: it failed: twice\n",
      "Mar 12 09:15:00 web1 kernel: up\n",
      String.raw`<165>1 2026-03-02T09:15:00.003Z web1 shop - ID47 [a@1 b="x\]"][c] started`,
    ];
    const records = await read(lines, "syslog");
    expect(Object.keys(records[0])).to.eql([
      "facility",
      "severity",
      "time",
      "host",
      "app",
      "pid",
      "msgid",
      "data",
      "message",
    ]);
    expect(records.map(Object.values)).to.eql([
      [4, 2, "Mar  2 09:15:00", "web1", "su", 71, "", "", "it failed: twice"],
      ["", "", "Mar 12 09:15:00", "web1", "kernel", "", "", "", "up"],
      [
        20,
        5,
        "2026-03-02T09:15:00.003Z",
        "web1",
        "shop",
        "",
        "ID47",
        String.raw`[a@1 b="x\]"][c]`,
        "started",
      ],
    ]);
  });

  it("reads logfmt", async () => {
    expect(
      await read(
        String.raw`at=info msg="a \"b\"\n" url=/x?y=1 empty= cached ms=12 ms=13`,
        "logfmt",
      ),
    ).to.eql([
      { at: "info", msg: 'a "b"\n', url: "/x?y=1", empty: "", cached: "true", ms: 12, ms_2: 13 },
    ]);
  });

  it("reports and skips a line that does not match, unless told to stop", async () => {
    const bad = [];
    const text = "\ufeffa=1\r\n\njust prose\na=2";
    expect(
      await read(text, "logfmt", { onBadRecord: (error) => bad.push(error), onWarning() {} }),
    ).to.eql([{ a: 1 }, { a: 2 }]);
    expect(bad).to.have.length(1);
    expect(bad[0]).to.include({ code: "BAD_RECORD", line: 3, text: "just prose" });
    expect(await failureOf(read(text, "logfmt", { skipBadRecords: false }))).to.include({
      line: 3,
    });
  });

  it("gives the same wherever the chunks are cut", async () => {
    const outcome = async (chunks) => {
      const lines = [];
      return [
        await read(chunks, "logfmt", {
          onBadRecord: ({ line }) => lines.push(line),
          onWarning() {},
        }),
        lines,
      ];
    };
    await holds(
      textFrom(["a=1", "é", '"', " ", "=", "\n", "\r", "\r\n"]),
      chunkSizes,
      async (text, sizes) => {
        expect(await outcome(cutUp(text, sizes))).to.eql(await outcome([text]));
      },
    );
  });

  it("refuses a pattern without names", () => {
    expect(() => readLog({ pattern: "apache" })).to.throw("or be one of common, combined, vhost");
    expect(() => readLog()).to.throw("pattern is required");
  });
});
