const goods = [
  'WHOLE MILK 2L',
  'RYE BREAD',
  'FREE RANGE EGGS',
  'OLIVE OIL 500ML',
  'AA BATTERIES',
  'GREEN TEA',
  'BANANAS LOOSE',
  'DISH SOAP',
  'CHEDDAR 350G',
  'A4 PAPER',
  'TOMATO PASTE',
];
const fields = [
  'Applicant name',
  'Date of birth',
  'Street address',
  'Postal code',
  'Telephone',
  'Employer',
  'Policy number',
  'Amount claimed',
  'Date of incident',
  'Reference',
];
const answers = [
  'Northfield Trading Co.',
  '14 Orchard Lane',
  'See attached letter',
  'Not applicable',
  'Second floor, rear',
];
const points = [
  'Revenue grew 18% in the second quarter',
  'Three new warehouses open by March',
  'Support replies now take under 4 hours',
  'Churn fell from 6.2% to 4.9%',
  'Hiring stays frozen until the audit ends',
  'Mobile orders passed desktop in June',
];

function receipt({ pick, random }) {
  const price = () => (random() * 30).toFixed(2);
  const row = (...cells) =>
    `<tr><td>${cells[0]}</td><td>${cells[1]}</td><td align=right>${cells[2]}</td></tr>`;
  const items = Array.from({ length: 8 }, () => row(pick(goods), 1 + Math.floor(random() * 4), price())).join(
    '',
  );
  const font = pick(['"Liberation Mono"', '"DejaVu Sans Mono"', 'Inconsolata', '"Liberation Sans"']);
  return `<div style='width:330px;padding:24px;background:#f3f0e8;color:${pick(['#222', '#555', '#777'])};font:15px/1.3 ${font}'>
    <center><b style="font-size:22px">CORNER MARKET</b><br>48 STATION ROAD<br>TEL: 01632 ${Math.floor(960000 + random() * 999)}</center>
    <p style="border-bottom:1px dashed">DATE: 1${Math.floor(random() * 9)}/03/2026 TILL 4</p>
    <table style="width:100%;font:inherit;color:inherit">${items}${row('<b>TOTAL</b>', '', `<b>${price()}</b>`)}${row('CASH', '', price())}</table>
    <center style="border-top:1px dashed;margin-top:8px">THANK YOU, PLEASE CALL AGAIN</center></div>`;
}

function form({ pick, random }) {
  const answer = () =>
    random() < 0.5
      ? pick(answers)
      : `${Math.floor(100 + random() * 899)}-${Math.floor(1000 + random() * 8999)}`;
  const border = pick(['border:1px solid', 'border-bottom:1px solid']);
  const rows = fields.map(
    (field) =>
      `<tr><td style="${border};padding:7px 4px 1px">${field}:</td><td style='${border};padding:7px 4px 1px;font-family:"Liberation Mono"'>${answer()}</td></tr>`,
  );
  return `<div style='width:640px;padding:50px;background:#fff;font:14px "${pick(['Liberation Sans', 'Liberation Serif'])}"'>
    <h2 align=center>CLAIM FOR LOSS OR DAMAGE</h2><p>Complete every part in block letters, and return this form within 30 days.</p>
    <table style="width:100%;border-collapse:collapse;font:inherit">${rows.join('')}</table>
    <p style="font-size:11px">A false statement may void the policy. Keep a copy for your own records.</p></div>`;
}

function slide({ pick, random }) {
  const [background, colour, band] = pick([
    ['linear-gradient(120deg,#10284a,#2f6fa8)', '#fff', '#f2b632'],
    ['linear-gradient(#fff,#d9e2ec)', '#222', '#b0413e'],
    ['#fafafa', '#345', '#245c4a'],
  ]);
  const list = points.filter(() => random() < 0.7).map((point) => `<p>${point}</p>`);
  return `<div style='width:880px;height:480px;padding:30px 40px;background:${background};color:${colour};font:24px "${pick(['Lato', 'Carlito', 'Open Sans'])}"'>
    <div style="font-size:42px;font-weight:700;padding:6px 20px;background:${band};color:${band === '#f2b632' ? '#222' : '#fff'}">Where we stand today</div>
    <div style="float:right;width:200px;height:200px;margin:40px 0;border-radius:50%;background:conic-gradient(#e76f51 40%,#2a9d8f 0 75%,#e9c46a 0)"></div>
    ${list.join('')}<small style="font-size:14px">Internal draft, page ${1 + Math.floor(random() * 30)}</small></div>`;
}

/** Receipts, forms and slides, each with the wear of a photograph, a fax or a video call. */
export function* papers(prose) {
  const { random, pick } = prose;
  for (let index = 0; index < 24; index++) {
    const make = [receipt, form, slide][index % 3];
    const wear = {
      angle: make === slide ? 0 : (random() - 0.5) * 5,
      blur: 0.4 + random() * 0.6,
      grain: make === slide ? 3 : 4 + random() * 14,
      shadow: make === receipt ? random() * 0.45 : random() * 0.1,
      quality: pick([35, 55, 75]),
    };
    yield {
      name: `${make.name}-${index}`,
      scale: pick(make === slide ? [1] : [1.1, 1.5, 2]),
      html: make(prose),
      wear,
    };
  }
}
