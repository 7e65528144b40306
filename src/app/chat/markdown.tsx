import type { Nodes, RootContent, Table } from 'mdast';
import { createMemo, ErrorBoundary, Index, type JSX, lazy, Suspense } from 'solid-js';
import { Dynamic } from 'solid-js/web';
import type { Material } from '#core/chat/chat.ts';
import { type Citation, withCitations } from '#core/chat/citations.ts';
import { linkLabel } from '#core/chat/links.ts';
import type { Hub } from '../connection/hub.ts';
import { createBlocks } from './blocks.ts';
import './markdown.css';

const Code = lazy(() => import('../library/code.tsx'));

interface MarkdownProps {
  hub: Hub;
  text: string;
  /** The numbers of the chunks that may be cited. */
  sent: number[];
  unit: Material['unit'];
  open(number: number): void;
}

const containers: Partial<Record<Nodes['type'], string>> = {
  blockquote: 'blockquote',
  delete: 'del',
  emphasis: 'em',
  strong: 'strong',
};

/** Renders Markdown from its syntax tree, so that no HTML is parsed and no remote content is loaded. */
export function Markdown(props: MarkdownProps): JSX.Element {
  return (
    <ErrorBoundary fallback={<p class="prose">{props.text}</p>}>
      <Blocks {...props} />
    </ErrorBoundary>
  );
}

function Blocks(props: MarkdownProps): JSX.Element {
  const blocks = createBlocks(() => props.text);
  const inside = (node: Nodes): JSX.Element => ('children' in node ? node.children.map(draw) : undefined);

  function draw(node: RootContent): JSX.Element {
    switch (node.type) {
      case 'text':
        return cited(node.value);
      case 'paragraph':
        return <p dir="auto">{inside(node)}</p>;
      case 'heading':
        return (
          <h3 dir="auto" classList={{ minor: node.depth > 2 }}>
            {inside(node)}
          </h3>
        );
      case 'list':
        return node.ordered ? <ol start={node.start ?? 1}>{inside(node)}</ol> : <ul>{inside(node)}</ul>;
      case 'listItem':
        return (
          <li classList={{ ticked: node.checked === true, unticked: node.checked === false }}>
            {inside(node)}
          </li>
        );
      case 'code':
        return (
          <pre class="code">
            <Suspense fallback={node.value}>
              <Code text={node.value} language={node.lang ?? ''} terms={[]} />
            </Suspense>
          </pre>
        );
      case 'inlineCode':
        return <code>{node.value}</code>;
      case 'table':
        return table(node);
      case 'link':
      case 'image':
        return link(node.url, textOf(node));
      case 'html':
        return /^<br ?\/?>$/i.test(node.value) ? <br /> : node.value;
      case 'break':
        return <br />;
      case 'thematicBreak':
        return <hr />;
      default:
        return <Dynamic component={containers[node.type] ?? 'span'}>{inside(node)}</Dynamic>;
    }
  }

  function cited(text: string): JSX.Element {
    return withCitations(text, props.sent, props.unit).map((part) =>
      typeof part === 'string' ? part : citation(part),
    );
  }

  function citation({ text, numbers: [number = 1] }: Citation): JSX.Element {
    return (
      <button
        type="button"
        class="badge citation"
        title={`Show ${props.unit} ${number}`}
        onClick={() => props.open(number)}
      >
        {text}
      </button>
    );
  }

  function link(url: string, text: string): JSX.Element {
    const label = linkLabel(url, text);
    // A model may write a citation as a dead link, such as [page 2](#page=2).
    if (!label) return cited(text);
    const open = (): unknown =>
      props.hub.call('chat.openLink', { url }).catch(props.hub.notifyFailure('Not opened'));
    return (
      <button type="button" class="link" title={url} onClick={open}>
        {label}
      </button>
    );
  }

  function table({ children: rows, align }: Table): JSX.Element {
    const cells = rows.map((row, index) => (
      <tr>
        {row.children.map((cell, column) => (
          <Dynamic
            component={index === 0 && cell.children.length > 0 ? 'th' : 'td'}
            class={align?.[column] ?? undefined}
          >
            {inside(cell)}
          </Dynamic>
        ))}
      </tr>
    ));
    return (
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll a wide table.
      <div class="wide-table" tabIndex={0}>
        <table class="grid">
          <tbody>{cells}</tbody>
        </table>
      </div>
    );
  }

  // Only the changing block is re-rendered, so that the selection and focus in the others survive.
  return (
    <Index each={blocks()}>
      {(block) => {
        const stable = createMemo(block, undefined, { equals: (a, b) => a.source === b.source });
        return <>{draw(stable().node)}</>;
      }}
    </Index>
  );
}

function textOf(node: Nodes): string {
  if (node.type === 'image') return node.alt ? `Picture: ${node.alt}` : 'Picture';
  if ('children' in node) return node.children.map(textOf).join('');
  return 'value' in node ? node.value : '';
}
