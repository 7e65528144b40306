import { methods } from '#core/protocol/methods.ts';
import type { OutputTypes, Shape } from './results.ts';
import { boundsOf, inputSchema, literalsOf, optionsOf, propertiesOf, type Schema } from './schemas.ts';

const marker = '<!-- From here on, `npm run api` writes this page from the method map. -->';

/** Returns the page with its generated reference section replaced. */
export function withReference(page: string, { results, events, errorCodes }: OutputTypes): string {
  const named = new Map<string, string>();

  function typeOf(shape: Shape): string {
    const structure = structureOf(shape);
    if (!shape.name || shape.kind === 'plain') return structure;
    // Two modules may export different types with the same name. The second is written out in full.
    if ((named.get(shape.name) ?? structure) !== structure) return structure;
    named.set(shape.name, structure);
    return shape.name;
  }

  function structureOf(shape: Shape): string {
    if (shape.kind === 'plain') return shape.text;
    if (shape.kind === 'either') return shape.options.map(typeOf).join(' | ');
    if (shape.kind === 'object')
      return `{${shape.fields.map(({ name, optional, shape }) => `${name}${optional ? '?' : ''}: ${typeOf(shape)}`).join(', ')}}`;
    const item = typeOf(shape.item);
    if (shape.kind === 'map') return `Record<string, ${item}>`;
    return shape.item.kind === 'either' && !shape.item.name ? `(${item})[]` : `${item}[]`;
  }

  const sorted = Object.entries(methods).toSorted(([one], [other]) => (one < other ? -1 : 1));
  const groups = [...Map.groupBy(sorted, ([name]) => name.split('.')[0])].flatMap(([group, members]) => [
    `### ${group}`,
    table(
      ['Method', 'Does', 'Parameters', 'Result'],
      members.map(([name, { summary, params }]) => [
        code(name),
        summary,
        propertiesOf(inputSchema(params)).map(parameter).join('<br>'),
        code(typeOf(results.get(name) as Shape)),
      ]),
    ),
  ]);
  const sections = [
    marker,
    '## Methods',
    'A parameter with `?` may be left out. A bound on a text or a list is on its length.',
    ...groups,
    '## Events',
    table(
      ['Event', 'Data'],
      events.map(({ name, shape }) => [code(name), code(typeOf(shape))]),
    ),
    `## Types`,
  ];
  typeOf(errorCodes);
  const types = [...named].map(([name, structure]) => [code(name), code(structure)]).toSorted();
  return `${page.split(marker)[0]}${[...sections, table(['Type', 'Is'], types)].join('\n\n')}\n`;
}

function parameter([name, schema, required]: [string, Schema, boolean]): string {
  const { min, max } = boundsOf(schema);
  const from = min !== undefined && (min > 1 || schema.type !== 'string') && `from ${min}`;
  const bounds = [from, max !== undefined && `up to ${max.toLocaleString('en')}`].filter(Boolean).join(' ');
  const notes = [
    bounds,
    schema.pattern && !schema.format && !schema.contentEncoding && `matching ${code(schema.pattern)}`,
    schema.default !== undefined && `default ${code(JSON.stringify(schema.default))}`,
  ].filter(Boolean);
  return `${code(`${name}${required ? '' : '?'}: ${inputType(schema)}`)}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
}

function inputType(schema: Schema): string {
  const texts = optionsOf(schema).flatMap((option) => {
    if (option.type === 'array') return `${inputType(Object(option.items)).replace(/.* \| .*/, '($&)')}[]`;
    if (!option.properties) return literalsOf(option) ?? option.contentEncoding ?? option.type ?? 'unknown';
    const fields = propertiesOf(option).map(
      ([name, inner, needed]) => `${name}${needed ? '' : '?'}: ${inputType(inner)}`,
    );
    return `{${fields.join(', ')}}`;
  });
  return texts.join(' | ');
}

function code(text: string): string {
  return `\`${text}\``;
}

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}
