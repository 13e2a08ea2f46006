import { sizes } from '../package/sizes.js';
import { printTable } from './measure.js';

printTable(
  Object.entries(sizes).map(([what, bytes]) => ({ Download: what, 'kB, gzipped': bytes / 1000 })),
);
