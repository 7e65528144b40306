import { seededRandom } from '../../bench/prose.ts';

// Writes a language model with random weights in GGUF 3: https://github.com/ggml-org/ggml/blob/master/docs/gguf.md

const [width, hidden, alignment] = [64, 128, 32];
const words = 'the otter holds a stone and swims down river at dusk'.split(' ').map((word) => `▁${word}`);
const byteTokens = Array.from(
  { length: 256 },
  (_, byte) => `<0x${byte.toString(16).toUpperCase().padStart(2, '0')}>`,
);
const tokens = ['<unk>', '<s>', '</s>', ...byteTokens, ...words];
const firstWord = tokens.length - words.length;

const bytesOf = (array) => Buffer.from(array.buffer);
const u32 = (value) => bytesOf(Uint32Array.of(value));
const u64 = (value) => bytesOf(BigUint64Array.of(BigInt(value)));
const f32 = (value) => bytesOf(Float32Array.of(value));
const string = (text) => Buffer.concat([u64(Buffer.byteLength(text)), Buffer.from(text)]);
const types = { u32: [4, u32], i32: [5, u32], f32: [6, f32], string: [8, string] };

function field([name, [type, value]]) {
  const [id, encode] = types[type];
  const body = Array.isArray(value)
    ? [u32(9), u32(id), u64(value.length), ...value.map(encode)]
    : [u32(id), encode(value)];
  return Buffer.concat([string(name), ...body]);
}

/** A Llama of one layer that says a few words at random, and never ends. Any other text costs it a token a byte. */
export function tinyModel(contextTokens) {
  const random = seededRandom(1);
  const noise = () => (random() - 0.5) / 50;
  const ones = () => 1;
  const tensors = [
    ['token_embd', [width, tokens.length], ones],
    ['output_norm', [width], ones],
    ['output', [width, tokens.length], (at) => (at / width >= firstWord ? 1 + noise() : 0)],
    ...['attn_norm', 'ffn_norm'].map((name) => [`blk.0.${name}`, [width], ones]),
    ...['q', 'k', 'v', 'output'].map((name) => [`blk.0.attn_${name}`, [width, width], noise]),
    ...['gate', 'up'].map((name) => [`blk.0.ffn_${name}`, [width, hidden], noise]),
    ['blk.0.ffn_down', [hidden, width], noise],
  ];
  const fields = Object.entries({
    'general.architecture': ['string', 'llama'],
    'general.file_type': ['u32', 0],
    'llama.context_length': ['u32', contextTokens],
    'llama.embedding_length': ['u32', width],
    'llama.block_count': ['u32', 1],
    'llama.feed_forward_length': ['u32', hidden],
    'llama.attention.head_count': ['u32', 1],
    'llama.attention.head_count_kv': ['u32', 1],
    'llama.attention.layer_norm_rms_epsilon': ['f32', 1e-5],
    'tokenizer.ggml.model': ['string', 'llama'],
    'tokenizer.ggml.tokens': ['string', tokens],
    'tokenizer.ggml.scores': ['f32', tokens.map(() => 0)],
    'tokenizer.ggml.token_type': ['i32', [2, 3, 3, ...byteTokens.map(() => 6), ...words.map(() => 1)]],
    'tokenizer.ggml.bos_token_id': ['u32', 1],
    'tokenizer.ggml.eos_token_id': ['u32', 2],
  });
  const data = tensors.map(([, shape, fill]) =>
    bytesOf(Float32Array.from({ length: shape.reduce((a, b) => a * b) }, (_, at) => fill(at))),
  );
  const infos = tensors.map(([name, shape], index) => {
    const offset = data.slice(0, index).reduce((sum, { length }) => sum + length, 0);
    return Buffer.concat([
      string(`${name}.weight`),
      u32(shape.length),
      ...shape.map(u64),
      u32(0),
      u64(offset),
    ]);
  });
  const header = Buffer.concat([
    Buffer.from('GGUF'),
    u32(3),
    u64(tensors.length),
    u64(fields.length),
    ...fields.map(field),
    ...infos,
  ]);
  return Buffer.concat([header, Buffer.alloc(-header.length & (alignment - 1)), ...data]);
}
