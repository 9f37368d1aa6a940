-- Slow jobs have workers of their own.
ALTER TABLE jobs ADD slow boolean NOT NULL DEFAULT false;

-- What became of the file's text.
ALTER TABLE files ADD reading jsonb;

-- Format 1 has only the history to tell where a user set or dropped text. A fact names its file, which may have been
-- renamed since: then none of the texts that the document had by then is ever replaced.
WITH marks AS MATERIALIZED (
  SELECT scope, component, action, created_at, details -> 'updatedFields' -> 0 ->> 'value' AS name
  FROM facts WHERE action IN ('INDEX', 'DROP_INDEX') AND component IS NOT NULL
), marked AS (
  SELECT files.scope, files.id, bool_or(text.file_id IS NOT NULL) AS has_text,
    bool_or(action = 'DROP_INDEX') AS dropped,
    bool_or(action = 'INDEX' AND (
      holder.body -> 'files' @> jsonb_build_array(jsonb_build_object('id', files.id, 'name', marks.name))
      OR files.body ->> 'name' = marks.name
      OR text.file_id IS NOT NULL
        AND NOT holder.body -> 'files' @> jsonb_build_array(jsonb_build_object('name', marks.name)))) AS was_set
  FROM marks
  JOIN format_1_components AS holder ON (holder.scope, holder.key) = (marks.scope, marks.component)
  JOIN files ON (files.scope, files.document) = (marks.scope, marks.component)
  LEFT JOIN format_1_text AS text ON (text.scope, text.component, text.file_id) = (files.scope, files.document, files.id)
  -- A fact says nothing of a later file. The hour allows for the clocks of two machines.
  WHERE (files.body ->> 'creationDate')::timestamptz < marks.created_at + interval '1 hour'
  GROUP BY files.scope, files.id
)
UPDATE files SET reading = jsonb_build_object('status', CASE WHEN dropped AND NOT has_text THEN 'NOT_INDEXED' ELSE 'SET' END)
FROM marked WHERE (files.scope, files.id) = (marked.scope, marked.id) AND (was_set OR dropped AND NOT has_text);

-- The files that format 1 could not read are tried again. The queue's upkeep gives these jobs their tickets.
INSERT INTO jobs (scope, id, type, slow, summary, payload, cause, run_at)
SELECT scope, gen_random_uuid(), 'reindex', true, '{"handler": "reindex"}',
  jsonb_build_object('unreadOnly', true, 'after', '', 'done', 0, 'files', count(*)),
  '{"user": "system", "requestId": "upgrade", "chain": [], "runId": null}', now()
FROM files
WHERE document IS NOT NULL AND reading IS NULL AND NOT EXISTS (
  SELECT FROM format_1_text AS text WHERE (text.scope, text.component, text.file_id) = (files.scope, files.document, files.id))
GROUP BY scope;
