import { join } from 'node:path';
import { ROOT } from './lab/lab';
import { PARTS } from './parts';
import { CHART, PAGE, publish } from './report/page';
import { readResults } from './report/results';

try {
  const [file] = process.argv.slice(2);
  if (!file) throw new Error('Name the file that "npm run bench -- --json FILE" wrote.');
  publish(PARTS, readResults(file), join(ROOT, 'docs'));
  console.log(`Wrote docs/${PAGE} and docs/${CHART}.`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
