// Scores tables as the ICDAR 2013 competition did: each cell with text is paired with its nearest neighbours.

function relationsOf(tables) {
  return tables.flatMap((cells) => {
    const filled = cells
      .map((cell) => ({
        ...cell,
        text: cell.text
          .normalize('NFKC')
          .replace(/[^\p{L}\p{N}]/gu, '')
          .toLowerCase(),
      }))
      .filter(({ text }) => text);
    return [
      ['row', 'col'],
      ['col', 'row'],
    ].flatMap(([line, along]) => {
      const places = filled.flatMap((cell) =>
        Array.from({ length: cell[`${line}Span`] }, (_, step) => ({ cell, at: cell[line] + step })),
      );
      const pairs = new Map();
      for (const own of Map.groupBy(places, ({ at }) => at).values()) {
        const ordered = own.map(({ cell }) => cell).sort((a, b) => a[along] - b[along]);
        for (const [at, next] of ordered.slice(1).entries()) {
          const cell = ordered[at];
          pairs.set([cell.row, cell.col, next.row, next.col].join(), [line, cell.text, next.text].join());
        }
      }
      return [...pairs.values()];
    });
  });
}

/** A document's tables, each in one piece however many pages it takes. */
function tablesOf({ pages = [] }) {
  const tables = [];
  for (const { cells, repeatedRows } of pages.flatMap(({ blocks }) => blocks)) {
    if (cells && repeatedRows === undefined) tables.push([...cells]);
    else if (cells) {
      const shift = Math.max(...tables.at(-1).map(({ row, rowSpan }) => row + rowSpan)) - repeatedRows;
      const added = cells.filter(({ row }) => row >= repeatedRows);
      tables.at(-1).push(...added.map((cell) => ({ ...cell, row: cell.row + shift })));
    }
  }
  return tables;
}

export function scoreCells(document, cells) {
  const [found, truth] = [relationsOf(tablesOf(document)), relationsOf([cells])];
  const unmatched = Map.groupBy(truth, (relation) => relation);
  const hits = found.filter((relation) => unmatched.get(relation)?.pop()).length;
  return { precision: hits / Math.max(1, found.length), recall: hits / truth.length };
}
