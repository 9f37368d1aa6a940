-- Beside their definitions, which every node keeps in memory and the API returns.
CREATE TABLE asset_contents (
  scope text COLLATE "C" NOT NULL,
  id text COLLATE "C" NOT NULL,
  content bytea NOT NULL,
  PRIMARY KEY (scope, id)
);

CREATE TABLE environment_secrets (
  scope text COLLATE "C" NOT NULL,
  id text COLLATE "C" NOT NULL,
  sealed text NOT NULL,
  PRIMARY KEY (scope, id)
);

-- A scheduled event, or a cron schedule's next turn, is a job.
CREATE INDEX jobs_scheduled ON jobs (scope, (payload->>'schedule')) WHERE type IN ('scheduled-event', 'cron');
