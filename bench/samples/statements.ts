// Bank statements, invoices and reports with known cells. A cell is a text, or `{ text, cols, rows }` where it spans.
import { seededRandom } from '../prose.ts';

const payees =
  'TESCO STORES 2041|Harbour Fuel Ltd|AMAZON MKTPLACE|City Water Board|Salary Northwind plc|ATM 24 High Street|Transfer to savings|NETFLIX.COM|Dr A. Okafor|Council tax|Interest|Corner Bakery #12|J Smith rent|UBER *TRIP|Cheque 001180'.split(
    '|',
  );
const phrases =
  'Replacement of the mooring chain on the east pier|Annual inspection|Stainless shackles, 12 mm|Labour|Dredging survey of the inner basin and its approach channel, with a written report|Fenders|Delivery to the yard|Repainting of the north light, two coats|Hire of a crane for 3 days|Safety training for seasonal staff who joined after April'.split(
    '|',
  );
const places =
  'North|South|East Riding|West Coast|Highlands and Islands|Central|Lakes|Upper Valley|Border towns|Capital region|Moors|Estuary|Downs|Fens'.split(
    '|',
  );
const accounts =
  'Cash and cash equivalents|Trade receivables|Inventories|Prepaid expenses|Property, plant and equipment, net|Goodwill|Deferred tax|Accounts payable|Accrued liabilities|Long-term debt, less current portion|Leases|Retained earnings'.split(
    '|',
  );
const people = 'Ann Example|B. Okoro|Chen Wei|Dana de Vries|Finance|Harbour master'.split('|');
const prose =
  'The figures below were drawn up from the records that we hold on the date shown. Please check them with care, and tell us within thirty days of anything that seems to be wrong, so that it can be put right before the next period closes.';

const looks = ['grid', 'lines', 'booktabs', 'banded', 'banded-framed', 'plain', 'shaded-head', 'columns'];

