import { writeFileSync } from "node:fs";

const WIDTH = 640;
const LABELS = 110;
const TOP = 40;
const ROW = 24;

/** Draws each job's speed-up as a bar. */
export function writeChart(path, bars) {
  const scale = (WIDTH - LABELS - 60) / Math.max(...bars.map(({ ratio }) => ratio));
  const x = (ratio) => (LABELS + ratio * scale).toFixed(1);
  const rows = bars.map(({ name, ratio }, index) => {
    const y = TOP + index * ROW;
    return [
      `<text x="${LABELS - 8}" y="${y + 13}" text-anchor="end">${name}</text>`,
      `<rect x="${LABELS}" y="${y}" width="${(ratio * scale).toFixed(1)}" height="17" fill="#5b9bd5"/>`,
      `<text x="${x(ratio)}" dx="8" y="${y + 13}">${ratio.toFixed(1)}x</text>`,
    ].join("");
  });
  const height = TOP + bars.length * ROW + 8;
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    `<text x="${LABELS}" y="22" font-weight="bold">Times as fast as Miller 6.6</text>`,
    ...rows,
    "</svg>",
  ];
  writeFileSync(path, `${lines.join("\n")}\n`);
}
