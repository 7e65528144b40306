import type { RootContent } from 'hast';
import { common, createLowlight } from 'lowlight';
import type { JSX } from 'solid-js';
import { Highlighted } from '../components/highlighted.tsx';

const lowlight = createLowlight(common);
// Bash highlighting is close enough for PowerShell and Dockerfiles.
lowlight.registerAlias({ bash: ['ps1', 'dockerfile'] });

/** Renders highlighted code from a syntax tree, so that no HTML is parsed. */
export default function Code(props: { text: string; language: string; terms: string[] }): JSX.Element {
  function draw(node: RootContent): JSX.Element {
    if (node.type === 'text') return <Highlighted text={node.value} terms={props.terms} />;
    if (node.type !== 'element') return undefined;
    return <span class={(node.properties.className as string[]).join(' ')}>{node.children.map(draw)}</span>;
  }
  const nodes = (): RootContent[] =>
    lowlight.registered(props.language)
      ? lowlight.highlight(props.language, props.text).children
      : [{ type: 'text', value: props.text }];
  return <>{nodes().map(draw)}</>;
}
