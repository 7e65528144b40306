import { z } from 'zod';

export type Schema = z.core.JSONSchema.JSONSchema;

/** Converts a Zod schema's input type to JSON Schema. */
export function inputSchema(schema: z.ZodType): Schema {
  return z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
}

export function optionsOf(schema: Schema): Schema[] {
  const { anyOf, oneOf, type, ...rest } = schema;
  const options =
    anyOf ?? oneOf ?? (Array.isArray(type) ? type.map((one) => ({ ...rest, type: one })) : undefined);
  return options?.flatMap((option) => optionsOf(option as Schema)) ?? [schema];
}

export function propertiesOf({ properties = {}, required = [] }: Schema): [string, Schema, boolean][] {
  return Object.entries(properties).map(([name, schema]) => [
    name,
    schema as Schema,
    required.includes(name),
  ]);
}

/** Returns a schema's `const` or `enum` values, as JSON. */
export function literalsOf(schema: Schema): string[] | undefined {
  return ('const' in schema ? [schema.const] : schema.enum)?.map((value) => JSON.stringify(value));
}

/**
 * Returns the bounds on a number, or on the length of a string or array. Zod's default integer bounds are
 * omitted.
 */
export function boundsOf(schema: Schema): { min?: number; max?: number } {
  const above = typeof schema.exclusiveMinimum === 'number' ? schema.exclusiveMinimum + 1 : undefined;
  const real = (bound?: number): number | undefined =>
    Math.abs(bound ?? 0) < Number.MAX_SAFE_INTEGER ? bound : undefined;
  return {
    min: real(above ?? schema.minimum ?? schema.minLength ?? schema.minItems),
    max: real(schema.maximum ?? schema.maxLength ?? schema.maxItems),
  };
}
