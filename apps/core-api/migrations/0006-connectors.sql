-- A connector's token or session. Written outside operations, so that a rollback cannot lose a rotated token.
CREATE TABLE connector_credentials (
  scope text COLLATE "C" NOT NULL,
  connector text COLLATE "C" NOT NULL,
  -- A digest of the settings that it was obtained with. Other settings never see it.
  fingerprint text COLLATE "C" NOT NULL,
  version integer NOT NULL DEFAULT 0,
  sealed text,
  -- The one call that is renewing it. The lease runs out if its node dies.
  lease_holder uuid,
  lease_until timestamptz,
  PRIMARY KEY (scope, connector, fingerprint)
);

-- People who are away at a provider's consent page.
CREATE TABLE connector_authorizations (
  scope text COLLATE "C" NOT NULL,
  state_digest bytea NOT NULL,
  sealed text NOT NULL,
  expires_at timestamptz NOT NULL,
  PRIMARY KEY (scope, state_digest)
);

-- The delivery ids of accepted webhooks.
CREATE TABLE connector_deliveries (
  scope text COLLATE "C" NOT NULL,
  -- Of the connector, the method and the id.
  digest bytea NOT NULL,
  received_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (scope, digest)
);
CREATE INDEX connector_deliveries_by_age ON connector_deliveries (received_at);

-- last_successful_run_date, for the steps whose scripts use it.
CREATE TABLE connector_last_runs (
  scope text COLLATE "C" NOT NULL,
  connector text COLLATE "C" NOT NULL,
  method text COLLATE "C" NOT NULL,
  -- Empty for calls from scripts and from the API.
  step text COLLATE "C" NOT NULL,
  last_run text NOT NULL,
  PRIMARY KEY (scope, connector, method, step)
);
