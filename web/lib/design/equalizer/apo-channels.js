// Equalizer APO has several words for one channel: a position, a number, and for some a second position.

export const CHANNEL = /^(ALL|[RS]?[LR]|R?C|SUB|LFE|[1-9]\d?)$/;
/** As Windows numbers those of stereo, 5.1 and 7.1. */
const POSITIONS = ['L', 'R', 'C', 'LFE', 'RL', 'RR', 'SL', 'SR'];

/**
 * @param {string[]} words all that a file uses, which show whether its device has eight channels
 * @returns {(word: string) => string} one name for each channel
 */
export function channelNamer(words) {
  const uses = (/** @type {RegExp} */ pattern) => words.some((word) => pattern.test(word));
  const hasSides = uses(/^S[LR]/);
  // With six channels, APO takes side and rear for the same pair.
  const hasEight = uses(/^[78]$/) || (hasSides && uses(/^R[LR]/));
  return (word) => {
    const name = word === 'SUB' ? 'LFE' : (POSITIONS[Number(word) - 1] ?? word);
    return hasEight ? name : name.replace(/^[RS](?=[LR])/, hasSides ? 'S' : 'R');
  };
}
