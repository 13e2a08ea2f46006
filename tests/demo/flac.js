// The least that is a FLAC file: mono, 16 bits, 44.1 kHz, with every block stored verbatim.
export const FLAC_BLOCK = 4096;

const bigEndian = (value, bytes) =>
  Array.from({ length: bytes }, (_, i) =>
    Number((BigInt(value) >> BigInt(8 * (bytes - 1 - i))) & 255n),
  );

function withCrc(bytes, bits, polynomial) {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << (bits - 8);
    for (let i = 0; i < 8; i++)
      crc = ((crc << 1) ^ (crc >> (bits - 1) ? polynomial : 0)) % 2 ** bits;
  }
  return [...bytes, ...bigEndian(crc, bits / 8)];
}

/** `samples` fills a whole number of blocks, fewer than 128. */
export function encodeFlac(samples) {
  const blockSizes = [...bigEndian(FLAC_BLOCK, 2), ...bigEndian(FLAC_BLOCK, 2)];
  const format = (44100n << 44n) | (15n << 36n) | BigInt(samples.length);
  const info = [...blockSizes, ...bigEndian(0, 6), ...bigEndian(format, 8), ...bigEndian(0, 16)];
  const frames = Array.from({ length: samples.length / FLAC_BLOCK }, (_, i) => {
    const header = withCrc([0xff, 0xf8, 0xc9, 0x08, i], 8, 0x07);
    const block = [...samples.subarray(i * FLAC_BLOCK, (i + 1) * FLAC_BLOCK)];
    const verbatim = [0x02, ...block.flatMap((sample) => bigEndian(Math.round(32767 * sample), 2))];
    return withCrc([...header, ...verbatim], 16, 0x8005);
  });
  return Uint8Array.from([
    ...Buffer.from('fLaC'),
    0x80,
    0,
    0,
    info.length,
    ...info,
    ...frames.flat(),
  ]);
}
