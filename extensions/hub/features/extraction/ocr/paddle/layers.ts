// Turns an ONNX graph into its weighted layers, each with the normalisation and activation that follow it folded in.
import type { Constant, Graph, GraphNode } from './onnx.ts';

export interface Layer {
  inputs: number;
  outputs: number;
  /** Rows, then columns. */
  kernel: [number, number];
  stride: [number, number];
  /** Each channel is filtered alone, so `inputs` is 1. */
  isDepthwise: boolean;
  /** For each output, for each input, the kernel row by row. */
  weights: Float32Array;
  biases: Float32Array;
  /** A sum x becomes `x * clamp(x * slope + offset, 0, 1) * scale + shift`. */
  activation: { slope: number; offset: number; scale: number; shift: number };
  /** The slope of the hard sigmoid that follows, in a squeeze-and-excitation block. */
  gateSlope?: number;
}

export interface LayerNorm {
  gains: Float32Array;
  biases: Float32Array;
}

const [none, relu, hardSwish] = [
  { slope: 0, offset: 1 },
  { slope: 1e20, offset: 0 },
  { slope: 1 / 6, offset: 0.5 },
];

/** Both lists are in the order in which they run. */
export function layersOf({ nodes, constants }: Graph): { layers: Layer[]; norms: LayerNorm[] } {
  const constantOf = (node: GraphNode | undefined): Constant | undefined =>
    node?.inputs.map((name) => constants.get(name)).find(Boolean);
  const valuesOf = (name = ''): Float32Array | undefined => constants.get(name)?.values;
  const layers: Layer[] = [];
  const norms: LayerNorm[] = [];

  for (const [index, node] of nodes.entries()) {
    if (node.type === 'Sqrt') {
      // A division by the deviation comes next, and then the gains and biases.
      const [gains, biases] = [2, 3].map((ahead) => constantOf(nodes[index + ahead])?.values);
      if (gains && biases) norms.push({ gains, biases });
    }
    const weights = constants.get(node.inputs[1] ?? '');
    if (!weights || !['Conv', 'ConvTranspose', 'MatMul'].includes(node.type)) continue;
    const layer = plainLayer(node, weights, valuesOf(node.inputs[2]));
    layers.push(layer);

    let [at, value] = [index + 1, node.output];
    const follows = (type: string): boolean =>
      nodes[at]?.type === type && (nodes[at] as GraphNode).inputs.includes(value);
    const take = (count = 1): GraphNode => {
      at += count;
      value = (nodes[at - 1] as GraphNode).output;
      return nodes[at - 1] as GraphNode;
    };
    const takeConstant = (type: string): Float32Array | undefined =>
      follows(type) && constantOf(nodes[at]) && nodes[at + 1]?.type !== 'Clip'
        ? constantOf(take())?.values
        : undefined;

    rescale(layer, takeConstant('Mul') ?? [1], takeConstant('Add') ?? [0]);
    if (follows('BatchNormalization')) {
      const { inputs, attributes } = take();
      const [gains = [], biases = [], means = [], variances = []] = inputs
        .slice(1)
        .map((name) => [...(valuesOf(name) ?? [])]);
      const factors = gains.map(
        (gain, c) => gain / Math.sqrt((variances[c] as number) + (attributes.epsilon?.[0] ?? 0)),
      );
      rescale(
        layer,
        factors,
        biases.map((bias, c) => bias - (means[c] as number) * (factors[c] as number)),
      );
    }
    if (follows('HardSigmoid')) layer.gateSlope = take().attributes.alpha?.[0];
    else if (follows('Relu')) Object.assign(layer.activation, relu);
    else if (follows('Add') && nodes[at + 1]?.type === 'Clip') {
      // Hard swish is spelled Add, Clip, Mul, Div.
      take(4);
      layer.activation = {
        ...hardSwish,
        scale: takeConstant('Mul')?.[0] ?? 1,
        shift: takeConstant('Add')?.[0] ?? 0,
      };
    }
  }
  return { layers, norms };
}

/** A matrix product is a 1 by 1 convolution. So is a 2 by 2 transposed one, with an output for each of the four pixels. */
function plainLayer(
  { type, attributes }: GraphNode,
  { shape, values }: Constant,
  biases?: Float32Array,
): Layer {
  const [first = 1, second = 1, rows = 1, columns = 1] = shape;
  const activation = { ...none, scale: 1, shift: 0 };
  if (type === 'Conv')
    return {
      outputs: first,
      inputs: second,
      kernel: [rows, columns],
      stride: attributes.strides as [number, number],
      isDepthwise: attributes.group?.[0] !== 1,
      weights: values,
      biases: biases ?? new Float32Array(first),
      activation,
    };
  const [taps, outputs] = [rows * columns, second * rows * columns];
  const weights = new Float32Array(values.length);
  for (let output = 0; output < outputs; output++) {
    const source = (output % second) * taps + Math.floor(output / second);
    for (let input = 0; input < first; input++)
      weights[output * first + input] = values[input * outputs + source] as number;
  }
  return {
    outputs,
    inputs: first,
    kernel: [1, 1],
    stride: [1, 1],
    isDepthwise: false,
    weights,
    biases: new Float32Array(outputs),
    activation,
  };
}

/** Short lists repeat over the outputs. */
function rescale(
  { outputs, weights, biases }: Layer,
  factors: ArrayLike<number>,
  shifts: ArrayLike<number>,
): void {
  const size = weights.length / outputs;
  for (let output = 0; output < outputs; output++) {
    const factor = factors[output % factors.length] as number;
    if (factor !== 1)
      for (let at = output * size; at < (output + 1) * size; at++) (weights[at] as number) *= factor;
    biases[output] = (biases[output] as number) * factor + (shifts[output % shifts.length] as number);
  }
}
