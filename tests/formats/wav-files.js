// Builds synthetic WAV files chunk by chunk.

export function chunk(id, body, size = body.length) {
  const header = Buffer.alloc(8);
  header.write(id, 'latin1');
  header.writeUInt32LE(size, 4);
  return Buffer.concat([header, Buffer.from(body), Buffer.alloc(body.length % 2)]);
}

export function formatChunk({ tag = 1, channels = 1, rate = 8000, bits = 16, blockSize } = {}) {
  const body = Buffer.alloc(16);
  body.writeUInt16LE(tag, 0);
  body.writeUInt16LE(channels, 2);
  body.writeUInt32LE(rate, 4);
  body.writeUInt16LE(blockSize ?? (channels * bits) / 8, 12);
  body.writeUInt16LE(bits, 14);
  return chunk('fmt ', body);
}

export const riff = (...chunks) => chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));

export const pcm16 = (...levels) => Buffer.from(Int16Array.from(levels).buffer);
