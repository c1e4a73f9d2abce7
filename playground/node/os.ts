/** The name shows only in messages, since temporary files are held in memory. */
export function tmpdir(): string {
  return "memory";
}
