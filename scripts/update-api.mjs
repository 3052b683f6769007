// Rewrites goldens/ from a new build of the library.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import './build.mjs';

// Imported only now, because the build is what installs API Extractor.
const { apiReports, goldens } = await import('../e2e/package/api-reports.mjs');
const reports = apiReports();

rmSync(goldens, { recursive: true, force: true });
mkdirSync(goldens);
for (const [name, report] of reports) writeFileSync(join(goldens, name), report);
console.log(`Wrote ${reports.size} reports to goldens/.`);
