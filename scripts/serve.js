// Serves the built demo on loopback, on the port that PORT names, or 8080, or else any free one.
import { serveFolder } from './static-server.js';

const { PORT } = process.env;
const { url } = await serveFolder('dist/site', { port: Number(PORT ?? 8080) }).catch((error) => {
  if (PORT || error.code !== 'EADDRINUSE') throw error;
  return serveFolder('dist/site');
});
console.log(`The Ringdown demo is at ${url} (Ctrl+C stops it)`);
