export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/**
 * The median milliseconds of each contender over the inputs. They take turns in blocks, so that a
 * busy spell of the machine falls on all of them.
 */
export function measure(contenders, inputs, blockSize = 10) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let first = 0; first < inputs.length; first += blockSize) {
    for (const [name, run] of Object.entries(contenders)) {
      for (const input of inputs.slice(first, first + blockSize)) {
        const start = performance.now();
        run(input);
        times[name].push(performance.now() - start);
      }
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

/** Runs each contender once a round, in an order that rotates. Returns each one's results. */
export async function takeTurns(names, rounds, run) {
  const results = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const turn of names.keys()) {
      const name = names[(round + turn) % names.length];
      results[name].push(await run(name, round));
    }
  }
  return results;
}

/** Prints rows of cells, the first column to the left and the others to the right. */
export function printTable(rows) {
  const width = (column) => Math.max(...rows.map((row) => String(row[column]).length));
  for (const row of rows) {
    const cells = row.map((cell, column) =>
      column ? String(cell).padStart(width(column)) : cell.padEnd(width(column)),
    );
    console.log(`  ${cells.join('   ')}`);
  }
}

/** Prints whether a target is met. A miss makes the benchmark exit with 1. */
export function judge(target, isMet, figure) {
  console.log(`  ${isMet ? 'met' : 'MISSED'}: ${target} (${figure})`);
  if (!isMet) process.exitCode = 1;
}
