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
