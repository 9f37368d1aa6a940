-- What transactions have changed in the last seconds, for those still open to check their reads against.
-- Unlogged: a crash that empties it also ends every transaction that needs it.
CREATE UNLOGGED TABLE recent_changes (
  scope text COLLATE "C" NOT NULL,
  xid bigint NOT NULL DEFAULT pg_current_xact_id()::text::bigint,
  -- The hashes of all the topics in `changes`.
  topics integer[] NOT NULL,
  changes text NOT NULL
);
CREATE INDEX recent_changes_by_transaction ON recent_changes (xid);

-- Waits for advisory locks, in the order given. A negative key asks for a shared lock.
CREATE FUNCTION take_locks(keys bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  key bigint;
BEGIN
  FOREACH key IN ARRAY keys LOOP
    IF key < 0 THEN PERFORM pg_advisory_xact_lock_shared(-key); ELSE PERFORM pg_advisory_xact_lock(key); END IF;
  END LOOP;
END $$;

-- Fails, naming the key, if another transaction has or awaits one of these turns.
CREATE FUNCTION record_changes(in_scope text, turns bigint[], in_topics integer[], in_changes text)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  turn bigint;
BEGIN
  FOREACH turn IN ARRAY turns LOOP
    IF NOT pg_try_advisory_xact_lock_shared(turn) THEN
      RAISE USING ERRCODE = 'SP001', DETAIL = turn, MESSAGE = 'another operation has the turn; this one starts again';
    END IF;
  END LOOP;
  INSERT INTO recent_changes (scope, topics, changes) VALUES (in_scope, in_topics, in_changes);
END $$;

-- Takes the locks, and only then reads what the transactions that a snapshot did not see have committed.
-- The table is often empty when it is analyzed, which must not make this scan it.
CREATE FUNCTION changes_since(
  in_scope text, locks bigint[], first_unseen bigint, running bigint[], in_topics integer[], most integer
) RETURNS SETOF text LANGUAGE plpgsql SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
  PERFORM take_locks(locks);
  RETURN QUERY SELECT changes FROM recent_changes
    WHERE (xid >= first_unseen OR xid = ANY(running)) AND scope = in_scope
      -- A dump from another server may bring ids that this one has not reached.
      AND xid < (SELECT pg_snapshot_xmax(pg_current_snapshot())::text::bigint)
      -- IS TRUE makes Postgres hash the list once, where && would compare each topic with each.
      AND EXISTS (SELECT FROM unnest(topics) AS topic WHERE (topic IN (SELECT unnest(in_topics))) IS TRUE)
    LIMIT most;
END $$;
