export const vendorNames = ['openai', 'anthropic', 'ollama', 'lm-studio', 'openai-compatible'] as const;

export type VendorName = (typeof vendorNames)[number];

/** OpenAI's Chat Completions and Responses, and Anthropic's Messages. */
export type Protocol = 'completions' | 'responses' | 'anthropic';

/** A vendor, with the defaults for its new profiles. */
export interface Vendor {
  label: string;
  /** The protocol to try first. */
  protocol: Protocol;
  baseUrl: string;
  contextTokens: number;
  /** Empty for a server that works without a key. */
  keyVariable: string;
  /** Its server runs the models itself. Any other server on a loopback address may be a proxy. */
  runsModels?: true;
}

export const vendors: Record<VendorName, Vendor> = {
  openai: {
    label: 'OpenAI',
    protocol: 'completions',
    baseUrl: 'https://api.openai.com/v1',
    contextTokens: 128_000,
    keyVariable: 'OPENAI_API_KEY',
  },
  anthropic: {
    label: 'Anthropic',
    protocol: 'anthropic',
    baseUrl: 'https://api.anthropic.com/v1',
    contextTokens: 200_000,
    keyVariable: 'ANTHROPIC_API_KEY',
  },
  // On most computers Ollama loads a model with 4,096 tokens, and silently truncates a longer prompt.
  ollama: {
    label: 'Ollama',
    protocol: 'completions',
    baseUrl: 'http://localhost:11434/v1',
    contextTokens: 4096,
    keyVariable: '',
    runsModels: true,
  },
  'lm-studio': {
    label: 'LM Studio',
    protocol: 'completions',
    baseUrl: 'http://localhost:1234/v1',
    contextTokens: 4096,
    keyVariable: '',
    runsModels: true,
  },
  'openai-compatible': {
    label: 'OpenAI-compatible',
    protocol: 'completions',
    baseUrl: '',
    contextTokens: 8192,
    keyVariable: '',
  },
};

/** Finds a vendor, ignoring case and punctuation, so that `LMStudio` matches `lm-studio`. */
export function findVendor(text: string): VendorName | undefined {
  const letters = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  return vendorNames.find((name) => letters(name) === letters(text));
}