export function statementOf(seed) {
  const random = seededRandom(Math.imul(seed, 2654435761) >>> 0);
  const between = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (choices) => choices[between(0, choices.length - 1)];
  const chance = (share) => random() < share;
  const some = (low, high, make) => Array.from({ length: between(low, high) }, (_, at) => make(at));
  const locale = pick(['en', 'en', 'en', 'de', 'fr']);
  const number = (value, digits = 0) =>
    value
      .toLocaleString(locale, { minimumFractionDigits: digits, maximumFractionDigits: digits })
      .replace(/\s/g, ' ');
  const amount = (digits = 2) => number(10 ** (0.5 + random() * (digits ? 3.2 : 6)), digits);
  const dateOf = pick([
    (day) => `${day} Mar`,
    (day) => `${String(day).padStart(2, '0')}/03/2025`,
    (day) => `2025-03-${String(day).padStart(2, '0')}`,
    (day) => `Mar ${day}`,
    (day) => `${day} Mar 2025`,
  ]);

  function bank() {
    const [isDatedOnce, isBalancedOnce, hasNotes] = [chance(0.35), chance(0.3), chance(0.5)];
    let [day, dated] = [1, 0];
    const rows = some(8, 75, () => {
      const date = isDatedOnce && dated === day ? '' : dateOf(day);
      dated = day;
      if (chance(0.35)) day = Math.min(31, day + 1);
      const note = pick([
        `Ref ${between(1e5, 1e8)}`,
        `CARD ${between(1000, 9999)} LONDON GB`,
        'Standing order',
      ]);
      const paid = chance(0.75) ? [amount(), ''] : ['', amount()];
      const balance = isBalancedOnce && dated === day ? '' : amount();
      return [date, pick(payees) + (hasNotes && chance(0.5) ? `\n${note}` : ''), ...paid, balance];
    });
    const names = pick([
      ['Date', 'Details', 'Paid out', 'Paid in', 'Balance'],
      ['Date', 'Transaction description', 'Withdrawals', 'Deposits', 'Balance'],
      ['DATE', 'PARTICULARS', 'DEBIT', 'CREDIT', 'RUNNING\nBALANCE'],
    ]);
    const opening = [dateOf(1), 'Balance brought forward', '', '', amount()];
    const totals = chance(0.5) ? [['', 'Totals', amount(), amount(), '']] : [];
    return {
      head: [names],
      rows: [opening, ...rows, ...totals],
      aligns: 'llrrr',
      widths: [16, 42, 14, 14, 14],
    };
  }
  const card = () => ({
    head: [['Trans.\ndate', 'Post\ndate', 'Reference', 'Description', 'Amount']],
    rows: some(5, 60, (at) => [
      dateOf(1 + (at >> 2)),
      dateOf(2 + (at >> 2)),
      String(between(1e7, 1e8)),
      pick(payees) + (chance(0.15) ? `\nEUR ${amount()} at 1.0834` : ''),
      pick([amount(), amount(), `-${amount()}`, `${amount()} CR`]),
    ]),
    aligns: 'llllr',
    widths: [16, 16, 15, 37, 16],
  });
  const invoice = () => ({
    head: [['No.', 'Description', 'Qty', 'Unit price', 'VAT', 'Total']],
    rows: [
      ...some(2, 12, (at) => [
        `${at + 1}`,
        pick(phrases),
        `${between(1, 40)}`,
        amount(),
        pick(['20%', '0%']),
        amount(),
      ]),
      ...['Subtotal', 'Total due'].map((label) => ['', label, '', '', '', amount()]),
    ],
    aligns: 'llrrrr',
    widths: [7, 46, 8, 15, 9, 15],
  });
  function balanceSheet() {
    const years = some(2, 3, (at) => `${2025 - at}`);
    const sign = pick(['', '$']);
    const values = () => years.map(() => pick([sign + amount(0), sign + amount(0), `(${amount(0)})`, '—']));
    const rows = ['Current assets', 'Fixed assets', 'Liabilities'].flatMap((part, at) => [
      [part, '', ...years.map(() => '')],
      ...accounts
        .slice(at * 4, at * 4 + between(2, 4))
        .map((name) => [name, chance(0.4) ? `${between(1, 20)}` : '', ...values()]),
      [`Total ${part.toLowerCase()}`, '', ...values()],
    ]);
    return {
      head: [['', 'Note', ...years]],
      rows,
      aligns: 'lcrrr',
      widths: [46, 9, ...years.map(() => 45 / years.length)],
    };
  }
  function survey() {
    const groups = ['Income', 'Spending', 'Staff in post'].slice(0, between(2, 3));
    const parts = pick([
      ['2024', '2025'],
      ['Planned', 'Actual'],
      ['Number', 'Share'],
    ]);
    const value = (part) =>
      chance(0.05) ? 'n/a' : part === 'Share' ? `${number(random() * 99, 1)}%` : amount(0);
    return {
      head: [
        [{ text: 'Region', rows: 2 }, ...groups.map((text) => ({ text, cols: 2 }))],
        groups.flatMap(() => parts),
      ],
      rows: places
        .slice(0, between(4, 14))
        .map((place) => [place, ...groups.flatMap(() => parts.map(value))]),
      aligns: `l${pick(['r', 'r', 'c']).repeat(6)}`,
      widths: [22, ...groups.flatMap(() => parts.map(() => 39 / groups.length))],
    };
  }
  const register = () => ({
    head: [['Item', 'Action', 'Owner', 'Due', 'Status']],
    rows: some(3, 30, (at) => [
      `A-${at + 101}`,
      pick(phrases),
      pick(people),
      chance(0.85) ? dateOf(between(1, 28)) : '',
      pick(['Open', 'Done', 'On hold']),
    ]),
    aligns: 'lllll',
    widths: [10, 40, 21, 17, 12],
  });

  const kind = pick([bank, bank, bank, card, invoice, balanceSheet, survey, register]);
  const table = kind();
  const cells = [];
  const taken = new Set();
  [...table.head, ...table.rows].forEach((places, row) => {
    let col = 0;
    for (const place of places) {
      while (taken.has(`${row} ${col}`)) col++;
      const { text, cols = 1, rows = 1 } = typeof place === 'string' ? { text: place } : place;
      cells.push({ row, col, rowSpan: rows, colSpan: cols, text, align: cols > 1 ? 'c' : table.aligns[col] });
      if (rows > 1) taken.add(`${row + 1} ${col}`);
      col += cols;
    }
  });
  return {
    kind: kind.name,
    title: pick(['Statement of account', 'Quarterly report', 'Harbour Trust']),
    before: pick([
      [],
      [prose],
      ['Mara Quill\n12 Pier Road\nWestport WP4 2AB'],
      ['Period: March 2025', prose],
    ]),
    after: pick([[], [prose], ['Questions? Call us on 0100 555 0199.']]),
    cells,
    headRows: table.head.length,
    widths: table.widths,
    look: pick(looks),
    size: pick([8, 9, 9, 10]),
    padding: pick([1, 2, 3, 5]),
    face: pick(['sans', 'sans', 'serif', 'mono']),
    isMiddled: chance(0.3),
    repeatsHead: chance(0.7),
  };
}
