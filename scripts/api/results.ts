import { join } from 'node:path';
import { API, SymbolFlags, type Type, TypeFlags } from 'typescript/sync';
import { packageRoot } from '../../extensions/hub/base/installation.ts';

export interface Field {
  name: string;
  optional: boolean;
  shape: Shape;
}

/** A type as it looks in JSON. `name` is what the source calls it. */
export type Shape = { name?: string } & (
  | { kind: 'plain'; text: string }
  | { kind: 'list' | 'map'; item: Shape }
  | { kind: 'object'; fields: Field[] }
  | { kind: 'either'; options: Shape[] }
);

export interface OutputTypes {
  results: Map<string, Shape>;
  events: Field[];
  errorCodes: Shape;
}

/** Reads the types of results, events and error codes from the compiler, since they have no schemas. */
export function readOutputTypes(): OutputTypes {
  const api = new API({ cwd: packageRoot });
  try {
    const snapshot = api.createSnapshot({ openProjects: [join(packageRoot, 'src/core/tsconfig.json')] });
    const checker = snapshot.getProjects()[0]?.checker;
    if (!checker) throw new Error('src/core could not be opened.');
    const known = new Map<number, Shape>();

    const exported = (file: string, name: string): Type => {
      const module = checker.getSymbolOfSourceFile(join(packageRoot, 'src/core', file));
      const symbol = module && checker.getMemberInModuleExports(module, name);
      if (!symbol) throw new Error(`${file} does not export ${name}.`);
      return symbol.flags & SymbolFlags.Variable
        ? checker.getTypeOfSymbol(symbol)
        : checker.getDeclaredTypeOfSymbol(symbol);
    };

    const shapeOf = (type: Type): Shape => {
      if (!known.has(type.id)) {
        // This placeholder ends the recursion for a type that contains itself.
        known.set(type.id, { kind: 'plain', text: 'unknown' });
        const named = type.getAliasTypeArguments().length === 0 ? type.getAliasSymbol() : undefined;
        const name = (named ?? (type.isClassOrInterface() ? type.getSymbol() : undefined))?.name;
        known.set(type.id, { ...structureOf(type), name });
      }
      return known.get(type.id) as Shape;
    };

    const structureOf = (type: Type): Shape => {
      if (type.isUnionType()) return unionOf(type.getTypes().filter(isDefined).map(shapeOf));
      if (!type.isObjectType() && !type.isIntersectionType())
        return { kind: 'plain', text: checker.typeToString(type) };
      const item = checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
      if (item) return { kind: 'list', item: shapeOf(item) };
      const value = type.getStringIndexType();
      if (value) return { kind: 'map', item: shapeOf(value) };
      const fields = type.getProperties().map((symbol) => {
        const own = checker.getNonMissingTypeOfSymbol(symbol);
        const optional =
          Boolean(symbol.flags & SymbolFlags.Optional) ||
          (own.isUnionType() && !own.getTypes().every(isDefined));
        return { name: symbol.name, optional, shape: shapeOf(own) };
      });
      return { kind: 'object', fields };
    };

    const results = exported('protocol/methods.ts', 'methods')
      .getProperties()
      .map((method): [string, Shape] => {
        const declared = checker.getTypeOfSymbol(method);
        const result = declared.isTypeReference() ? checker.getTypeArguments(declared)[1] : undefined;
        if (!result) throw new Error(`${method.name} was not made with method().returns().`);
        return [method.name, shapeOf(result)];
      });
    const events = shapeOf(exported('protocol/state.ts', 'Events'));
    return {
      results: new Map(results),
      events: events.kind === 'object' ? events.fields : [],
      errorCodes: shapeOf(exported('errors.ts', 'ErrorCode')),
    };
  } finally {
    api.close();
  }
}

function isDefined(type: Type): boolean {
  return !(type.flags & TypeFlags.Undefined);
}

function unionOf(given: Shape[]): Shape {
  const is = (text: string) => (shape: Shape) => shape.kind === 'plain' && shape.text === text;
  const boolean: Shape = { kind: 'plain', text: 'boolean' };
  const merged =
    given.some(is('true')) && given.some(is('false'))
      ? [...given.filter((shape) => !is('true')(shape) && !is('false')(shape)), boolean]
      : given;
  const options = merged.toSorted((one, other) => Number(is('null')(one)) - Number(is('null')(other)));
  return options.length === 1 ? (options[0] as Shape) : { kind: 'either', options };
}
