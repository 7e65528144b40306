import type { Command } from 'commander';
import { actions } from '#core/actions.ts';
import { protocolVersion } from '#core/protocol/envelope.ts';
import { methods } from '#core/protocol/methods.ts';
import { routes } from '#core/protocol/routes.ts';
import { settingDefinitions } from '#core/settings/definitions.ts';
import { variableName } from '#core/settings/names.ts';
import type { OutputTypes, Shape } from './results.ts';
import { boundsOf, inputSchema, literalsOf, optionsOf, propertiesOf, type Schema } from './schemas.ts';

/** All that scripts and other programs may rely on, as lines of `subject: fact`. */
export function surfaceOf(program: Command, { results, events, errorCodes }: OutputTypes): string[] {
  const facts = [
    `protocol: version ${protocolVersion}`,
    ...commandFacts(program, 'smrthub'),
    ...Object.keys(routes).map((route) => `route ${route}: exists`),
    ...actions.flatMap(({ verb, method, hotkey }) => [
      `action ${verb}: calls ${method}`,
      ...(hotkey ? [`action ${verb}: has the hotkey ${hotkey}`] : []),
    ]),
    ...Object.entries(settingDefinitions('linux')).flatMap(([key, { schema }]) => [
      `setting ${key}: is also ${variableName(key)}`,
      ...inputFacts(`setting ${key}`, inputSchema(schema)),
    ]),
    ...Object.entries(methods).flatMap(([name, { params }]) =>
      inputFacts(`call ${name}`, inputSchema(params)),
    ),
    ...[...results].flatMap(([name, shape]) => outputFacts(`result ${name}`, shape)),
    ...events.flatMap(({ name, shape }) => outputFacts(`event ${name}`, shape)),
    ...outputFacts('error code', errorCodes),
  ];
  return [...new Set(facts)].sort();
}

function commandFacts(command: Command, subject: string): string[] {
  const choices = (of: string, values?: string[]): string[] =>
    values?.map((value) => `${of}: takes "${value}"`) ?? [`${of}: takes string`];
  return [
    `${subject}: exists`,
    ...command.registeredArguments.flatMap(({ required, variadic, argChoices }, index) => [
      ...choices(`${subject} argument ${index + 1}`, argChoices),
      ...(variadic ? [`${subject} argument ${index + 1}: may be repeated`] : []),
      ...(required ? [`${subject}: needs argument ${index + 1}`] : []),
    ]),
    ...command.options.flatMap(({ long, short, required, optional, mandatory, argChoices }) =>
      [long, short].flatMap((flag) => {
        if (!flag) return [];
        return [
          ...(required || optional ? choices(`${subject} ${flag}`, argChoices) : []),
          ...(required ? [] : [`${subject} ${flag}: stands alone`]),
          ...(mandatory ? [`${subject}: needs ${flag}`] : []),
        ];
      }),
    ),
    ...command.commands.flatMap((inner) =>
      [inner.name(), ...inner.aliases()].flatMap((name) => commandFacts(inner, `${subject} ${name}`)),
    ),
  ];
}

function inputFacts(subject: string, schema: Schema): string[] {
  const initial =
    schema.default === undefined ? [] : [`${subject}: defaults to ${JSON.stringify(schema.default)}`];
  const options = optionsOf(schema).flatMap((option) => {
    const { min, max } = boundsOf(option);
    const properties = propertiesOf(option);
    // Each variant of a tagged union is its own subject, so that a new variant adds no requirement to the
    // others.
    const tag = option === schema ? '' : (properties.find(([, inner]) => 'const' in inner)?.[1].const ?? '');
    const own = tag ? `${subject}(${tag})` : subject;
    return [
      ...(literalsOf(option) ?? [option.type ?? 'unknown']).map((kind) => `${own}: takes ${kind}`),
      ...(min === undefined ? [] : [`${own}: at least ${min}`]),
      ...(max === undefined ? [] : [`${own}: at most ${max}`]),
      ...(option.items ? inputFacts(`${own}[]`, Object(option.items)) : []),
      ...properties.flatMap(([name, inner, required]) => [
        ...(required ? [`${own}: needs ${name}`] : []),
        ...inputFacts(`${own} ${name}`, inner),
      ]),
    ];
  });
  return [...initial, ...options];
}

function outputFacts(subject: string, shape: Shape): string[] {
  if (shape.kind === 'plain') return [`${subject}: gives ${shape.text}`];
  if (shape.kind === 'either') return shape.options.flatMap((option) => outputFacts(subject, option));
  if (shape.kind !== 'object')
    return [`${subject}: gives ${shape.kind}`, ...outputFacts(`${subject}[]`, shape.item)];
  const fields = shape.fields.flatMap(({ name, optional, shape: inner }) =>
    outputFacts(`${subject} ${name}`, inner).map((fact) =>
      optional && fact.startsWith(`${subject} ${name}: `) ? fact.replace(': gives', ': may give') : fact,
    ),
  );
  return [`${subject}: gives object`, ...fields];
}
