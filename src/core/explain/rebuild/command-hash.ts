// The hashes by which Ninja's log tells whether a command is still the same.

const MASK = (1n << 64n) - 1n;

/** In hexadecimal, as the log has it. Version 7 of the log, which came with Ninja 1.13, changed the function. */
export function hashOfCommand(command: string, logVersion: number): string {
  return (logVersion < 7 ? murmurHash64A : rapidHash)(Buffer.from(command)).toString(16);
}

function murmurHash64A(bytes: Buffer): bigint {
  const times = (value: bigint): bigint => (value * 0xc6a4a7935bd1e995n) & MASK;
  const fold = (value: bigint): bigint => value ^ (value >> 47n);
  let hash = 0xdecafbaddecafbadn ^ times(BigInt(bytes.length));
  const whole = bytes.length - (bytes.length % 8);
  for (let at = 0; at < whole; at += 8) hash = times(hash ^ times(fold(times(bytes.readBigUInt64LE(at)))));
  if (whole < bytes.length) hash = times(hash ^ Buffer.concat([bytes.subarray(whole)], 8).readBigUInt64LE());
  return fold(times(fold(hash)));
}

const [A, B, C] = [0x2d358dccaa6c78a5n, 0x8bb84b93962eacc9n, 0x4b33a62ed433d4a3n];
const SEED = 0xbdd89aa982704029n;

/** Version 1 of rapidhash. */
function rapidHash(bytes: Buffer): bigint {
  const { length } = bytes;
  const word = (at: number): bigint => bytes.readBigUInt64LE(at);
  const mix = (a: bigint, b: bigint): bigint => ((a * b) & MASK) ^ ((a * b) >> 64n);
  let seed = SEED ^ mix(SEED ^ A, B) ^ BigInt(length);
  let at = 0;
  if (length > 48) {
    let lanes = [A, B, C].map((secret) => ({ secret, value: seed }));
    for (; length - at >= 48; at += 48) {
      lanes = lanes.map(({ secret, value }, lane) => ({
        secret,
        value: mix(word(at + lane * 16) ^ secret, word(at + lane * 16 + 8) ^ value),
      }));
    }
    seed = lanes.reduce((all, { value }) => all ^ value, 0n);
  }
  if (length - at > 16) seed = mix(word(at) ^ C, word(at + 8) ^ seed ^ B);
  if (length - at > 32) seed = mix(word(at + 16) ^ C, word(at + 24) ^ seed);
  const [first, second] = length > 16 ? [word(length - 16), word(length - 8)] : wordsOfShort(bytes);
  const product = (first ^ B) * (second ^ seed);
  return mix((product & MASK) ^ A ^ BigInt(length), (product >> 64n) ^ B);
}

function wordsOfShort(bytes: Buffer): [bigint, bigint] {
  const { length } = bytes;
  const byte = (at: number): bigint => BigInt(bytes[at] ?? 0);
  if (length < 4) return [(byte(0) << 56n) | (byte(length >> 1) << 32n) | byte(length - 1), 0n];
  const pair = (inset: number): bigint =>
    (BigInt(bytes.readUInt32LE(inset)) << 32n) | BigInt(bytes.readUInt32LE(length - 4 - inset));
  return [pair(0), pair(length < 8 ? 0 : 4)];
}
