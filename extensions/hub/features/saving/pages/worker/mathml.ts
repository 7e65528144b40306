import temml from 'temml';
import { delimitedTex } from '#core/pages/formulas.ts';
import { attribute, type Element, element, findTags, text } from '#core/pages/tree.ts';
import { parse } from './markup.ts';

/** Returns a function that draws a page's formulas in order, since one may define macros for the next. */
export function createFormulaDrawer(): (formula: Element) => Element {
  const macros = { '\\mbox': '\\text', '\\hbox': '\\text' };

  function draw(tex: string, displayMode: boolean): Element | undefined {
    // MathJax knows these, and Temml does not.
    const source = tex
      .replaceAll('{eqnarray', '{align')
      .replace(/\\DeclareMathOperator\*?(\{\\\w+\})(\{[^{}]*\})/g, '\\newcommand$1{\\operatorname$2}');
    try {
      const markup = temml.renderToString(source, { displayMode, throwOnError: true, macros: { ...macros } });
      if (/\\(?:newcommand|g?def)\b/.test(source))
        Object.assign(macros, temml.definePreamble(source, { macros }));
      return findTags(parse(markup), 'math')[0];
    } catch {
      return undefined;
    }
  }

  return (formula) => {
    const { alttext, display, dataDrawn } = formula.properties;
    const drawn =
      draw(attribute(formula, 'alttext'), Boolean(display)) ??
      (dataDrawn && draw(String(dataDrawn), Boolean(display)));
    return drawn
      ? element('math', drawn.children, { display, alttext })
      : element('code', [text(delimitedTex(formula))]);
  };
}
