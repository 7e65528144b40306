// A font that the machine lacks falls back to its default one. The figures were taken with all of them, from Debian.
export const sansFonts = [
  'Liberation Sans',
  'DejaVu Sans',
  'Inter',
  'Roboto',
  'Open Sans',
  'Lato',
  'Noto Sans',
  'Carlito',
  'Cantarell',
];
export const serifFonts = ['Liberation Serif', 'DejaVu Serif', 'Noto Serif', 'Caladea', 'P052', 'C059'];
export const monospacedFonts = ['Liberation Mono', 'DejaVu Sans Mono', 'Inconsolata', 'Hack'];
export const chineseFonts = ['Noto Sans CJK SC', 'Noto Serif CJK SC', 'WenQuanYi Micro Hei', 'AR PL UKai CN'];
