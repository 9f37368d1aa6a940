-- Apart from the assets' definitions, which every node keeps in memory.
CREATE TABLE asset_contents (
  scope text COLLATE "C" NOT NULL,
  id text COLLATE "C" NOT NULL,
  content bytea NOT NULL,
  PRIMARY KEY (scope, id)
);

-- A scheduled event, or a cron schedule's next turn, is a job.
CREATE INDEX jobs_scheduled ON jobs (scope, (payload->>'schedule')) WHERE type IN ('scheduled-event', 'cron');
