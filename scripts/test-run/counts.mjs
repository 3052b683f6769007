/** Each function here turns a test runner's report into `{ passed, failed, skipped }`. */
export const reportReaders = {
  karma: (report) => JSON.parse(report),

  playwright(report) {
    const { expected, unexpected, flaky, skipped } = JSON.parse(report).stats;
    return { passed: expected, failed: unexpected + flaky, skipped };
  },

  tap(report) {
    const total = (name) => Number(report.match(new RegExp(`^# ${name} (\\d+)$`, 'm'))[1]);
    return {
      passed: total('pass'),
      failed: total('fail') + total('cancelled'),
      skipped: total('skipped') + total('todo'),
    };
  },
};

export function sum(counts) {
  const total = (field) => counts.reduce((all, count) => all + (count[field] ?? 0), 0);
  return { passed: total('passed'), failed: total('failed'), skipped: total('skipped') };
}

export function describeCounts({ passed, failed, skipped }) {
  return `${passed} passed, ${failed} failed${skipped ? `, ${skipped} skipped` : ''}`;
}
