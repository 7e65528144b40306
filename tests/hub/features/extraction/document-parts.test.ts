// What Word, Excel, PowerPoint and other programs write and LibreOffice does not.
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import * as assert from 'uvu/assert';
import { formats } from '#core/documents/formats.ts';
import {
  documentFixture,
  makeOdf,
  makeXlsx,
  readPages,
  relationships,
  zipOf,
} from '../../../support/office-files.ts';
import { failureOf, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('the parts of documents');
const run = (text, properties = '') => `<w:r><w:rPr>${properties}</w:rPr><w:t>${text}</w:t></w:r>`;
const paragraph = (runs, properties = '') => `<w:p><w:pPr>${properties}</w:pPr>${runs}</w:p>`;
const field = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const instruction = (text) => `${field('begin')}<w:r><w:instrText>${text}</w:instrText></w:r>`;

async function read(bytes, name) {
  const pages = await readPages(bytes, name);
  const output = (format) => pages.map((page) => formats[format].render(page)).join('\n\n');
  return {
    pages,
    texts: output('txt').split('\n\n'),
    markdown: output('md'),
    unread: pages.flatMap(({ unread = [] }) => unread),
  };
}

function readDocx(body, targets = {}, parts = {}) {
  const main = {
    'word/document.xml': `<w:document><w:body>${body}</w:body></w:document>`,
    'word/_rels/document.xml.rels': relationships(targets),
  };
  return read(zipOf({ ...main, ...parts }), 'a.docx');
}

test('DOCX links of every form keep their address, and a script is no link', async () => {
  const { markdown, pages } = await readDocx(
    paragraph(
      `${run('here, Go!')}<w:hyperlink r:id="a">${run('he')}${run('re', '<w:strike/>')}</w:hyperlink>`,
    ) +
      paragraph(
        `${instruction('HYPERLINK "https://b.example/" \\l "top"')}${field('separate')}${run('field')}${field('end')}${run(' after')}`,
      ) +
      paragraph(
        `${instruction('IF ')}${instruction('REF x')}${field('separate')}${run('unseen')}${field('end')}${field('separate')}${run('result')}${field('end')}`,
      ) +
      `<w:tbl><w:tr><w:tc>${paragraph(`<w:fldSimple w:instr="HYPERLINK mailto:c@example.org">${run('write')}</w:fldSimple>`)}</w:tc></w:tr></w:tbl>` +
      paragraph(`<w:hyperlink r:id="b">${run('script')}</w:hyperlink>`),
    { a: ['hyperlink', 'https://a.example/x (1)'], b: ['hyperlink', 'javascript:alert(1)'] },
  );
  assert.equal(markdown.split('\n\n'), [
    'here, Go\\![he~~re~~](https://a.example/x%20\\(1\\))',
    '[field](https://b.example/#top) after',
    'result',
    '| [write](mailto:c@example.org) |\n| --- |',
    'script',
  ]);
  assert.equal(pages[0].blocks[1].links, [{ start: 0, end: 5, url: 'https://b.example/#top' }]);
});

test('text that is raised by hand is an exponent, and a paragraph that is raised throughout is not', async () => {
  const { texts } = await readDocx(
    paragraph(run('10') + run('6', '<w:position w:val="6"/>') + run(' m', '<w:position w:val="1"/>')) +
      paragraph(run('Small print', '<w:vertAlign w:val="superscript"/>')),
  );
  assert.equal(texts, ['10⁶ m', 'Small print']);
});

test('DOCX numbers skip what was deleted or hidden, and follow their styles', async () => {
  const item = (runs, more = '') => paragraph(runs, `<w:numPr><w:numId w:val="1"/></w:numPr>${more}`);
  const level = (at, format, text, more = '') =>
    `<w:lvl w:ilvl="${at}"><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/>${more}</w:lvl>`;
  const styled = paragraph(run('Sub'), '<w:pStyle w:val="S"/>');
  const row = (text, properties = '') =>
    `<w:tr><w:trPr>${properties}</w:trPr><w:tc>${paragraph(run(text))}</w:tc></w:tr>`;
  const { texts } = await readDocx(
    item(run('One')) +
      styled +
      item(`<w:del>${run('Gone')}</w:del>`, '<w:rPr><w:del/></w:rPr>') +
      item(run('Secret', '<w:vanish/>'), '<w:rPr><w:vanish/></w:rPr>') +
      item(run('Run '), '<w:rPr><w:del/></w:rPr>') +
      item(run('on')) +
      styled +
      `<w:tbl>${row('Kept')}${row('Deleted', '<w:del/>')}</w:tbl>`,
    {},
    {
      'word/styles.xml':
        '<w:styles><w:style w:styleId="S"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style></w:styles>',
      'word/numbering.xml': `<w:numbering><w:abstractNum w:abstractNumId="1"><w:numStyleLink w:val="L"/></w:abstractNum>
        <w:abstractNum w:abstractNumId="2"><w:styleLink w:val="L"/>${level(0, 'cardinalText', 'Article %1')}
        ${level(1, 'ordinal', '%2', '<w:pStyle w:val="S"/><w:lvlRestart w:val="0"/>')}</w:abstractNum>
        <w:num w:numId="1"><w:abstractNumId w:val="1"/></w:num></w:numbering>`,
    },
  );
  assert.equal(texts, ['Article One One\n  1st Sub\nArticle Two Run on\n  2nd Sub', 'Kept']);
});

test('a DOCX gives its text boxes once, the headers that it shows, and its embedded parts, or names them', async () => {
  const box = `<w:txbxContent>${paragraph(run('Boxed'))}</w:txbxContent>`;
  const object = (id, kind) =>
    paragraph(
      `<w:r><w:object><v:imagedata r:id="emf"/><o:OLEObject ProgID="${kind}" r:id="${id}"/></w:object></w:r>`,
    );
  const point = (id, text) =>
    `<dgm:pt modelId="${id}"><dgm:t><a:p><a:r><a:t>${text}</a:t></a:r></a:p></dgm:t></dgm:pt>`;
  const { texts, unread } = await readDocx(
    paragraph(
      `<w:r><mc:AlternateContent><mc:Choice><w:drawing>${box}</w:drawing></mc:Choice><mc:Fallback><w:pict>${box}</w:pict></mc:Fallback></mc:AlternateContent></w:r>`,
    ) +
      `<w:altChunk r:id="html"/>${object('sheet', 'Excel.Sheet.12')}${object('ole', 'Equation.3')}` +
      paragraph(
        '<w:r><w:drawing><dgm:relIds r:dm="art"/></w:drawing><w:drawing><a:blip r:embed="emf"/></w:drawing></w:r>',
      ) +
      '<w:sectPr><w:headerReference w:type="default" r:id="top"/><w:headerReference w:type="first" r:id="unused"/></w:sectPr>',
    {
      html: ['aFChunk', 'chunk.html'],
      sheet: ['package', 'a.xlsx'],
      ole: ['oleObject', 'a.bin'],
      emf: ['image', 'a.emf'],
      art: ['diagramData', 'art.xml'],
      top: ['header', 'top.xml'],
      unused: ['header', 'unused.xml'],
      macros: ['vbaProject', 'vba.bin'],
      other: ['hologram', 'other.xml'],
    },
    {
      'word/chunk.html': '<p>Pasted <b>page</b>',
      'word/a.xlsx': readFileSync(documentFixture('sample-xlsx.xlsx')),
      'word/a.bin': Buffer.from('d0cf11e0a1b11ae1', 'hex'),
      'word/a.emf': Buffer.from('0100000000000000', 'hex'),
      'word/art.xml': `<dgm:dataModel><dgm:ptLst>${point(1, 'Master')}${point(2, 'Mate')}</dgm:ptLst><dgm:cxnLst><dgm:cxn srcId="1" destId="2"/></dgm:cxnLst></dgm:dataModel>`,
      'word/top.xml': `<w:hdr>${paragraph('<w:r><w:pict><v:textpath string="DRAFT"/></w:pict></w:r>')}</w:hdr>`,
      'word/unused.xml': `<w:hdr>${paragraph(run('Stale'))}</w:hdr>`,
    },
  );
  assert.equal(texts, [
    'Boxed',
    'Pasted page',
    '[Object: Excel.Sheet.12]',
    'Item\tCost\nNails\t4',
    '[Object: Equation.3, not read]',
    '[Diagram] [Picture, not read]',
    '- Master\n  - Mate',
    '[page header] DRAFT',
  ]);
  assert.equal(unread, [
    'macros',
    'a part of the type hologram',
    'object "Equation.3" (unsupported format)',
    'picture "a.emf" (unsupported format)',
  ]);
});

test('an XLSX counts days from 1904 if it says so, names formulas without results, and closes its gaps', async () => {
  const { texts, unread } = await read(
    makeXlsx(
      `<row r="2"><c r="B2" s="1"><v>0</v></c><c t="s"><v>0</v></c><c r="XFD2" t="b"><v>1</v></c></row>
       <row r="1048576"><c r="B1048576"><f>SUM(A1:A2)</f><v/></c><c s="1" t="d"><v>2024-05-06T00:00:00</v></c></row>`,
      {
        properties: 'date1904="1"',
        styles:
          '<numFmts><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs>',
        strings: '<si><t>東京_x0021_</t><rPh><t>トウキョウ</t></rPh></si>',
      },
    ),
    'a.xlsx',
  );
  assert.equal(texts, ['1904-01-01\t東京!\t\tTRUE\n\t\t\t\n=SUM(A1:A2)\t2024-05-06\t\t']);
  assert.equal(unread, ['the results of some formulas (not in the file)']);
});

test("a PPTX follows its list of slides, and takes a placeholder's bullets from the master", async () => {
  const shape = (type, text, more = '') =>
    `<p:sp><p:nvSpPr><p:cNvPr ${more}/><p:nvPr>${type && `<p:ph type="${type}"/>`}</p:nvPr></p:nvSpPr><p:txBody><a:p><a:r><a:t>${text}</a:t></a:r></a:p></p:txBody></p:sp>`;
  const { markdown, unread } = await read(
    zipOf({
      'ppt/presentation.xml':
        '<p:presentation><p:sldIdLst><p:sldId id="a" r:id="b"/><p:sldId id="b" r:id="a"/></p:sldIdLst></p:presentation>',
      'ppt/_rels/presentation.xml.rels': relationships({ a: ['slide', '1.xml'], b: ['slide', '2.xml'] }),
      'ppt/1.xml': `<p:sld show="0">${shape('', 'Spare')}</p:sld>`,
      'ppt/2.xml': `<p:sld><p:grpSp>${shape('body', 'Point')}</p:grpSp>${shape('title', 'Plan')}${shape('sldNum', '1')}${shape('', 'Unseen', 'hidden="1"')}</p:sld>`,
      'ppt/_rels/2.xml.rels': relationships({ a: ['slideLayout', 'layout.xml'], b: ['video', 'a.mp4'] }),
      'ppt/layout.xml': `<p:sldLayout>${shape('body', 'Click to edit')}</p:sldLayout>`,
      'ppt/_rels/layout.xml.rels': relationships({ a: ['slideMaster', 'master.xml'] }),
      'ppt/master.xml': `<p:sldMaster>${shape('', 'Confidential')}<p:txStyles><p:bodyStyle><a:lvl1pPr><a:buChar/></a:lvl1pPr></p:bodyStyle></p:txStyles></p:sldMaster>`,
    }),
    'a.pptx',
  );
  assert.equal(
    [markdown, unread],
    ['# Plan\n\n- Point\n\nConfidential\n\n\\[Hidden slide\\]\n\nSpare', ['a video']],
  );
});

test('an RTF is read in the code page of each font, with its form fields, and says when it is cut short', async () => {
  const rtf = String.raw`{\rtf1\ansi\ansicpg1251{\fonttbl\f0 Arial;\f1\fcharset128 Mincho;\f2\fcharset2 Symbol;\f3\fcharset0 Times;}{\*\unknown no}
\'ec\'e8\'f0 {\f1\'93\'fa\'96\{} {\f2 m} {\f3 caf\'e9} \uc2\u8364\'88\'88 5{\deleted old}\par
{\field{\*\fldinst FORMCHECKBOX{\*\formfield{\fftype1\ffres1}}}{\fldrslt}} {\field{\*\fldinst FORMDROPDOWN{\*\formfield{\ffres25\ffdefres1{\*\ffl Small}{\*\ffl Large}}}}}\
{\object{\*\objclass Package}{\*\objdata 00}} The end`;
  const { texts, unread } = await read(rtf, 'a.doc');
  assert.equal(texts, ['мир 日本 μ café € 5', '☒ Large', '[Object: Package, not read] The end']);
  assert.equal(unread, ['the end of the file (cut short)', 'object "Package" (unsupported format)']);
});

test('an EPUB follows its spine, and names a chapter that it lacks', async () => {
  const book = {
    'META-INF/container.xml':
      '<container><rootfiles><rootfile full-path="b/book.opf"/></rootfiles></container>',
    'b/book.opf': `<package><metadata><dc:title>Tides</dc:title></metadata><manifest><item id="1" href="a.xhtml"/><item id="2" href="z%20z.xhtml"/><item id="3" href="gone.xhtml"/></manifest>
      <spine><itemref idref="2"/><itemref idref="3"/><itemref idref="1"/></spine></package>`,
    'b/a.xhtml': '<html><body><p>Last</p></body></html>',
    'b/z z.xhtml':
      '<html><head><title/><script src="a.js"/></head><body><h1>First&nbsp;one</h1></body></html>',
  };
  const { markdown, unread } = await read(zipOf(book), 'a.epub');
  assert.equal(
    [markdown.split(/\n+/), unread],
    [['Title: Tides', '# First one', 'Last'], ['chapter "gone.xhtml" (not in the file)']],
  );
  const locked = zipOf({
    ...book,
    'META-INF/encryption.xml': '<encryption><CipherReference URI="b/a.xhtml"/></encryption>',
  });
  assert.is((await failureOf(read(locked, 'a.epub'))).code, 'encrypted');
});

test('text and CSV are read as people save them', async () => {
  const cells = async (bytes, name = 'a.csv') => (await read(bytes, name)).texts.join('\n\n');
  const table = 'Café\t1,5\t2,5\nB "x"\t3,5\t4,5';
  for (const bytes of [
    'Café;1,5;2,5\r\nB "x";3,5;4,5\r\n',
    Buffer.from('Café,"1,5","2,5"\r"B ""x""", "3,5","4,5"\x1a', 'latin1'),
    Buffer.from(`\ufeff${table}`, 'utf16le'),
    '\ufeffsep=|\nCafé|1,5|2,5\nB "x"|3,5|4,5',
  ])
    assert.is(await cells(bytes), table);
  assert.is(await cells('Name, Age\nAnn, 7'), 'Name\tAge\nAnn\t7');
  assert.is(await cells('Name\nA; B\nC\nD'), 'Name\nA; B\nC\nD');
  const note = 'From: Ann\nTo: Bo\n\n  indented, 1\n  lines, 2';
  assert.is(await cells(Buffer.from(`\ufeff${note.replaceAll('\n', '\r\n')}`, 'utf16le'), 'a.txt'), note);
  assert.is(await cells('a,b,c\n1,2,3\n4,5,6\n', 'piped'), 'a\tb\tc\n1\t2\t3\n4\t5\t6');
  assert.is(
    await cells(Buffer.from('Subject: A\n\nAt the café by the pier', 'latin1'), 'a.eml'),
    'At the café by the pier',
  );
});

test('encrypted, damaged and foreign files are refused by cause', async () => {
  const stored = zipOf(unzipSync(readFileSync(documentFixture('sample-odt.odt'))), 0);
  const entities = '<!DOCTYPE a [<!ENTITY b "words">]><a><body>&b;</body></a>';
  for (const [bytes, name, code] of [
    [
      makeOdf('', {
        'META-INF/manifest.xml': '<manifest><file-entry><encryption-data/></file-entry></manifest>',
      }),
      'a.odt',
      'encrypted',
    ],
    ['Content-Type: multipart/encrypted; boundary=b\nMIME-Version: 1.0\n\n', 'a.eml', 'encrypted'],
    [Buffer.from(stored.toString('latin1').replace('4471', '4472'), 'latin1'), 'a.odt', 'damaged'],
    [zipOf({ 'content.xml': entities }), 'a.odt', 'damaged'],
    [readFileSync(documentFixture('sample-heic.heic')).subarray(0, 2000), 'a.heic', 'damaged'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'a.xls', 'unsupported'],
    ['Not found', 'a.xlsx', 'unsupported'],
  ])
    assert.is((await failureOf(read(bytes, name))).code, code, name);
});

test.run();
