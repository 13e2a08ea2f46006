import { measureDownloads } from '../package/sizes.js';
import { printTable } from './measure.js';

const { alone, together, designer } = await measureDownloads();
const rows = Object.entries({
  ...alone,
  'All five nodes': together,
  'The designer adds': designer,
});
printTable(rows.map(([what, bytes]) => ({ Download: what, 'kB, gzipped': bytes / 1000 })));
