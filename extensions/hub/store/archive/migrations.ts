/** The archive's format version is the number of steps applied. Released steps never change. */
export const migrations: readonly string[] = [
  `CREATE TABLE entries (
     seq INTEGER PRIMARY KEY,
     id TEXT NOT NULL UNIQUE,
     kind TEXT NOT NULL,
     type TEXT NOT NULL,
     at INTEGER NOT NULL,
     expiresFrom INTEGER,
     identity TEXT NOT NULL,
     app TEXT NOT NULL,
     site TEXT NOT NULL,
     labels TEXT NOT NULL,
     space TEXT,
     pictureType TEXT,
     fileType TEXT,
     salt TEXT,
     title TEXT NOT NULL,
     source TEXT NOT NULL,
     files TEXT NOT NULL
   ) STRICT;
   CREATE INDEX entriesByTime ON entries (at);
   CREATE INDEX entriesByIdentity ON entries (identity);
      CREATE INDEX pinnedEntries ON entries (seq) WHERE kind = 'history' AND expiresFrom IS NULL;
   CREATE INDEX entriesByExpiry ON entries (expiresFrom) WHERE expiresFrom IS NOT NULL;

   CREATE TABLE contents (
     seq INTEGER PRIMARY KEY,
     folded TEXT NOT NULL,
     text TEXT NOT NULL,
     recognisedText TEXT,
     html TEXT
   ) STRICT;
   CREATE VIRTUAL TABLE grams USING fts5 (tokens, content = '', detail = none, columnsize = 0, tokenize = ascii);

   CREATE TABLE records (
     position INTEGER PRIMARY KEY,
     action TEXT NOT NULL,
     entryId TEXT NOT NULL,
     at INTEGER NOT NULL,
     digest TEXT NOT NULL,
     hash TEXT NOT NULL
   ) STRICT;
   CREATE TRIGGER recordsNeverChange BEFORE UPDATE ON records BEGIN SELECT raise(ABORT, 'append-only'); END;
   CREATE TRIGGER recordsNeverGo BEFORE DELETE ON records BEGIN SELECT raise(ABORT, 'append-only'); END;

   CREATE TABLE unread (seq INTEGER PRIMARY KEY, attempts INTEGER NOT NULL) STRICT;

   CREATE TABLE flags (name TEXT PRIMARY KEY) STRICT;`,

  `CREATE TABLE notes (name TEXT PRIMARY KEY, value ANY NOT NULL) STRICT;
   CREATE TABLE changes (number INTEGER PRIMARY KEY, seq INTEGER NOT NULL) STRICT;
   CREATE TABLE forgottenFiles (number INTEGER PRIMARY KEY, mark TEXT NOT NULL) STRICT;

   CREATE TABLE periods (block INTEGER PRIMARY KEY, earliest INTEGER NOT NULL, latest INTEGER NOT NULL) STRICT;
   INSERT INTO periods SELECT seq >> 10, min(at), max(at) FROM entries GROUP BY 1;

   INSERT INTO grams (grams) VALUES ('delete-all');
   INSERT INTO notes SELECT 'indexedFrom', seq + 1 FROM entries ORDER BY seq DESC LIMIT 1;
   INSERT INTO flags SELECT 'spaces-known' FROM records LIMIT 1;`,

  `CREATE TABLE receipts (
     number INTEGER PRIMARY KEY,
     ledger TEXT NOT NULL,
     entryId TEXT NOT NULL,
     position INTEGER NOT NULL,
     digest TEXT NOT NULL,
     UNIQUE (ledger, position, entryId)
   ) STRICT;`,

  `ALTER TABLE entries ADD COLUMN tags TEXT NOT NULL DEFAULT '[]';
   ALTER TABLE entries ADD COLUMN name TEXT;
   ALTER TABLE entries ADD COLUMN uses INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE entries ADD COLUMN usedAt INTEGER;
   CREATE INDEX usedEntries ON entries (usedAt) WHERE usedAt IS NOT NULL;
   CREATE TABLE words (word TEXT PRIMARY KEY, entries INTEGER NOT NULL) STRICT, WITHOUT ROWID;

   INSERT INTO grams (grams) VALUES ('delete-all');
   REPLACE INTO notes SELECT 'indexedFrom', seq + 1 FROM entries ORDER BY seq DESC LIMIT 1;`,

  `ALTER TABLE entries ADD COLUMN longBytes INTEGER;
   CREATE INDEX longEntries ON entries (seq) WHERE longBytes IS NOT NULL;`,

  `ALTER TABLE entries ADD COLUMN disk TEXT;
   CREATE TABLE diskFiles (
     entryId TEXT NOT NULL,
     part INTEGER NOT NULL,
     path TEXT NOT NULL,
     bytes INTEGER,
     sha256 TEXT,
     state TEXT NOT NULL DEFAULT 'present',
     stamp TEXT NOT NULL DEFAULT '',
     fileId TEXT NOT NULL DEFAULT '',
     PRIMARY KEY (entryId, part)
   ) STRICT;
   CREATE INDEX diskFilesByPath ON diskFiles (path);
   CREATE INDEX diskFilesByHash ON diskFiles (sha256, state);
   CREATE INDEX absentFiles ON diskFiles (fileId) WHERE state != 'present';
   INSERT OR IGNORE INTO diskFiles (entryId, part, path, bytes, sha256)
     SELECT entries.id, key, value ->> 'path', CAST(value ->> 'bytes' AS INTEGER), value ->> 'sha256'
     FROM entries, json_each(iif(json_valid(files), files, '[]')) WHERE kind = 'saved';
   CREATE INDEX forgottenMarks ON forgottenFiles (mark);
   CREATE INDEX erasures ON records (entryId) WHERE action = 'erase';

   CREATE TABLE recordFiles (root TEXT NOT NULL, name TEXT NOT NULL, stamp TEXT NOT NULL, PRIMARY KEY (root, name)) STRICT;
   CREATE TABLE recordLines (
     number INTEGER PRIMARY KEY,
     root TEXT NOT NULL,
     file TEXT NOT NULL,
     digest TEXT NOT NULL,
     kind TEXT NOT NULL,
     id TEXT NOT NULL,
     body TEXT,
     path TEXT,
     sha256 TEXT
   ) STRICT;
   CREATE INDEX recordLinesByFile ON recordLines (root, file);
   CREATE INDEX recordLinesById ON recordLines (id);
   CREATE INDEX forgetLines ON recordLines (id) WHERE kind = 'forget';
   CREATE INDEX waitingByPath ON recordLines (path) WHERE path IS NOT NULL;
   CREATE INDEX waitingByHash ON recordLines (sha256) WHERE path IS NOT NULL;
   CREATE TABLE unpublished (number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, marks TEXT) STRICT;

   DELETE FROM flags WHERE name = 'spaces-known';
   DELETE FROM notes WHERE name = 'knownSpaces';
   INSERT INTO flags SELECT 'announce-records' FROM diskFiles LIMIT 1;`,
];
