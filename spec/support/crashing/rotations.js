// Ways to rotate logs. `isLossy` marks those that would themselves lose lines written meanwhile.
// `pauseMs` keeps two rotations from getting the same date.
import { execFile } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";

/** Makes room for `path.1` as logrotate does, compressing the file that had that name. */
function shift(path) {
  let last = 1;
  while (existsSync(`${path}.${last + 1}.gz`)) last++;
  for (; last > 1; last--) renameSync(`${path}.${last}.gz`, `${path}.${last + 1}.gz`);
  if (!existsSync(`${path}.1`)) return;
  writeFileSync(`${path}.2.gz`, gzipSync(readFileSync(`${path}.1`)));
  rmSync(`${path}.1`);
}

/** The first log is copied and truncated, and the others are renamed. */
const builtIn = {
  pauseMs: 0,
  isLossy: true,
  rotate([first, ...others]) {
    shift(first);
    copyFileSync(first, `${first}.1`);
    truncateSync(first);
    for (const path of others) {
      shift(path);
      renameSync(path, `${path}.1`);
    }
  },
};

function logrotate(directives, { pauseMs = 0, isLossy = false } = {}) {
  return {
    pauseMs,
    isLossy,
    async rotate(paths) {
      const [config, state] = ["conf", "state"].map((name) => join(dirname(paths[0]), "..", name));
      const lines = [`${paths.join(" ")} {`, "rotate 1000", ...directives, "}"];
      writeFileSync(config, `${lines.join("\n")}\n`, { mode: 0o644 });
      await promisify(execFile)("/usr/sbin/logrotate", ["--force", "--state", state, config]);
    },
  };
}

export const ROTATIONS = {
  builtIn,
  create: logrotate(["create"]),
  copytruncate: logrotate(["copytruncate"], { isLossy: true }),
  compress: logrotate(["create", "compress"], { isLossy: true }),
  delaycompress: logrotate(["create", "compress", "delaycompress"]),
  dateext: logrotate(["create", "dateext", "dateformat -%Y%m%d-%s"], { pauseMs: 1100 }),
};
