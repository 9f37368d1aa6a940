CREATE EXTENSION IF NOT EXISTS pg_trgm;

-- One row for each distinct value of a tag, rewritten with every write of its component.
CREATE TABLE tag_values (
  component bigint NOT NULL,
  -- This and the columns down to `binned` copy the component's, so that counts and facets read one index.
  created_at bigint NOT NULL,
  scope text COLLATE "C" NOT NULL,
  category text COLLATE "C" NOT NULL,
  class_id text COLLATE "C" NOT NULL,
  acl text COLLATE "C" NOT NULL,
  binned boolean NOT NULL,
  tag text COLLATE "C" NOT NULL,
  -- The value's place among the tag's sorted values. Ascending sorts read place 0, descending ones the highest.
  place smallint NOT NULL,
  highest boolean NOT NULL,
  -- The value in NFC. A long one is cut and ends in its hash, and `long_value` holds it whole.
  exact text COLLATE "C" NOT NULL,
  long_value text COLLATE "C",
  -- Text: without case and accents, whole and as a prefix that fits in an index.
  folded text COLLATE "C",
  sort_text text COLLATE "C",
  -- Numbers, and dates as epoch milliseconds.
  number numeric
);
CREATE INDEX tag_values_of_component ON tag_values (scope, component);
CREATE INDEX tag_values_by_text ON tag_values (scope, category, tag, sort_text, created_at, component)
  INCLUDE (place, highest, class_id, acl, exact) WHERE sort_text IS NOT NULL AND NOT binned;
CREATE INDEX tag_values_by_number ON tag_values (scope, category, tag, number, created_at, component)
  INCLUDE (place, highest, class_id, acl) WHERE number IS NOT NULL AND NOT binned;
-- Every search reads the whole pending list of a GIN index, so the lists are kept short.
CREATE INDEX tag_values_by_trigram ON tag_values USING gin (folded gin_trgm_ops)
  WITH (gin_pending_list_limit = 256) WHERE folded IS NOT NULL AND NOT binned;

-- A value implies its tag. Taken as independent, they make every criterion look far rarer than it is.
CREATE STATISTICS tag_values_text (mcv, dependencies) ON tag, sort_text, exact FROM tag_values;

-- One row for each file with text. Arrays, because a tsvector drops positions and is limited to 1 MB.
CREATE TABLE document_text (
  scope text COLLATE "C" NOT NULL,
  component bigint NOT NULL,
  file_id text COLLATE "C" NOT NULL,
  -- The distinct folded words.
  terms text[] COLLATE "C" NOT NULL,
  -- All the words in order, each between two spaces, for phrases.
  words text COLLATE "C" NOT NULL,
  PRIMARY KEY (scope, component, file_id)
);
CREATE INDEX document_text_by_term ON document_text USING gin (terms) WITH (gin_pending_list_limit = 1024);

CREATE INDEX components_by_creation ON components (scope, category, created_at, key)
  INCLUDE (class_id, acl, status) WHERE status <> 'DELETED';
CREATE INDEX components_by_class ON components (scope, category, class_id, created_at, key)
  INCLUDE (acl) WHERE status <> 'DELETED';
CREATE INDEX components_by_update ON components (scope, category, updated_at) WHERE status <> 'DELETED';
-- 160 is SEARCH_LIMITS.sortedLength.
CREATE INDEX components_by_name ON components (scope, category, left(name_folded, 160));
CREATE INDEX components_by_name_trigram ON components USING gin (name_folded gin_trgm_ops)
  WITH (gin_pending_list_limit = 256);
CREATE INDEX components_by_owner ON components (scope, category, owner) WHERE status <> 'DELETED';
CREATE INDEX components_by_assignee ON components (scope, category, assignee, created_at, key)
  INCLUDE (class_id, acl) WHERE assignee IS NOT NULL AND status <> 'DELETED';
CREATE INDEX components_in_bin ON components (scope, category, created_at, key) WHERE status = 'DELETED';

-- Counts skip the table only on pages that a vacuum has seen, and by default it waits for 20% of new rows.
ALTER TABLE components SET (autovacuum_vacuum_insert_scale_factor = 0.02, autovacuum_vacuum_scale_factor = 0.05);
ALTER TABLE tag_values SET (autovacuum_vacuum_insert_scale_factor = 0.02, autovacuum_vacuum_scale_factor = 0.05);
