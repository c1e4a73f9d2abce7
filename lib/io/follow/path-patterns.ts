import { existsSync } from "node:fs";
import { basename, isAbsolute, relative, resolve, sep } from "node:path";
import type Picomatch from "picomatch";
import type * as Tinyglobby from "tinyglobby";
import { require } from "../../packages.js";

const GLOB_CHARACTERS = /[*?[{]/;

/** The paths and globs that `follow` was given. */
export class PathPatterns {
  /** These are followed whether or not they exist. */
  readonly paths: string[] = [];
  readonly globs: string[] = [];
  private readonly exclusions: ((path: string) => boolean)[];

  /** `ownFiles` are the follower's own, which no glob is meant to match. */
  constructor(
    given: readonly { text: string; isLiteral: boolean }[],
    exclude: readonly string[],
    ownFiles: readonly string[],
  ) {
    const own = new Set(ownFiles.map((path) => resolve(path)));
    this.exclusions = [
      (path) => own.has(resolve(path)),
      ...exclude.map((pattern) => (pattern.includes("/") ? matcherOf(pattern) : byName(pattern))),
    ];
    for (const { text, isLiteral } of given) {
      const isGlob = !isLiteral && GLOB_CHARACTERS.test(text) && !existsSync(text);
      if (isGlob) this.globs.push(text);
      else if (!this.isExcluded(text)) this.paths.push(text);
    }
  }

  /** The files that the globs match now. */
  expand(): string[] {
    if (this.globs.length === 0) return [];
    const { globSync } = require("tinyglobby") as typeof Tinyglobby;
    return this.globs
      .flatMap((glob) => [
        // A file's own name may have such characters, as in `app[1].log`.
        ...(existsSync(glob) ? [glob] : []),
        ...globSync(glob, { absolute: isAbsolute(glob), expandDirectories: false }).sort(),
      ])
      .filter((path) => !this.isExcluded(path));
  }

  /** Makes a test of whether a glob would match a path if the file were there. */
  globMatcher(): (path: string) => boolean {
    const matchers = this.globs.map(matcherOf);
    return (path) => matchers.some((matches) => matches(path)) && !this.isExcluded(path);
  }

  private isExcluded(path: string): boolean {
    return this.exclusions.some((matches) => matches(path));
  }
}

function compile(pattern: string): (text: string) => boolean {
  return (require("picomatch") as typeof Picomatch)(pattern, { dot: true });
}

function byName(pattern: string): (path: string) => boolean {
  const matches = compile(pattern);
  return (path) => matches(basename(path));
}

function matcherOf(pattern: string): (path: string) => boolean {
  const matches = compile(pattern);
  // A pattern that starts with `**` is meant for any folder, also one outside the current one.
  const isFromRoot = isAbsolute(pattern) || pattern.startsWith("**");
  return (path) => matches((isFromRoot ? resolve(path) : relative("", path)).replaceAll(sep, "/"));
}
