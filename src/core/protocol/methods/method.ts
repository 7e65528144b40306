import { z } from 'zod';
import { maxQueryLength } from '../../search/query.ts';

export interface Method<Shape extends z.ZodRawShape, Result> {
  summary: string;
  params: z.ZodObject<Shape, z.core.$strict>;
  /** This is never set. It exists only to carry the result's type. */
  result?: Result;
}

export function method<Shape extends z.ZodRawShape>(
  summary: string,
  shape: Shape,
): { returns<Result>(): Method<Shape, Result> } {
  return { returns: () => ({ summary, params: z.strictObject(shape) }) };
}

export const id = z.string().min(1).max(200);
export const path = z.string().min(1).max(4096);
export const flag = z.union([z.boolean(), z.stringbool()]);
export const terms = z.array(z.string().max(maxQueryLength)).max(500).default([]);
