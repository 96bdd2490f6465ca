// AUTOINCREMENT keeps the id of a purged row from coming back as another. Large columns come last, so lists skip them.
export const library = `
  CREATE TABLE profiles (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    name_key TEXT NOT NULL,
    revision INTEGER NOT NULL DEFAULT 1,
    deleted_at TEXT,
    wddm TEXT NOT NULL,
    segment_count INTEGER NOT NULL,
    document TEXT NOT NULL -- a profile file, as JSON
  ) STRICT;
  CREATE UNIQUE INDEX profiles_by_name ON profiles (name_key) WHERE deleted_at IS NULL;

  CREATE TABLE drafts (
    profile_id INTEGER PRIMARY KEY REFERENCES profiles ON DELETE CASCADE,
    revision INTEGER NOT NULL, -- of the profile that it was made from
    document TEXT NOT NULL -- a profile file, as JSON
  ) STRICT;

  CREATE TABLE bench_steps (
    profile_id INTEGER PRIMARY KEY REFERENCES profiles ON DELETE CASCADE,
    document TEXT NOT NULL -- a scenario file with no profile, as JSON
  ) STRICT;

  CREATE TABLE scenarios (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    name_key TEXT NOT NULL,
    revision INTEGER NOT NULL DEFAULT 1,
    deleted_at TEXT,
    profile_id INTEGER REFERENCES profiles ON DELETE SET NULL,
    text TEXT NOT NULL -- a scenario file as typed, valid or not
  ) STRICT;
  CREATE UNIQUE INDEX scenarios_by_name ON scenarios (name_key) WHERE deleted_at IS NULL;
  CREATE INDEX scenarios_by_profile ON scenarios (profile_id);

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    profile_name TEXT NOT NULL,
    search_key TEXT NOT NULL,
    deleted_at TEXT,
    scenario_id INTEGER REFERENCES scenarios ON DELETE SET NULL,
    at TEXT NOT NULL,
    passed INTEGER NOT NULL,
    failure_count INTEGER NOT NULL,
    scenario BLOB NOT NULL, -- a scenario file with its profile in place, as gzipped JSON
    report BLOB NOT NULL -- a report of this one run, as gzipped JSON
  ) STRICT;
  CREATE INDEX runs_kept ON runs (id, search_key) WHERE deleted_at IS NULL; -- so that a search reads no report
  CREATE INDEX runs_deleted ON runs (deleted_at) WHERE deleted_at IS NOT NULL;
  CREATE INDEX runs_by_scenario ON runs (scenario_id);

  CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
`;
