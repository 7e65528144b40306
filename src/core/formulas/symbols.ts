// TeX's names for the characters of a formula.

const pairs = (list: string): Map<string, string> =>
  new Map(list.split(/\s+/).map((pair) => [pair.slice(0, 1), pair.slice(1)]));

const commands =
  pairs(`αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa
  λlambda μmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta
  ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∑sum ∏prod ∫int ∬iint ∭iiint ∮oint ⋃bigcup ⋂bigcap ∞infty
  ∂partial ∇nabla ±pm ∓mp ×times ÷div ⋅cdot ·cdot ∘circ ⊕oplus ⊗otimes ≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ≃simeq
  ≅cong ∝propto ≪ll ≫gg ∈in ∉notin ⊂subset ⊃supset ⊆subseteq ⊇supseteq ∪cup ∩cap ∖setminus ∅emptyset ∀forall
  ∃exists ¬neg ∧wedge ∨vee →to ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↦mapsto …ldots
  ⋯cdots ⋮vdots ⋱ddots ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ∣mid ∥parallel ‖Vert ⊥perp ℏhbar ℓell ′prime
  \\backslash ~sim`);

export const accentsAbove = pairs(
  '^hat ˆhat \u0302hat ~tilde ˜tilde \u0303tilde ¯overline ‾overline ―overline ˉbar \u0304bar \u0305overline ˙dot \u0307dot ¨ddot \u0308ddot →vec \u20d7vec ˇcheck ˘breve ⏞overbrace',
);
export const accentsBelow = pairs('_underline ‾underline ―underline \u0332underline ⏟underbrace');

const functions =
  /^(?:arc(?:sin|cos|tan)|(?:sin|cos|tan|cot)h?|sec|csc|exp|log|ln|lg|lim(?:inf|sup)?|min|max|inf|sup|det|dim|deg|gcd|ker|arg|Pr)$/;

/** MathML's `mathvariant`, TeX's command for it, and Unicode's letters in that style. */
const alphabets: [string, string, RegExp][] = [
  ['double-struck', 'mathbb', /[ℂℍℕℙℚℝℤ\u{1d538}-\u{1d56b}]/u],
  ['script', 'mathcal', /[ℬℰℱℋℐℒℳℛ\u{1d49c}-\u{1d4cf}]/u],
  ['fraktur', 'mathfrak', /[ℭℌℑℜℨ\u{1d504}-\u{1d537}]/u],
  ['bold', 'mathbf', /[\u{1d400}-\u{1d433}\u{1d7ce}-\u{1d7d7}]/u],
  ['bold-italic', 'boldsymbol', /[\u{1d468}-\u{1d49b}]/u],
];

/** A letter in italics, which is how a formula's letters are drawn anyway. */
const italic = /[ℎ\u{1d434}-\u{1d467}\u{1d6e2}-\u{1d71b}]/gu;
// Normalising would give these the other form of their letter.
const italicVariants: Record<string, string> = { 𝜖: 'ϵ', 𝜗: 'ϑ', 𝜙: 'ϕ' };

export function upright(text: string): string {
  return text.replace(italic, (letter) => italicVariants[letter] ?? letter.normalize('NFKC'));
}

/** The TeX of an identifier, a number or an operator. A command that ends in a letter has a space after it. */
export function texOfToken(text: string, variant?: string): string {
  if (functions.test(text)) return `\\${text} `;
  const tex = [...text].map(texOfCharacter).join('');
  const style = alphabets.find(([name]) => name === variant)?.[1];
  if (style) return `\\${style}{${tex}}`;
  return /^[a-z]{2,}$/i.test(text) || (variant === 'normal' && /^[a-z]$/i.test(text))
    ? `\\mathrm{${text}}`
    : tex;
}

export function texOfText(text: string): string {
  if (!/\S/.test(text)) return text ? '\\,' : '';
  const named: Record<string, string> = { '\\': 'backslash', '^': 'asciicircum', '~': 'asciitilde' };
  const escaped = text.replace(/[\\^~{}_%&#$]/g, (sign) =>
    named[sign] ? `\\text${named[sign]}{}` : `\\${sign}`,
  );
  return `\\text{${escaped}}`;
}

function texOfCharacter(character: string): string {
  const command = commands.get(character);
  if (command) return `\\${command} `;
  const style = alphabets.find(([, , letters]) => letters.test(character))?.[1];
  if (style) return `\\${style}{${character.normalize('NFKC')}}`;
  return { '−': '-', '∗': '*', '^': '\\hat{}' }[character] ?? character.replace(/[{}_%&#$]/, '\\$&');
}
