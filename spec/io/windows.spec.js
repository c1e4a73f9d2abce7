// No Windows machine runs these. Each process is told that it is on one, and cmd.exe and taskkill
// are stood in for by scripts, which shows what millrace asks of Windows, and not what Windows does.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { CLI, until, useFolder } from "../support/streams.js";

const AS_WINDOWS = 'data:text/javascript,Object.defineProperty(process,"platform",{value:"win32"})';

describe("on Windows", () => {
  const path = useFolder();
  const launch = (words) => [
    process.execPath,
    ["--import", AS_WINDOWS, CLI, "--norc", ...words],
    { cwd: path(), env: { PATH: `${path()}:${process.env.PATH}`, comspec: path("cmd.exe") } },
  ];
  const output = (...words) => {
    const { stdout, stderr } = spawnSync(...launch(words));
    return `${stdout}${stderr}`;
  };
  const script = (name, text) => writeFileSync(path(name), `#!/bin/sh\n${text}`, { mode: 0o755 });

  it("reads a file: URL with a drive", () => {
    mkdirSync(path("C:"));
    writeFileSync(path("C:/my data.csv"), "a\n1\n");
    for (const name of ["file:///C:/my%20data.csv", "file:///C%3A/my%20data.csv"]) {
      expect(output("--icsv", "--ojsonl", "cat", name)).to.equal('{"a": 1}\n');
    }
  });

  it("gives a prepipe the name of its file in a variable, and needs no sh", () => {
    script("cmd.exe", 'printf "command\\t%s\\nfile\\t%s\\n" "$2" "$MILLRACE_PARAMETER"');
    writeFileSync(path("a&b.gz"), "");
    const words = ["--ixtab", "--ips", "tab", "--ojsonl", "--prepipex", "unpack", "cat", "a&b.gz"];
    expect(JSON.parse(output(...words))).to.eql({
      command: 'unpack "%MILLRACE_PARAMETER%"',
      file: "a&b.gz",
    });
  });

  it("ends a command together with the programs that it started", () => {
    script("cmd.exe", "exec yes a=1 2>/dev/null");
    script("taskkill", 'echo "$1 $3 $4" > asked');
    writeFileSync(path("a"), "");
    expect(output("--prepipe", "endless", "head", "-n", "1", "a")).to.equal("a=1\n");
    expect(readFileSync(path("asked"), "utf8")).to.equal("/pid /t /f\n");
  });

  it("takes CRLF off the output of system", () => {
    script("cmd.exe", 'printf "hello\\r\\n"');
    expect(output("-n", "put", 'end { print strlen(system("greet")) }')).to.equal("5\n");
  });

  it("has the abbreviations of zones without zone files", () => {
    const zones = ["Europe/Oslo", "Asia/Tokyo", "Australia/Sydney", "Asia/Istanbul", "Asia/Seoul"];
    const program = `end { for (zone in ${JSON.stringify(zones)}) {
      print strftime_local(1721000000, "%Z", zone) } }`;
    expect(output("-n", "put", program)).to.equal("CEST\nJST\nAEST\n+03\n+09\n");
  });

  it("exits when its console is closed, and leaves a file that it was replacing as it was", async () => {
    writeFileSync(path("data"), "a=1");
    const child = spawn(...launch(["-I", "repeat", "-n", "1000000000", "data"]));
    await until(() => readdirSync(path()).length > 1);
    child.kill("SIGHUP");
    expect(await once(child, "exit")).to.eql([129, null]);
    expect(readdirSync(path())).to.eql(["data"]);
    expect(readFileSync(path("data"), "utf8")).to.equal("a=1");
  });
});
