/** scripts/build.js puts it in, so that it is also known inside a user's bundle. */
declare const RELEASE: string;

/** The version of this package. The form of partial results may change with it. */
export function release(): string {
  return RELEASE;
}
