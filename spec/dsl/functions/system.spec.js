import { chmodSync, existsSync, realpathSync, utimesSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { put } from "millrace";
import { gives, shown } from "./calls.js";
import { collect, useFolder } from "../../support/streams.js";

describe("system functions", () => {
  const path = useFolder();
  const allowShell = true;

  it("are refused when the stage is made, unless allowed", () => {
    for (const call of ['system("true")', 'exec("true")']) {
      expect(() => put(`$x = ${call}`))
        .to.throw("allowShell")
        .with.property("code", "SHELL_NOT_ALLOWED");
    }
  });

  it("give an error value and a warning where the shell is forbidden", async () => {
    const variables = { file: path("made") };
    for (const call of ['system("touch " . @file)', 'exec("touch", [@file])']) {
      const warnings = [];
      const stage = put(`$x = ${call}`, {
        variables,
        allowShell: false,
        onWarning: ({ code }) => warnings.push(code),
      });
      const records = await collect([{}, {}], stage);
      expect(records.map(({ x }) => x.code)).to.eql(["SHELL_NOT_ALLOWED", "SHELL_NOT_ALLOWED"]);
      expect(warnings).to.eql(["SHELL_NOT_ALLOWED"]);
    }
    expect(existsSync(variables.file)).to.equal(false);
  });

  it(
    "give the output, or an error if the process fails",
    gives(
      {
        'system("echo; echo a; echo")': '"\\na"',
        'system("exit 3")': "error",
        'exec("no-such-program")': "error",
        'exec("echo", ["a; echo b", 1])': '"a; echo b 1"',
        'exec("echo", ["\\x00"])': "error",
        'exec("/bin/sh", ["-c", "echo $A$HOME"], {"env": ["A=b=c"]})': '"b=c"',
        'exec("sh", ["-c", "echo e >&2"], {"combined_output": true})': '"e"',
        'exec("true", [], {"stdin_string": leftpad("", 500000, "x")})': '""',
        'exec("true", [], {"cwd": "."})': "error",
      },
      { allowShell },
    ),
  );

  it("say why a process failed", async () => {
    const [{ x }] = await collect([{}], put('$x = system("echo no >&2; exit 4")', { allowShell }));
    expect(x.message).to.include('ended with status 4: "no"');
  });

  it("pass ENV on, and run in the folder given", async () => {
    const program = `
      ENV["WHO"] = "ann";
      $who = system("echo $WHO");
      $dir = exec("pwd", [], {"dir": $dir});
    `;
    const stage = put(program, { allowShell });
    expect(await collect([{ dir: path() }], stage)).to.eql([
      { dir: realpathSync(path()), who: "ann" },
    ]);
    expect(process.env.WHO).to.equal(undefined);
  });

  it("describe a file", async () => {
    writeFileSync(path("a.txt"), "four");
    chmodSync(path("a.txt"), 0o640);
    utimesSync(path("a.txt"), 1000, 2000);
    const variables = { file: path("a.txt") };
    expect(await shown('joinkv(stat(@file), "=", ",")', { variables })).to.equal(
      '"name=a.txt,size=4,mode=0640,modtime=2000,isdir=false"',
    );
    expect(await shown('stat(@file . "x")', { variables })).to.equal("error");
  });
});
