// Reads the nodes and constants of an ONNX file. The field numbers are those of onnx.proto.

export interface Constant {
  shape: number[];
  values: Float32Array;
}

export interface GraphNode {
  type: string;
  inputs: string[];
  output: string;
  /** Only attributes that are numbers or lists of integers. */
  attributes: Record<string, number[]>;
}

export interface Graph {
  /** In the order in which they run. */
  nodes: GraphNode[];
  constants: Map<string, Constant>;
}

type Message = Map<number, (number | Buffer)[]>;

const [varint, lengthDelimited, fixed32] = [0, 2, 5];
const floatType = 1;

/** The fields of a Protocol Buffers message, by number. */
function decode(bytes: Buffer): Message {
  const fields: Message = new Map();
  let at = 0;
  function integer(): number {
    for (let [value, factor] = [0, 1]; ; factor *= 128) {
      const byte = bytes.readUInt8(at++);
      value += (byte & 127) * factor;
      if (byte < 128) return value;
    }
  }
  function take(length: number): Buffer {
    at += length;
    if (at > bytes.length) throw new RangeError('The ONNX file is cut short.');
    return bytes.subarray(at - length, at);
  }
  while (at < bytes.length) {
    const key = integer();
    const type = key & 7;
    const value =
      type === varint
        ? integer()
        : type === fixed32
          ? take(4).readFloatLE()
          : take(type === lengthDelimited ? integer() : 8);
    if (!fields.get(key >> 3)?.push(value)) fields.set(key >> 3, [value]);
  }
  return fields;
}

const messages = (message: Message, field: number): Message[] =>
  ((message.get(field) ?? []) as Buffer[]).map(decode);
const texts = (message: Message, field: number): string[] => (message.get(field) ?? []).map(String);
const numbers = (message: Message, field: number): number[] => (message.get(field) ?? []) as number[];

export function readGraph(file: Buffer): Graph {
  const graph: Graph = { nodes: [], constants: new Map() };
  for (const node of messages(decode(file), 7).flatMap((body) => messages(body, 1))) {
    const [[type = ''], [output = ''], attributes] = [texts(node, 4), texts(node, 2), messages(node, 5)];
    if (type !== 'Constant') {
      const entries = attributes.map((one) => [
        texts(one, 1)[0],
        [2, 3, 8].flatMap((field) => numbers(one, field)),
      ]);
      graph.nodes.push({ type, inputs: texts(node, 1), output, attributes: Object.fromEntries(entries) });
      continue;
    }
    const [tensor] = attributes.flatMap((attribute) => messages(attribute, 5));
    const bytes = (tensor?.get(9) ?? tensor?.get(4))?.[0];
    if (tensor && bytes instanceof Uint8Array && numbers(tensor, 2)[0] === floatType)
      graph.constants.set(output, {
        shape: numbers(tensor, 1),
        values: new Float32Array(new Uint8Array(bytes).buffer),
      });
  }
  return graph;
}
