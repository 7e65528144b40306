import { tickBox } from '../runs.ts';
import { attribute, childrenNamed, countOf, descendants, isTrue, localName, type XmlNode } from '../xml.ts';

/** What a form's control shows. */
export function controlText(control: XmlNode): string {
  const value = (name: string, node = control): string | undefined =>
    attribute(node, `current-${name}`) ?? attribute(node, name);
  const [kind, label = ''] = [localName(control.name), attribute(control, 'label')];
  if (kind === 'checkbox') return `${tickBox(value('state') === 'checked')} ${label}`;
  if (kind === 'radio') return `${tickBox(isTrue(value('selected')))} ${label}`;
  const chosen = childrenNamed(control, 'option').filter((option) => isTrue(value('selected', option)));
  if (chosen.length > 0) return chosen.map((option) => attribute(option, 'label')).join(', ');
  return kind === 'password' ? '' : (value('value') ?? label);
}

/** What a form field that came from Word shows. A text field's value follows it as ordinary text. */
export function fieldmarkText(mark: XmlNode): string {
  const values = (name: string): (string | undefined)[] =>
    childrenNamed(mark, 'param')
      .filter((parameter) => attribute(parameter, 'name') === name)
      .map((parameter) => attribute(parameter, 'value'));
  if (attribute(mark, 'type')?.endsWith('CHECKBOX')) return tickBox(isTrue(values('Checkbox_Checked')[0]));
  return values('Dropdown_ListEntry')[countOf(values('Dropdown_Selected')[0])] ?? '';
}

/** The controls of every form under a node. */
export function controlsIn(node: XmlNode | undefined): XmlNode[] {
  return descendants(node, /^form$/).flatMap((form) => [
    ...(form.children ?? []).filter((child) => attribute(child, 'id')),
    ...controlsIn(form),
  ]);
}
