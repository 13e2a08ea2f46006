import { readdirSync } from 'node:fs';

const folder = new URL('./processors/', import.meta.url);

/** The description of every processor, each with the name of its `file`. */
export const cases = await Promise.all(
  readdirSync(folder).map(async (file) => ({
    file,
    ...(await import(new URL(file, folder))).default,
  })),
);
