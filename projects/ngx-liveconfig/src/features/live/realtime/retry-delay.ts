/** How long to wait after some failures in a row: 0.5 to 1 second at first, doubling to 30. */
export function retryDelay(failures: number, random: number): number {
  return Math.min(1000 * 2 ** (failures - 1), 30_000) * (0.5 + random / 2);
}
