// The one validation layer. A check takes a value and the name to blame, and returns the value in
// the form that runtime/encode.js sends to C, or throws. Checks never change what they are given.
export * from './arrays.js';
export * from './records.js';
export * from './refuse.js';
export * from './scalars.js';
