import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { expect } from "chai";
import { useFolder } from "../support/streams.js";
import { runHere } from "./in-process.js";

describe("a command under MILLRACE_SANDBOX_ROOT", () => {
  const inFolder = useFolder();
  const confined = (words) =>
    runHere(words, {
      cwd: inFolder("root"),
      env: {
        MILLRACE_SANDBOX_ROOT: inFolder("root"),
        MLRRC: "",
        HOME: inFolder(),
        TZ: "Asia/Tokyo",
      },
    });

  beforeEach(() => {
    mkdirSync(inFolder("root/programs"), { recursive: true });
    writeFileSync(inFolder("secret"), "secret=1\n");
    writeFileSync(inFolder("root/in"), "x=1\n");
    symlinkSync("../secret", inFolder("root/link"));
    symlinkSync("..", inFolder("root/up"));
    symlinkSync("../new", inFolder("root/dangling"));
    symlinkSync("../../secret", inFolder("root/programs/a.mlr"));
  });

  const READING = [
    "cat FILE",
    "--from FILE cat",
    "--mfrom FILE -- cat",
    "--files FILE cat",
    "--auto cat FILE",
    "--iparquet cat FILE",
    "--ixlsx cat FILE",
    "--sandbox cat FILE",
    "--show-plan cat FILE",
    "--threads 2 --part-size 1 cat FILE",
    "cat file://FILE",
    "-s FILE",
    "--load FILE put '' in",
    "put -f FILE in",
    "windowed -n 1 'put -f FILE' in",
    "template -t FILE in",
    "join -j x -f FILE in",
    "join -s -j x -f FILE in",
    `put '$s = stat("FILE")' in`,
    "inspect FILE",
    "script -f FILE in",
    "-I put '$y = 2' in FILE",
    "hex FILE",
    "termcvt -I --lf2crlf FILE",
  ];
  const WRITING = [
    "tee FILE in",
    "tee -a FILE in",
    "--icsv --rejects FILE cat in",
    `put 'tee > "FILE", $*' in`,
    `put 'print >> "" . "FILE", 1' in`,
    `put 'emit > "" . "FILE", $*' in`,
    `put 'dump > "" . "FILE", $*' in`,
    "--cpuprofile FILE cat in",
    "--output-dir FILE cat in",
    "--follow --checkpoint FILE cat in",
    "skill install FILE",
  ];

  async function expectRefused(words) {
    const { status, stdout, stderr } = await confined(words);
    expect(stderr, words).to.include("the sandbox does not allow");
    expect([status, stdout.includes("secret")], words).to.deep.equal([1, false]);
    expect(readdirSync(inFolder()), words).to.have.members(["root", "secret"]);
    expect(readFileSync(inFolder("secret"), "utf8"), words).to.equal("secret=1\n");
    expect(readFileSync(inFolder("root/in"), "utf8"), words).to.equal("x=1\n");
  }

  for (const words of [...READING, ...WRITING]) {
    it(`stays in its folder with ${words}`, async () => {
      const existing = ["../secret", inFolder("secret"), "link", "up/secret"];
      for (const file of [...existing, "../new", "dangling", "up/root/../new"]) {
        await expectRefused(words.replace("FILE", file));
      }
    });
  }

  for (const words of [
    "split -g x --prefix ../part in",
    "split -n 1 --prefix up/part in",
    "--load programs put '' in",
    "--prepipe cat cat in",
    "--prepipex cat cat in",
    "join --prepipe cat -j x -f in in",
    "tee -p cat in",
    `put 'tee | "cat", $*' in`,
    `put '$y = exec("true")' in`,
    "--follow cat '../*'",
    "repl",
    "mcp",
  ]) {
    it(`refuses ${words}`, () => expectRefused(words));
  }

  it("connects to nothing", async () => {
    let connections = 0;
    const server = createServer((socket) => {
      connections++;
      socket.destroy();
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const address = `127.0.0.1:${server.address().port}`;
    try {
      await expectRefused(`cat http://${address}/a`);
      await expectRefused(`join -j x -f http://${address}/a in`);
      await expectRefused(`--cluster redis://${address} cat in`);
      await expectRefused(`worker --cluster redis://${address}`);
      expect(connections).to.equal(0);
    } finally {
      server.close();
    }
  });

  it("reads no .mlrrc and sees no environment", async () => {
    writeFileSync(inFolder(".mlrrc"), "--ojson\n");
    writeFileSync(inFolder("root/.mlrrc"), "--oxtab\n");
    expect((await confined("put '$n = length(ENV)' in")).stdout).to.equal("x=1,n=0\n");
  });

  it("has UTC as its local time, unless --tz is given", async () => {
    const put = "put '$t = sec2localtime(0)' in";
    expect((await confined(put)).stdout).to.equal("x=1,t=1970-01-01 00:00:00\n");
    expect((await confined(`--tz Asia/Istanbul ${put}`)).stdout).to.include("02:00:00");
  });

  it("reads and writes files in its folder", async () => {
    writeFileSync(inFolder("root/f.mlr"), "func f(x) { return x + 1 }");
    const words = "-I --load f.mlr put '$y = f($x)' then tee programs/copy up/root/in";
    expect(await confined(words)).to.include({ status: 0, stderr: "" });
    expect((await confined("join -j x -f in programs/copy")).stdout).to.equal("x=1,y=2\n");
  });
});
