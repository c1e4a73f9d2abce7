import { expect } from "chai";
import { readLog } from "millrace";
import { outcomeOf, recordsOf } from "../../support/reading.js";

const read = async (line, pattern) => (await recordsOf(readLog, line, { pattern }))[0];

const access = ({ user = "-", path = "/", agent = "curl" } = {}) =>
  `192.0.2.7 - ${user} [02/Mar/2026:09:15:00 +0100] "GET ${path} HTTP/1.1" 200 5 "-" "${agent}"`;

describe("the presets for logs", () => {
  it("reads a virtual host before an access line", async () => {
    expect(await read(`shop.example:443 ${access()}`, "vhost_combined")).to.include({
      vhost: "shop.example:443",
      host: "192.0.2.7",
      user: "",
      agent: "curl",
    });
  });

  it("names the preset that reads a line which the given one does not", async () => {
    for (const [line, given, right] of [
      [`shop.example:443 ${access()}`, "combined", "vhost_combined"],
      [`shop.example ${access({ user: "ada" })}`, "common", "vhost_combined"],
      [access(), "vhost_combined", "combined"],
      ["Jul  5 00:21:07 web1 cron[35]: a=1", "combined", "syslog"],
      ['at=info msg="up"', "syslog", "logfmt"],
    ]) {
      const { records, warnings } = await outcomeOf(readLog, line, { pattern: given });
      expect(records).to.eql([]);
      expect(warnings.at(-1).message).to.contain(`the preset ${right}`);
    }
  });

  it("decodes the escapes of nginx and Apache, unless they spell no text", async () => {
    const line = access({
      user: String.raw`zo\xC3\xAB`,
      path: String.raw`/\x16\xA5`,
      agent: String.raw`\x22a\x22\t\\x41`,
    });
    expect(await read(line, "combined")).to.include({
      user: "zoë",
      path: String.raw`/\x16\xA5`,
      agent: '"a"\t\\x41',
    });
  });

  it("takes brackets in a user's name", async () => {
    for (const user of ["a[b]", "[x] y", "a [b]"]) {
      expect(await read(access({ user }), "combined")).to.include({ user, status: 200 });
    }
  });

  it("tells a syslog tag from a message that only looks like one", async () => {
    const partsOf = async (content) => {
      const { app, pid, message } = await read(`Jul  5 00:21:07 web1 ${content}`, "syslog");
      return [app, pid, message];
    };
    expect(await partsOf("My App[35]: hi")).to.eql(["My App", 35, "hi"]);
    expect(await partsOf("Web Helper (GPU)[7]: a: b")).to.eql(["Web Helper (GPU)", 7, "a: b"]);
    expect(await partsOf("postfix/smtpd: hi[1]: x")).to.eql(["postfix/smtpd", "", "hi[1]: x"]);
    expect(await partsOf("su:hi")).to.eql(["su", "", "hi"]);
    for (const content of [
      '{"k":"v"}',
      '{"k": "v"}',
      "https://example.com is down",
      "12:30 is the time",
      "at=12:30 ok",
      "failed to open item[3]: gone",
    ]) {
      expect(await partsOf(content)).to.eql(["", "", content]);
    }
  });

  it("reads a syslog time with a space or a year in it", async () => {
    for (const time of ["2024-01-27 10:32:35", "Jan 27 2024 10:32:35"]) {
      const record = await read(`<134>${time} web1 app: hi`, "syslog");
      expect(record).to.include({ time, host: "web1", app: "app" });
    }
  });

  it("splits logfmt at ASCII spaces only", async () => {
    expect(await read("a=東\u3000京\tb=1\u00a02", "logfmt")).to.eql({
      a: "東\u3000京",
      b: "1\u00a02",
    });
  });
});
