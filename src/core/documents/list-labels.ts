const numerals = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const [maxRoman, maxLettered] = [3999, 780];

/** A list item's number in the style of HTML's `type`: `a`, `A`, `i` or `I`, and otherwise in digits. */
export function listLabel(number: number, style: unknown): string {
  const isRoman = style === 'i' || style === 'I';
  if (
    !(isRoman || style === 'a' || style === 'A') ||
    number < 1 ||
    number > (isRoman ? maxRoman : maxLettered)
  )
    return String(number);
  const label = isRoman ? roman(number) : lettered(number);
  return style === 'A' || style === 'I' ? label.toUpperCase() : label;
}

function roman(number: number): string {
  const [numeral, value] = numerals.find(([, each]) => each <= number) ?? [];
  return value ? numeral + roman(number - value) : '';
}

function lettered(number: number): string {
  return number < 1
    ? ''
    : lettered(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26));
}
