export const code = 'def tide(hour):\n    if hour < 6:\n\n\treturn 1\n    return 2';

const lines = code.replace('<', '&lt;').split('\n');
const each = (line, separator = '') => lines.map((text, index) => line(text, index + 9)).join(separator);
const numbers = each((_, number) => number, '\n');

export const listingStyle =
  '.blob-code, .cm-line, .row { white-space: pre; font-family: monospace } .token-line { display: block }';

/** The ways in which sites show that code. */
export const listings = {
  'a row for each line': `<table class="highlight">${each((text, number) => `<tr>\n<td class="blob-num">${number}</td>\n<td class="blob-code">${text || '\n'}</td>\n</tr>`, '\n')}</table>`,
  'numbers drawn by a style': `<table>${each((text, number) => `<tr><td class="blob-num" data-line-number="${number}"></td><td class="blob-code">${text}</td></tr>`)}</table>`,
  'two cells': `<table><tr><td><pre>${numbers}</pre></td><td><pre>${lines.join('\n')}\n</pre></td></tr></table>`,
  'two cells, with each number marked': `<table><tr><td><pre>${each((_, number) => `<span class="lnt">${number}\n</span>`)}</pre></td><td><pre>${lines.join('\n')}\n</pre></td></tr></table>`,
  'two columns': `<div style="display:flex"><div>${each((_, number) => `<div>${number}</div>`)}</div><pre>${lines.join('\n')}</pre></div>`,
  'a marked number in each line': `<pre>${each((text, number) => `<span class="linenos">${number} </span>${text}`, '\n')}</pre>`,
  'an unmarked number in each line': `<pre>${each((text, number) => `<span>${number}</span>${text}`, '\n')}</pre>`,
  'a block for each line': `<pre><code>${each((text) => `<div>${text || '<br>'}</div>`)}</code></pre>`,
  'spans with line ends': `<pre><code>${each((text) => `<span class="line">${text}</span>`, '\n')}</code></pre>`,
  'spans without line ends': `<pre><code>${each((text) => `<span class="token-line">${text || '\n'}</span>`)}</code></pre>`,
  'a numbered list': `<pre><ol class="linenums">${each((text) => `<li>${text || '&nbsp;'}</li>`)}</ol></pre>`,
  'an editor': `<div class="cm-content">${each((text) => `<div class="cm-line">${text || '<br>'}</div>`, '\n')}</div>`,
  'rows of a number and a line': `<pre>${each((text, number) => `<div><div class="gutter">${number}</div><div class="row">${text || '\n'}</div></div>`)}</pre>`,
};
