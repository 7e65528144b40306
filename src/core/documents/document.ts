/** A bounding box in the page's units, measured from the top left corner of the upright page. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Word {
  text: string;
  bbox: Box;
  confidence: number;
}

export interface Line {
  text: string;
  bbox: Box;
  words: Word[];
}

/** A stretch of a text, in UTF-16 units, that leads to an address. */
export interface Link {
  start: number;
  end: number;
  url: string;
}

/** Rows and columns count from 0. */
export interface Cell {
  row: number;
  col: number;
  rowSpan: number;
  colSpan: number;
  text: string;
  links?: Link[];
}

export interface Block {
  type: 'heading' | 'paragraph' | 'list' | 'code' | 'table';
  /** A paragraph is one line unless its breaks mean something, as in an address; a list has an item a line, with its marker; a table has tabs between its cells. */
  text: string;
  bbox: Box;
  /** From 0 to 1. */
  confidence: number;
  /** A heading's depth, from 1. */
  level?: number;
  cells?: Cell[];
  links?: Link[];
  /** The box around the text of each of a table's columns. Markup has none. */
  columns?: Box[];
  /** For a paragraph that is the content of a QR or bar code, the kind of code. */
  symbology?: string;
  /** A watermark or a stamp across other text. Only JSON has it. */
  isWatermark?: boolean;
  /** For a table that goes on from the page before, how many of its first rows repeat that table's header. */
  repeatedRows?: number;
  /** Markup has no geometry: it has lines only for the text in its pictures, with empty boxes. */
  lines: Line[];
}

export type Rotation = 0 | 90 | 180 | 270;

export interface Page {
  number: number;
  /** Points for a PDF and pixels for a picture, measured upright; 0 for markup. */
  width: number;
  height: number;
  /** The clockwise turn that makes the page, as stored, upright. */
  rotation: Rotation;
  method: 'text-layer' | 'ocr' | 'mixed' | 'markup';
  /** The script, such as `Cyrillic`, of unreadable text that no installed language reads. */
  foreignScript?: string;
  /** In reading order. */
  blocks: Block[];
  /** Regions that look like text and could not be read, when there are any. */
  unreadable?: Box[];
  /** The name of a spreadsheet's sheet. */
  name?: string;
  /** A mail's sender, recipients, date and subject, or a book's title and author. */
  headers?: Record<string, string>;

  /** The parts of the file that were not read, each with its reason. */
  unread?: string[];
}

/** What OCR was unsure of in a whole document, and what was not read. A field with nothing to report is absent. */
export interface Doubt {
  /** The mean over the words of the pages that needed OCR, from 0 to 1. */
  confidence?: number;
  uncertainWords?: number;
  unreadableRegions?: number;
  /** Some of the text seems to be in this language, which is not installed. */
  missingLanguage?: { code: string; name: string };
  /** The first hundred parts of the file that were not read. */
  unread?: string[];
}

export interface Document extends Doubt {
  schemaVersion: 1;
  file: string;
  /** The number of pages left unread because of the page limit. Absent when there are none. */
  skippedPages?: number;
  text: string;
  pages: Page[];
}
