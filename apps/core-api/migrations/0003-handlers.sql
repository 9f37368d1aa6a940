-- Work that follows a commit. graphile-worker decides when and where a job runs; this row is the job itself.
-- It is locked while the job runs and deleted in the transaction of the job's effects, so they apply once.
CREATE TABLE jobs (
  scope text COLLATE "C" NOT NULL,
  id uuid NOT NULL,
  type text COLLATE "C" NOT NULL,
  -- What the job is listed as: its handler, its object and so on.
  summary jsonb NOT NULL,
  payload jsonb NOT NULL,
  -- The user, the request and the chain of handlers that led to it.
  cause jsonb NOT NULL,
  component bigint,
  attempts integer NOT NULL DEFAULT 0,
  error jsonb,
  dead boolean NOT NULL DEFAULT false,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  run_at timestamptz NOT NULL,
  PRIMARY KEY (scope, id)
);
CREATE INDEX jobs_of_component ON jobs (scope, component) WHERE component IS NOT NULL;

CREATE TABLE handler_runs (
  scope text COLLATE "C" NOT NULL,
  -- A ULID, so that ids sort by start time.
  id text COLLATE "C" NOT NULL,
  handler text COLLATE "C" NOT NULL,
  component text COLLATE "C",
  request_id text COLLATE "C" NOT NULL,
  outcome text COLLATE "C" NOT NULL,
  body jsonb NOT NULL,
  PRIMARY KEY (scope, id)
);
CREATE INDEX handler_runs_of_handler ON handler_runs (scope, handler, id);
CREATE INDEX handler_runs_of_component ON handler_runs (scope, component);
CREATE INDEX handler_runs_of_request ON handler_runs (scope, request_id);
CREATE INDEX handler_runs_not_ok ON handler_runs (scope, outcome, id) WHERE outcome <> 'OK';

-- The runs summed by the minute, so that counts and charts never scan them.
CREATE TABLE handler_activity (
  scope text COLLATE "C" NOT NULL,
  minute timestamptz NOT NULL,
  handler text COLLATE "C" NOT NULL,
  runs integer NOT NULL,
  vetoed integer NOT NULL,
  failed integer NOT NULL,
  total_ms double precision NOT NULL,
  max_ms double precision NOT NULL,
  PRIMARY KEY (scope, minute, handler)
);

-- The most jobs that were due at once in each minute. No row means none.
CREATE TABLE queue_depths (
  scope text COLLATE "C" NOT NULL,
  minute timestamptz NOT NULL,
  depth integer NOT NULL,
  PRIMARY KEY (scope, minute)
);
