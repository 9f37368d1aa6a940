-- What READ handlers last showed a user in place of a component's name and tags, as digests.
CREATE TABLE masks (
  scope text COLLATE "C" NOT NULL,
  component bigint NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  fields jsonb NOT NULL,
  PRIMARY KEY (scope, component, user_id)
);
