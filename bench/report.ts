import type { Measurement } from "./measure.js";

/** `faster` is the peer's time over ours, and `most` is ours over the peer's. */
export type Target = { faster: number } | { most: number } | undefined;

function quantile({ samples }: Measurement, share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.round((samples.length - 1) * share)] ?? NaN;
}

function describe(measurement: Measurement): string {
  const median = quantile(measurement, 0.5);
  const [scale, unit] = median < 1 ? [1000, "µs"] : median < 1000 ? [1, "ms"] : [0.001, "s"];
  const spread = Math.round(
    (50 * (quantile(measurement, 0.75) - quantile(measurement, 0.25))) / median,
  );
  const memory =
    measurement.peakMegabytes === undefined ? "" : `, ${Math.round(measurement.peakMegabytes)} MB`;
  return `${Number((median * scale).toPrecision(3))} ${unit} ±${spread}%${memory}`;
}

export function printHeader(): void {
  console.log(
    "| Work | sufleur | Beside | Ratio | Target | Also |\n| --- | --- | --- | --- | --- | --- |",
  );
}

/** The first measurement is ours, and the second is the one that the target is about. */
export function printRow(
  work: string,
  measurements: Record<string, Measurement>,
  target: Target,
): void {
  const [ours, peer, ...others] = Object.entries(measurements);
  if (!ours || !peer) throw new Error(`${work} needs two measurements`);
  const share = quantile(ours[1], 0.5) / quantile(peer[1], 0.5);
  const isSpeedUp = target !== undefined && "faster" in target;
  const ratio = isSpeedUp ? `${(1 / share).toFixed(1)}× faster` : `${share.toFixed(2)}×`;
  const holds = isSpeedUp ? 1 / share >= target.faster : share <= (target?.most ?? Infinity);
  const goal =
    target &&
    `${isSpeedUp ? `≥ ${target.faster}` : `≤ ${target.most}`}×: ${holds ? "met" : "**missed**"}`;
  const named = ([name, measurement]: [string, Measurement]): string =>
    `${name} ${describe(measurement)}`;
  console.log(
    `| ${[work, describe(ours[1]), named(peer), ratio, goal ?? "", others.map(named).join("; ")].join(" | ")} |`,
  );
}
