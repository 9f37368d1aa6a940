--
-- PostgreSQL database dump
--


-- Dumped from database version 17.10
-- Dumped by pg_dump version 17.10

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: graphile_worker; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA graphile_worker;


--
-- Name: pg_trgm; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;


--
-- Name: job_spec; Type: TYPE; Schema: graphile_worker; Owner: -
--

CREATE TYPE graphile_worker.job_spec AS (
	identifier text,
	payload json,
	queue_name text,
	run_at timestamp with time zone,
	max_attempts smallint,
	job_key text,
	priority smallint,
	flags text[]
);


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: _private_jobs; Type: TABLE; Schema: graphile_worker; Owner: -
--

CREATE TABLE graphile_worker._private_jobs (
    id bigint NOT NULL,
    job_queue_id integer,
    task_id integer NOT NULL,
    payload json DEFAULT '{}'::json NOT NULL,
    priority smallint DEFAULT 0 NOT NULL,
    run_at timestamp with time zone DEFAULT now() NOT NULL,
    attempts smallint DEFAULT 0 NOT NULL,
    max_attempts smallint DEFAULT 25 NOT NULL,
    last_error text,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    key text,
    locked_at timestamp with time zone,
    locked_by text,
    revision integer DEFAULT 0 NOT NULL,
    flags jsonb,
    is_available boolean GENERATED ALWAYS AS (((locked_at IS NULL) AND (attempts < max_attempts))) STORED NOT NULL,
    CONSTRAINT jobs_key_check CHECK (((length(key) > 0) AND (length(key) <= 512))),
    CONSTRAINT jobs_max_attempts_check CHECK ((max_attempts >= 1))
);


--
-- Name: add_job(text, json, text, timestamp with time zone, integer, text, integer, text[], text); Type: FUNCTION; Schema: graphile_worker; Owner: -
--

CREATE FUNCTION graphile_worker.add_job(identifier text, payload json DEFAULT NULL::json, queue_name text DEFAULT NULL::text, run_at timestamp with time zone DEFAULT NULL::timestamp with time zone, max_attempts integer DEFAULT NULL::integer, job_key text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, flags text[] DEFAULT NULL::text[], job_key_mode text DEFAULT 'replace'::text) RETURNS graphile_worker._private_jobs
    LANGUAGE plpgsql
    AS $$
declare
  v_job "graphile_worker"._private_jobs;
begin
  if (job_key is null or job_key_mode is null or job_key_mode in ('replace', 'preserve_run_at')) then
    select * into v_job
    from "graphile_worker".add_jobs(
      ARRAY[(
        identifier,
        payload,
        queue_name,
        run_at,
        max_attempts::smallint,
        job_key,
        priority::smallint,
        flags
      )::"graphile_worker".job_spec],
      (job_key_mode = 'preserve_run_at')
    )
    limit 1;
    return v_job;
  elsif job_key_mode = 'unsafe_dedupe' then
    -- Ensure all the tasks exist
    insert into "graphile_worker"._private_tasks as tasks (identifier)
    values (add_job.identifier)
    on conflict do nothing;
    -- Ensure all the queues exist
    if add_job.queue_name is not null then
      insert into "graphile_worker"._private_job_queues as job_queues (queue_name)
      values (add_job.queue_name)
      on conflict do nothing;
    end if;
    -- Insert job, but if one already exists then do nothing, even if the
    -- existing job has already started (and thus represents an out-of-date
    -- world state). This is dangerous because it means that whatever state
    -- change triggered this add_job may not be acted upon (since it happened
    -- after the existing job started executing, but no further job is being
    -- scheduled), but it is useful in very rare circumstances for
    -- de-duplication. If in doubt, DO NOT USE THIS.
    insert into "graphile_worker"._private_jobs as jobs (
      job_queue_id,
      task_id,
      payload,
      run_at,
      max_attempts,
      key,
      priority,
      flags
    )
      select
        job_queues.id,
        tasks.id,
        coalesce(add_job.payload, '{}'::json),
        coalesce(add_job.run_at, now()),
        coalesce(add_job.max_attempts::smallint, 25::smallint),
        add_job.job_key,
        coalesce(add_job.priority::smallint, 0::smallint),
        (
          select jsonb_object_agg(flag, true)
          from unnest(add_job.flags) as item(flag)
        )
      from "graphile_worker"._private_tasks as tasks
      left join "graphile_worker"._private_job_queues as job_queues
      on job_queues.queue_name = add_job.queue_name
      where tasks.identifier = add_job.identifier
    on conflict (key)
      -- Bump the updated_at so that there's something to return
      do update set
        revision = jobs.revision + 1,
        updated_at = now()
      returning *
      into v_job;
    if v_job.revision = 0 then
      perform pg_notify('jobs:insert', '{"r":' || random()::text || ',"count":1}');
    end if;
    return v_job;
  else
    raise exception 'Invalid job_key_mode value, expected ''replace'', ''preserve_run_at'' or ''unsafe_dedupe''.' using errcode = 'GWBKM';
  end if;
end;
$$;


--
-- Name: add_jobs(graphile_worker.job_spec[], boolean); Type: FUNCTION; Schema: graphile_worker; Owner: -
--

CREATE FUNCTION graphile_worker.add_jobs(specs graphile_worker.job_spec[], job_key_preserve_run_at boolean DEFAULT false) RETURNS SETOF graphile_worker._private_jobs
    LANGUAGE plpgsql
    AS $$
begin
  -- Ensure all the tasks exist
  insert into "graphile_worker"._private_tasks as tasks (identifier)
  select distinct spec.identifier
  from unnest(specs) spec
  on conflict do nothing;
  -- Ensure all the queues exist
  insert into "graphile_worker"._private_job_queues as job_queues (queue_name)
  select distinct spec.queue_name
  from unnest(specs) spec
  where spec.queue_name is not null
  on conflict do nothing;
  -- Ensure any locked jobs have their key cleared - in the case of locked
  -- existing job create a new job instead as it must have already started
  -- executing (i.e. it's world state is out of date, and the fact add_job
  -- has been called again implies there's new information that needs to be
  -- acted upon).
  update "graphile_worker"._private_jobs as jobs
  set
    key = null,
    attempts = jobs.max_attempts,
    updated_at = now()
  from unnest(specs) spec
  where spec.job_key is not null
  and jobs.key = spec.job_key
  and is_available is not true;

  -- WARNING: this count is not 100% accurate; 'on conflict' clause will cause it to be an overestimate
  perform pg_notify('jobs:insert', '{"r":' || random()::text || ',"count":' || array_length(specs, 1)::text || '}');

  -- TODO: is there a risk that a conflict could occur depending on the
  -- isolation level?
  return query insert into "graphile_worker"._private_jobs as jobs (
    job_queue_id,
    task_id,
    payload,
    run_at,
    max_attempts,
    key,
    priority,
    flags
  )
    select
      job_queues.id,
      tasks.id,
      coalesce(spec.payload, '{}'::json),
      coalesce(spec.run_at, now()),
      coalesce(spec.max_attempts, 25),
      spec.job_key,
      coalesce(spec.priority, 0),
      (
        select jsonb_object_agg(flag, true)
        from unnest(spec.flags) as item(flag)
      )
    from unnest(specs) spec
    inner join "graphile_worker"._private_tasks as tasks
    on tasks.identifier = spec.identifier
    left join "graphile_worker"._private_job_queues as job_queues
    on job_queues.queue_name = spec.queue_name
  on conflict (key) do update set
    job_queue_id = excluded.job_queue_id,
    task_id = excluded.task_id,
    payload =
      case
      when json_typeof(jobs.payload) = 'array' and json_typeof(excluded.payload) = 'array' then
        (jobs.payload::jsonb || excluded.payload::jsonb)::json
      else
        excluded.payload
      end,
    max_attempts = excluded.max_attempts,
    run_at = (case
      when job_key_preserve_run_at is true and jobs.attempts = 0 then jobs.run_at
      else excluded.run_at
    end),
    priority = excluded.priority,
    revision = jobs.revision + 1,
    flags = excluded.flags,
    -- always reset error/retry state
    attempts = 0,
    last_error = null,
    updated_at = now()
  where jobs.locked_at is null
  returning *;
end;
$$;


--
-- Name: complete_jobs(bigint[]); Type: FUNCTION; Schema: graphile_worker; Owner: -
--

CREATE FUNCTION graphile_worker.complete_jobs(job_ids bigint[]) RETURNS SETOF graphile_worker._private_jobs
    LANGUAGE sql
    AS $$
  delete from "graphile_worker"._private_jobs as jobs
    where id = any(job_ids)
    and (
      locked_at is null
    or
      locked_at < now() - interval '4 hours'
    )
    returning *;
$$;


--
-- Name: force_unlock_workers(text[]); Type: FUNCTION; Schema: graphile_worker; Owner: -
--

CREATE FUNCTION graphile_worker.force_unlock_workers(worker_ids text[]) RETURNS void
    LANGUAGE sql
    AS $$
update "graphile_worker"._private_jobs as jobs
set locked_at = null, locked_by = null
where locked_by = any(worker_ids);
update "graphile_worker"._private_job_queues as job_queues
set locked_at = null, locked_by = null
where locked_by = any(worker_ids);
$$;


--
-- Name: permanently_fail_jobs(bigint[], text); Type: FUNCTION; Schema: graphile_worker; Owner: -
--

CREATE FUNCTION graphile_worker.permanently_fail_jobs(job_ids bigint[], error_message text DEFAULT NULL::text) RETURNS SETOF graphile_worker._private_jobs
    LANGUAGE sql
    AS $$
  update "graphile_worker"._private_jobs as jobs
    set
      last_error = coalesce(error_message, 'Manually marked as failed'),
      attempts = max_attempts,
      updated_at = now()
    where id = any(job_ids)
    and (
      locked_at is null
    or
      locked_at < NOW() - interval '4 hours'
    )
    returning *;
$$;


--
-- Name: remove_job(text); Type: FUNCTION; Schema: graphile_worker; Owner: -
--

CREATE FUNCTION graphile_worker.remove_job(job_key text) RETURNS graphile_worker._private_jobs
    LANGUAGE plpgsql STRICT
    AS $$
declare
  v_job "graphile_worker"._private_jobs;
begin
  -- Delete job if not locked
  delete from "graphile_worker"._private_jobs as jobs
    where key = job_key
    and (
      locked_at is null
    or
      locked_at < NOW() - interval '4 hours'
    )
  returning * into v_job;
  if not (v_job is null) then
    perform pg_notify('jobs:insert', '{"r":' || random()::text || ',"count":-1}');
    return v_job;
  end if;
  -- Otherwise prevent job from retrying, and clear the key
  update "graphile_worker"._private_jobs as jobs
  set
    key = null,
    attempts = jobs.max_attempts,
    updated_at = now()
  where key = job_key
  returning * into v_job;
  return v_job;
end;
$$;


--
-- Name: reschedule_jobs(bigint[], timestamp with time zone, integer, integer, integer); Type: FUNCTION; Schema: graphile_worker; Owner: -
--

CREATE FUNCTION graphile_worker.reschedule_jobs(job_ids bigint[], run_at timestamp with time zone DEFAULT NULL::timestamp with time zone, priority integer DEFAULT NULL::integer, attempts integer DEFAULT NULL::integer, max_attempts integer DEFAULT NULL::integer) RETURNS SETOF graphile_worker._private_jobs
    LANGUAGE sql
    AS $$
  update "graphile_worker"._private_jobs as jobs
    set
      run_at = coalesce(reschedule_jobs.run_at, jobs.run_at),
      priority = coalesce(reschedule_jobs.priority::smallint, jobs.priority),
      attempts = coalesce(reschedule_jobs.attempts::smallint, jobs.attempts),
      max_attempts = coalesce(reschedule_jobs.max_attempts::smallint, jobs.max_attempts),
      updated_at = now()
    where id = any(job_ids)
    and (
      locked_at is null
    or
      locked_at < NOW() - interval '4 hours'
    )
    returning *;
$$;


--
-- Name: enter_scope(text, bigint, bigint); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.enter_scope(scope text, lock_key bigint, assumed bigint) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
  actual bigint;
BEGIN
  IF assumed IS NULL THEN
    PERFORM pg_advisory_xact_lock_shared(lock_key);
  ELSIF NOT pg_try_advisory_xact_lock_shared(lock_key) THEN
    RAISE serialization_failure USING MESSAGE = 'the definitions are changing; the operation starts again';
  END IF;
  SELECT revision INTO actual FROM scopes WHERE id = scope;
  IF assumed IS NOT NULL AND actual IS DISTINCT FROM assumed THEN
    RAISE serialization_failure USING MESSAGE = 'the definitions have changed; the operation starts again';
  END IF;
  RETURN actual;
END $$;


--
-- Name: _private_job_queues; Type: TABLE; Schema: graphile_worker; Owner: -
--

CREATE TABLE graphile_worker._private_job_queues (
    id integer NOT NULL,
    queue_name text NOT NULL,
    locked_at timestamp with time zone,
    locked_by text,
    is_available boolean GENERATED ALWAYS AS ((locked_at IS NULL)) STORED NOT NULL,
    CONSTRAINT job_queues_queue_name_check CHECK ((length(queue_name) <= 128))
);


--
-- Name: _private_known_crontabs; Type: TABLE; Schema: graphile_worker; Owner: -
--

CREATE TABLE graphile_worker._private_known_crontabs (
    identifier text NOT NULL,
    known_since timestamp with time zone NOT NULL,
    last_execution timestamp with time zone
);


--
-- Name: _private_tasks; Type: TABLE; Schema: graphile_worker; Owner: -
--

CREATE TABLE graphile_worker._private_tasks (
    id integer NOT NULL,
    identifier text NOT NULL,
    CONSTRAINT tasks_identifier_check CHECK ((length(identifier) <= 128))
);


--
-- Name: job_queues_id_seq; Type: SEQUENCE; Schema: graphile_worker; Owner: -
--

ALTER TABLE graphile_worker._private_job_queues ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME graphile_worker.job_queues_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: jobs; Type: VIEW; Schema: graphile_worker; Owner: -
--

CREATE VIEW graphile_worker.jobs AS
 SELECT jobs.id,
    job_queues.queue_name,
    tasks.identifier AS task_identifier,
    jobs.priority,
    jobs.run_at,
    jobs.attempts,
    jobs.max_attempts,
    jobs.last_error,
    jobs.created_at,
    jobs.updated_at,
    jobs.key,
    jobs.locked_at,
    jobs.locked_by,
    jobs.revision,
    jobs.flags
   FROM ((graphile_worker._private_jobs jobs
     JOIN graphile_worker._private_tasks tasks ON ((tasks.id = jobs.task_id)))
     LEFT JOIN graphile_worker._private_job_queues job_queues ON ((job_queues.id = jobs.job_queue_id)));


--
-- Name: jobs_id_seq1; Type: SEQUENCE; Schema: graphile_worker; Owner: -
--

ALTER TABLE graphile_worker._private_jobs ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME graphile_worker.jobs_id_seq1
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: migrations; Type: TABLE; Schema: graphile_worker; Owner: -
--

CREATE TABLE graphile_worker.migrations (
    id integer NOT NULL,
    ts timestamp with time zone DEFAULT now() NOT NULL,
    breaking boolean DEFAULT false NOT NULL
);


--
-- Name: tasks_id_seq; Type: SEQUENCE; Schema: graphile_worker; Owner: -
--

ALTER TABLE graphile_worker._private_tasks ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME graphile_worker.tasks_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: asset_contents; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.asset_contents (
    scope text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    content bytea NOT NULL
);


--
-- Name: builds; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.builds (
    scope text NOT NULL COLLATE pg_catalog."C",
    id bigint NOT NULL,
    project text NOT NULL COLLATE pg_catalog."C",
    status text DEFAULT 'QUEUED'::text NOT NULL,
    request jsonb NOT NULL,
    commit text,
    message text,
    log text DEFAULT ''::text NOT NULL,
    files jsonb,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    finished_at timestamp with time zone,
    published_at timestamp with time zone
);


--
-- Name: builds_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.builds ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.builds_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: components; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.components (
    scope text NOT NULL COLLATE pg_catalog."C",
    key bigint NOT NULL,
    category text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    name_folded text NOT NULL COLLATE pg_catalog."C",
    class_id text NOT NULL COLLATE pg_catalog."C",
    acl text NOT NULL COLLATE pg_catalog."C",
    owner text NOT NULL COLLATE pg_catalog."C",
    status text NOT NULL COLLATE pg_catalog."C",
    workflow text COLLATE pg_catalog."C",
    assignee text COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    body jsonb NOT NULL
)
WITH (autovacuum_vacuum_insert_scale_factor='0.02', autovacuum_vacuum_scale_factor='0.05');


--
-- Name: components_key_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.components ALTER COLUMN key ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.components_key_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: connector_authorizations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.connector_authorizations (
    scope text NOT NULL COLLATE pg_catalog."C",
    state_digest bytea NOT NULL,
    sealed text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


--
-- Name: connector_credentials; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.connector_credentials (
    scope text NOT NULL COLLATE pg_catalog."C",
    connector text NOT NULL COLLATE pg_catalog."C",
    fingerprint text NOT NULL COLLATE pg_catalog."C",
    version integer DEFAULT 0 NOT NULL,
    sealed text,
    lease_holder uuid,
    lease_until timestamp with time zone
);


--
-- Name: connector_deliveries; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.connector_deliveries (
    scope text NOT NULL COLLATE pg_catalog."C",
    digest bytea NOT NULL,
    received_at timestamp with time zone DEFAULT now() NOT NULL
);


--
-- Name: connector_last_runs; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.connector_last_runs (
    scope text NOT NULL COLLATE pg_catalog."C",
    connector text NOT NULL COLLATE pg_catalog."C",
    method text NOT NULL COLLATE pg_catalog."C",
    step text NOT NULL COLLATE pg_catalog."C",
    last_run text NOT NULL
);


--
-- Name: credentials; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.credentials (
    scope text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    password_hash text,
    failures integer DEFAULT 0 NOT NULL,
    failed_at timestamp with time zone
);


--
-- Name: definitions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.definitions (
    scope text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    body jsonb NOT NULL
);


--
-- Name: document_text; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.document_text (
    scope text NOT NULL COLLATE pg_catalog."C",
    component bigint NOT NULL,
    file_id text NOT NULL COLLATE pg_catalog."C",
    terms text[] NOT NULL COLLATE pg_catalog."C",
    words text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: document_versions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.document_versions (
    scope text NOT NULL COLLATE pg_catalog."C",
    document bigint NOT NULL,
    "position" bigint NOT NULL,
    body jsonb NOT NULL
);


--
-- Name: document_versions_position_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.document_versions ALTER COLUMN "position" ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.document_versions_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: facts; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.facts (
    scope text NOT NULL COLLATE pg_catalog."C",
    id bigint NOT NULL,
    object_type text NOT NULL COLLATE pg_catalog."C",
    object_id text NOT NULL COLLATE pg_catalog."C",
    component bigint,
    action text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    handler text COLLATE pg_catalog."C",
    request_id text NOT NULL COLLATE pg_catalog."C",
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    details jsonb NOT NULL
);


--
-- Name: facts_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.facts ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.facts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: favorites; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.favorites (
    scope text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    component bigint NOT NULL,
    "position" bigint NOT NULL
);


--
-- Name: favorites_position_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.favorites ALTER COLUMN "position" ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.favorites_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: files; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.files (
    scope text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    body jsonb,
    uploader text COLLATE pg_catalog."C",
    document bigint,
    expires_at timestamp with time zone,
    CONSTRAINT live_files_never_expire CHECK (((document IS NULL) <> (expires_at IS NULL)))
);


--
-- Name: folder_children; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.folder_children (
    scope text NOT NULL COLLATE pg_catalog."C",
    folder bigint NOT NULL,
    child bigint NOT NULL,
    "position" bigint NOT NULL
);


--
-- Name: folder_children_position_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.folder_children ALTER COLUMN "position" ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.folder_children_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: handler_activity; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.handler_activity (
    scope text NOT NULL COLLATE pg_catalog."C",
    minute timestamp with time zone NOT NULL,
    handler text NOT NULL COLLATE pg_catalog."C",
    runs integer NOT NULL,
    vetoed integer NOT NULL,
    failed integer NOT NULL,
    total_ms double precision NOT NULL,
    max_ms double precision NOT NULL
);


--
-- Name: handler_runs; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.handler_runs (
    scope text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    handler text NOT NULL COLLATE pg_catalog."C",
    component text COLLATE pg_catalog."C",
    request_id text NOT NULL COLLATE pg_catalog."C",
    outcome text NOT NULL COLLATE pg_catalog."C",
    body jsonb NOT NULL
);


--
-- Name: jobs; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.jobs (
    scope text NOT NULL COLLATE pg_catalog."C",
    id uuid NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    summary jsonb NOT NULL,
    payload jsonb NOT NULL,
    cause jsonb NOT NULL,
    component bigint,
    attempts integer DEFAULT 0 NOT NULL,
    error jsonb,
    dead boolean DEFAULT false NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    run_at timestamp with time zone NOT NULL
);


--
-- Name: migrations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.migrations (
    name text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);


--
-- Name: projects; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.projects (
    scope text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    body jsonb NOT NULL,
    secret text,
    credentials text
);


--
-- Name: queue_depths; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.queue_depths (
    scope text NOT NULL COLLATE pg_catalog."C",
    minute timestamp with time zone NOT NULL,
    depth integer NOT NULL
);


--
-- Name: reservations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.reservations (
    scope text NOT NULL COLLATE pg_catalog."C",
    component bigint NOT NULL,
    user_id text NOT NULL COLLATE pg_catalog."C",
    reserved_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


--
-- Name: revisions; Type: SEQUENCE; Schema: public; Owner: -
--

CREATE SEQUENCE public.revisions
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: scopes; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.scopes (
    id text NOT NULL COLLATE pg_catalog."C",
    revision bigint DEFAULT nextval('public.revisions'::regclass) NOT NULL
);


--
-- Name: server_state; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.server_state (
    name text NOT NULL,
    value text NOT NULL
);


--
-- Name: tag_values; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.tag_values (
    component bigint NOT NULL,
    created_at bigint NOT NULL,
    scope text NOT NULL COLLATE pg_catalog."C",
    category text NOT NULL COLLATE pg_catalog."C",
    class_id text NOT NULL COLLATE pg_catalog."C",
    acl text NOT NULL COLLATE pg_catalog."C",
    binned boolean NOT NULL,
    tag text NOT NULL COLLATE pg_catalog."C",
    place smallint NOT NULL,
    highest boolean NOT NULL,
    exact text NOT NULL COLLATE pg_catalog."C",
    long_value text COLLATE pg_catalog."C",
    folded text COLLATE pg_catalog."C",
    sort_text text COLLATE pg_catalog."C",
    number numeric
)
WITH (autovacuum_vacuum_insert_scale_factor='0.02', autovacuum_vacuum_scale_factor='0.05');


--
-- Data for Name: _private_job_queues; Type: TABLE DATA; Schema: graphile_worker; Owner: -
--



--
-- Data for Name: _private_jobs; Type: TABLE DATA; Schema: graphile_worker; Owner: -
--

INSERT INTO graphile_worker._private_jobs (id, job_queue_id, task_id, payload, priority, run_at, attempts, max_attempts, last_error, created_at, updated_at, key, locked_at, locked_by, revision, flags) OVERRIDING SYSTEM VALUE VALUES (12, NULL, 1, '{"scope" : "office", "id" : "0445bdba-f8c8-4f8d-9409-b83a77a80dde"}', 0, '2026-12-24 05:54:36.849378+00', 0, 25, NULL, '2026-12-24 05:54:36.849378+00', '2026-12-24 05:54:36.849378+00', '0445bdba-f8c8-4f8d-9409-b83a77a80dde', NULL, NULL, 0, NULL);
INSERT INTO graphile_worker._private_jobs (id, job_queue_id, task_id, payload, priority, run_at, attempts, max_attempts, last_error, created_at, updated_at, key, locked_at, locked_by, revision, flags) OVERRIDING SYSTEM VALUE VALUES (13, NULL, 1, '{"scope" : "office", "id" : "7b6d1ce0-f6e4-486c-94a2-65809272e9bf"}', 0, '2026-12-24 05:54:36.849378+00', 0, 25, NULL, '2026-12-24 05:54:36.849378+00', '2026-12-24 05:54:36.849378+00', '7b6d1ce0-f6e4-486c-94a2-65809272e9bf', NULL, NULL, 0, NULL);
INSERT INTO graphile_worker._private_jobs (id, job_queue_id, task_id, payload, priority, run_at, attempts, max_attempts, last_error, created_at, updated_at, key, locked_at, locked_by, revision, flags) OVERRIDING SYSTEM VALUE VALUES (14, NULL, 1, '{"scope" : "office", "id" : "e4df00a1-d599-49ef-9c6d-e4147207c3bb"}', 0, '2026-12-24 05:54:37.233337+00', 0, 25, NULL, '2026-12-24 05:54:37.233337+00', '2026-12-24 05:54:37.233337+00', 'e4df00a1-d599-49ef-9c6d-e4147207c3bb', NULL, NULL, 0, NULL);
INSERT INTO graphile_worker._private_jobs (id, job_queue_id, task_id, payload, priority, run_at, attempts, max_attempts, last_error, created_at, updated_at, key, locked_at, locked_by, revision, flags) OVERRIDING SYSTEM VALUE VALUES (15, NULL, 1, '{"scope" : "office", "id" : "c17751fe-f3d3-42e0-add1-c1a436bf4a40"}', 0, '2026-12-24 05:54:37.251718+00', 0, 25, NULL, '2026-12-24 05:54:37.251718+00', '2026-12-24 05:54:37.251718+00', 'c17751fe-f3d3-42e0-add1-c1a436bf4a40', NULL, NULL, 0, NULL);
INSERT INTO graphile_worker._private_jobs (id, job_queue_id, task_id, payload, priority, run_at, attempts, max_attempts, last_error, created_at, updated_at, key, locked_at, locked_by, revision, flags) OVERRIDING SYSTEM VALUE VALUES (16, NULL, 1, '{"scope" : "office", "id" : "45892470-af00-4c53-9272-f1858cdad758"}', 0, '2026-12-24 05:54:37.273134+00', 0, 25, NULL, '2026-12-24 05:54:37.273134+00', '2026-12-24 05:54:37.273134+00', '45892470-af00-4c53-9272-f1858cdad758', NULL, NULL, 0, NULL);
INSERT INTO graphile_worker._private_jobs (id, job_queue_id, task_id, payload, priority, run_at, attempts, max_attempts, last_error, created_at, updated_at, key, locked_at, locked_by, revision, flags) OVERRIDING SYSTEM VALUE VALUES (17, NULL, 1, '{"scope" : "office", "id" : "a4414b68-1553-476a-8d94-d9fd2bac139c"}', 0, '2026-12-24 05:54:37.301+00', 0, 25, NULL, '2026-12-24 05:54:37.301989+00', '2026-12-24 05:54:37.301989+00', 'a4414b68-1553-476a-8d94-d9fd2bac139c', NULL, NULL, 0, NULL);
INSERT INTO graphile_worker._private_jobs (id, job_queue_id, task_id, payload, priority, run_at, attempts, max_attempts, last_error, created_at, updated_at, key, locked_at, locked_by, revision, flags) OVERRIDING SYSTEM VALUE VALUES (18, NULL, 1, '{"scope" : "office", "id" : "637d8c51-1687-48e0-a8bd-514f573972b9"}', 0, '2126-11-30 05:54:37.287+00', 0, 25, NULL, '2026-12-24 05:54:37.32467+00', '2026-12-24 05:54:37.32467+00', '637d8c51-1687-48e0-a8bd-514f573972b9', NULL, NULL, 0, NULL);
INSERT INTO graphile_worker._private_jobs (id, job_queue_id, task_id, payload, priority, run_at, attempts, max_attempts, last_error, created_at, updated_at, key, locked_at, locked_by, revision, flags) OVERRIDING SYSTEM VALUE VALUES (19, NULL, 1, '{"scope" : "office", "id" : "3dc1e8ba-80a6-4d65-9c64-d5a73640cf43"}', 0, '2026-12-24 05:54:40+00', 0, 25, NULL, '2026-12-24 05:54:37.344551+00', '2026-12-24 05:54:37.344551+00', '3dc1e8ba-80a6-4d65-9c64-d5a73640cf43', NULL, NULL, 0, NULL);


--
-- Data for Name: _private_known_crontabs; Type: TABLE DATA; Schema: graphile_worker; Owner: -
--



--
-- Data for Name: _private_tasks; Type: TABLE DATA; Schema: graphile_worker; Owner: -
--

INSERT INTO graphile_worker._private_tasks (id, identifier) OVERRIDING SYSTEM VALUE VALUES (1, 'sepal_job');


--
-- Data for Name: migrations; Type: TABLE DATA; Schema: graphile_worker; Owner: -
--

INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (1, '2026-12-24 05:54:18.480609+00', true);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (2, '2026-12-24 05:54:18.494109+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (3, '2026-12-24 05:54:18.502083+00', true);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (4, '2026-12-24 05:54:18.504529+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (5, '2026-12-24 05:54:18.507679+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (6, '2026-12-24 05:54:18.510591+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (7, '2026-12-24 05:54:18.518717+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (8, '2026-12-24 05:54:18.522824+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (9, '2026-12-24 05:54:18.527802+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (10, '2026-12-24 05:54:18.529523+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (11, '2026-12-24 05:54:18.531983+00', true);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (12, '2026-12-24 05:54:18.562123+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (13, '2026-12-24 05:54:18.565526+00', true);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (14, '2026-12-24 05:54:18.571008+00', true);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (15, '2026-12-24 05:54:18.573923+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (16, '2026-12-24 05:54:18.576812+00', true);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (17, '2026-12-24 05:54:18.580963+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (18, '2026-12-24 05:54:18.584051+00', false);
INSERT INTO graphile_worker.migrations (id, ts, breaking) VALUES (19, '2026-12-24 05:54:18.586966+00', true);


--
-- Data for Name: asset_contents; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.asset_contents (scope, id, content) VALUES ('office', 'billing/footer.txt', '\x50617961626c6520c3a0203330206a6f757273');


--
-- Data for Name: builds; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.builds (scope, id, project, status, request, commit, message, log, files, created_at, finished_at, published_at) VALUES ('office', 1, 'letters', 'PUBLISHED', '{"compile": true, "publish": true, "trigger": "manual"}', 'f87684dbad524b3d99b334e546acc16425bdb968', 'Call it Letter', 'Pulling main from http://127.0.0.1:39259/git/letters
At f87684dbad524b3d99b334e546acc16425bdb968: Call it Letter
ok    tests/letter.test.js: a letter can be created
1 passed, 0 failed.
Published:
+ class Letter
1 added, 0 changed, 0 removed, 0 unchanged.
', '{"settings.yaml": "bmFtZTogbGV0dGVycw==", "tests/letter.test.js": "CnRlc3QoJ2EgbGV0dGVyIGNhbiBiZSBjcmVhdGVkJywgKCkgPT4gewogIGV4cGVjdCh1dGlsLmNyZWF0ZShDb21wb25lbnRCdWlsZGVyLmRvY3VtZW50KCkuY2xhc3NJZCgnTGV0dGVyJykubmFtZSgnQScpLmJ1aWxkKCkpKS50b0JlVHJ1dGh5KCk7Cn0pOw==", "model/Letter.cls.yaml": "bGFiZWw6IExldHRlcg=="}', '2026-12-24 05:54:26.481407+00', '2026-12-24 05:54:26.811786+00', '2026-12-24 05:54:26.811786+00');
INSERT INTO public.builds (scope, id, project, status, request, commit, message, log, files, created_at, finished_at, published_at) VALUES ('office', 2, 'letters', 'PUBLISHED', '{"compile": true, "publish": true, "trigger": "manual"}', '10bc5ddf9805fecab0787a9f7af59e912cc05efc', 'Call it Outgoing letter', 'Pulling main from http://127.0.0.1:39259/git/letters
At 10bc5ddf9805fecab0787a9f7af59e912cc05efc: Call it Outgoing letter
ok    tests/letter.test.js: a letter can be created
1 passed, 0 failed.
Published:
~ class Letter (displayNames)
0 added, 1 changed, 0 removed, 0 unchanged.
', '{"settings.yaml": "bmFtZTogbGV0dGVycw==", "tests/letter.test.js": "CnRlc3QoJ2EgbGV0dGVyIGNhbiBiZSBjcmVhdGVkJywgKCkgPT4gewogIGV4cGVjdCh1dGlsLmNyZWF0ZShDb21wb25lbnRCdWlsZGVyLmRvY3VtZW50KCkuY2xhc3NJZCgnTGV0dGVyJykubmFtZSgnQScpLmJ1aWxkKCkpKS50b0JlVHJ1dGh5KCk7Cn0pOw==", "model/Letter.cls.yaml": "bGFiZWw6IE91dGdvaW5nIGxldHRlcg=="}', '2026-12-24 05:54:26.887681+00', '2026-12-24 05:54:27.151292+00', '2026-12-24 05:54:27.151292+00');
INSERT INTO public.builds (scope, id, project, status, request, commit, message, log, files, created_at, finished_at, published_at) VALUES ('office', 3, 'letters', 'QUEUED', '{"compile": true, "publish": false, "trigger": "manual"}', NULL, NULL, '', NULL, '2026-12-24 05:54:37.277379+00', NULL, NULL);


--
-- Data for Name: components; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('default', 1, 'DOCUMENT', 'invoice-1', 'invoice-1', 'invoice-1', 'Document', 'acl-readonly', 'admin', 'NEW', NULL, NULL, 1798091659677, 1798091659677, '{"id": "invoice-1", "data": {"ACL": "acl-readonly", "owner": "admin", "status": "NEW", "classId": "Document", "version": 1, "creationDate": "2026-12-24 05:54:19.677 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:19.677 +0000", "lastUpdateUser": "admin"}, "name": "invoice-1", "tags": [], "files": [], "category": "DOCUMENT", "currentVersion": true}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 2, 'DOCUMENT', 'check-invoice', 'check-invoice', 'check-invoice', 'OperationHandlerRegistration', 'acl-readonly', 'admin', 'NEW', NULL, NULL, 1798091661063, 1798091661063, '{"id": "check-invoice", "data": {"ACL": "acl-readonly", "owner": "admin", "status": "NEW", "classId": "OperationHandlerRegistration", "version": 1, "creationDate": "2026-12-24 05:54:21.063 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:21.063 +0000", "lastUpdateUser": "admin"}, "name": "check-invoice", "tags": [{"name": "OperationHandler", "value": ["com.flower.docs.core.tsp.operation.script.ScriptOperationHandler"], "readOnly": false}, {"name": "ExecutionPhase", "value": ["BEFORE"], "readOnly": false}, {"name": "Action", "value": ["CREATE"], "readOnly": false}, {"name": "ObjectType", "value": ["DOCUMENT"], "readOnly": false}, {"name": "Enabled", "value": ["true"], "readOnly": false}, {"name": "Asynchronous", "value": ["false"], "readOnly": false}, {"name": "StopOnException", "value": ["true"], "readOnly": false}, {"name": "RegistrationOrder", "value": ["0"], "readOnly": false}, {"name": "InjectToken", "value": ["false"], "readOnly": false}], "files": [{"id": "319cac84-fc18-45e5-8092-4c6312ef4376", "name": "check-invoice.js", "size": 306, "checksum": "a79ddc6bd45ede24f37aa3e4c9c41d18260e0ab8e7126258bba7ef4290c5fb63", "formatCode": "text/javascript", "creationDate": "2026-12-24 05:54:21.053 +0000"}, {"id": "2f70c77f-6423-4e1b-9fef-4fbeda698a3a", "name": "request", "size": 229, "checksum": "c8c3dad5980c808cb9e91f776c44acc546b8a0b53520a3fcaac865b29092be98", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:21.059 +0000"}], "category": "DOCUMENT", "versionLabel": "1.0", "currentVersion": true, "versionSeriesId": "check-invoice"}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 3, 'DOCUMENT', 'book-invoice', 'book-invoice', 'book-invoice', 'OperationHandlerRegistration', 'acl-readonly', 'admin', 'NEW', NULL, NULL, 1798091661109, 1798091661109, '{"id": "book-invoice", "data": {"ACL": "acl-readonly", "owner": "admin", "status": "NEW", "classId": "OperationHandlerRegistration", "version": 1, "creationDate": "2026-12-24 05:54:21.109 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:21.109 +0000", "lastUpdateUser": "admin"}, "name": "book-invoice", "tags": [{"name": "OperationHandler", "value": ["connector:ledger/book"], "readOnly": false}, {"name": "ExecutionPhase", "value": ["AFTER"], "readOnly": false}, {"name": "Action", "value": ["CREATE"], "readOnly": false}, {"name": "ObjectType", "value": ["DOCUMENT"], "readOnly": false}, {"name": "Enabled", "value": ["true"], "readOnly": false}, {"name": "Asynchronous", "value": ["true"], "readOnly": false}, {"name": "StopOnException", "value": ["true"], "readOnly": false}, {"name": "RegistrationOrder", "value": ["0"], "readOnly": false}, {"name": "InjectToken", "value": ["false"], "readOnly": false}], "files": [{"id": "61de3167-dae0-4e1b-ae83-300048daf9c6", "name": "request", "size": 371, "checksum": "9465af866fc4ccd8f3aadeb1dfb078c3f864b32120acac9d4b0aea64218dcfd7", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:21.106 +0000"}], "category": "DOCUMENT", "versionLabel": "1.0", "currentVersion": true, "versionSeriesId": "book-invoice"}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 4, 'DOCUMENT', 'archive-contract', 'archive-contract', 'archive-contract', 'OperationHandlerRegistration', 'acl-readonly', 'admin', 'NEW', NULL, NULL, 1798091663570, 1798091663643, '{"id": "archive-contract", "data": {"ACL": "acl-readonly", "owner": "admin", "status": "NEW", "classId": "OperationHandlerRegistration", "version": 2, "creationDate": "2026-12-24 05:54:23.570 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:23.643 +0000", "lastUpdateUser": "admin"}, "name": "archive-contract", "tags": [{"name": "ExecutionPhase", "value": ["AFTER"], "readOnly": false}, {"name": "Action", "value": ["CREATE"], "readOnly": false}, {"name": "ObjectType", "value": ["DOCUMENT"], "readOnly": false}, {"name": "OperationHandler", "value": ["com.flower.docs.core.tsp.operation.script.ScriptOperationHandler"], "readOnly": false}, {"name": "Asynchronous", "value": ["true"], "readOnly": false}], "files": [{"id": "efe8451f-4d26-4ec5-ab70-97622cd7216b", "name": "archive.js", "size": 227, "checksum": "0b438588084a00ca8549b4eff3779d8a4933ffed5ed3d159c1b03173e2902353", "formatCode": "text/javascript", "creationDate": "2026-12-24 05:54:23.635 +0000"}, {"id": "d1799567-6da7-47b1-bb07-fa4de26a060a", "name": "request", "size": 75, "checksum": "90399aa44cbb454c74e48a4f257188ec4edacf1ba97ad09304b75e532af2154f", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:23.635 +0000"}], "category": "DOCUMENT", "versionLabel": "1.1", "currentVersion": true, "versionSeriesId": "archive-contract"}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 16, 'TASK', 'review-2', 'review-2', 'review-2', 'Review', 'open', 'admin', 'NEW', 'Approval', 'approver', 1798091666339, 1798091666339, '{"id": "review-2", "data": {"ACL": "open", "owner": "admin", "status": "NEW", "classId": "Review", "version": 1, "creationDate": "2026-12-24 05:54:26.339 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:26.339 +0000", "lastUpdateUser": "admin"}, "name": "review-2", "tags": [], "assignee": "approver", "category": "TASK", "workflow": "Approval", "attachments": [{"id": "invoice", "category": "DOCUMENT", "componentIds": ["invoice-1"]}], "participants": ["approver"]}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 15, 'TASK', 'review-1', 'review-1', 'review-1', 'Review', 'open', 'admin', 'NEW', 'Approval', 'approver', 1798091666339, 1798091666358, '{"id": "review-1", "data": {"ACL": "open", "owner": "admin", "status": "NEW", "classId": "Review", "version": 2, "creationDate": "2026-12-24 05:54:26.339 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:26.358 +0000", "lastUpdateUser": "approver"}, "name": "review-1", "tags": [], "answer": {"id": "Reject", "tags": [{"name": "Notes", "value": ["Unsigned"], "readOnly": false}]}, "assignee": "approver", "category": "TASK", "workflow": "Approval", "attachments": [{"id": "invoice", "category": "DOCUMENT", "componentIds": ["invoice-1"]}], "participants": ["approver"]}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 5, 'DOCUMENT', 'announce-task', 'announce-task', 'announce-task', 'OperationHandlerRegistration', 'acl-readonly', 'admin', 'NEW', NULL, NULL, 1798091663685, 1798091663685, '{"id": "announce-task", "data": {"ACL": "acl-readonly", "owner": "admin", "status": "NEW", "classId": "OperationHandlerRegistration", "version": 1, "creationDate": "2026-12-24 05:54:23.685 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:23.685 +0000", "lastUpdateUser": "admin"}, "name": "announce-task", "tags": [{"name": "ExecutionPhase", "value": ["AFTER"], "readOnly": false}, {"name": "Action", "value": ["DELETE"], "readOnly": false}, {"name": "ObjectType", "value": ["TASK"], "readOnly": false}, {"name": "OperationHandler", "value": ["http://127.0.0.1:39259/hook"], "readOnly": false}, {"name": "Authorization", "value": ["sealed:v1.I2lRUdiA1m9M1ge5.2r0edCzdoGF8BQ5h_G5FNw.fJShdUxQwgqeMgCxrtpMyE0sa3qs"], "readOnly": false}, {"name": "StopOnException", "value": ["true"], "readOnly": false}], "files": [], "category": "DOCUMENT", "currentVersion": true}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 6, 'DOCUMENT', 'invoice-1', 'Facture d’été', 'facture d’ete', 'Invoice', 'by-department', 'admin', 'NEW', NULL, NULL, 1798091664104, 1798091666034, '{"id": "invoice-1", "data": {"ACL": "by-department", "owner": "admin", "status": "NEW", "classId": "Invoice", "version": 4, "creationDate": "2026-12-24 05:54:24.104 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:26.034 +0000", "lastUpdateUser": "clerk"}, "name": "Facture d’été", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}, {"name": "Reference", "value": ["R-1"], "readOnly": false}, {"name": "Amount", "value": ["1300.00"], "readOnly": false}, {"name": "Boxes", "value": ["4"], "readOnly": false}, {"name": "DueDate", "value": ["1899676800000"], "readOnly": false}, {"name": "Department", "value": ["Sales"], "readOnly": false}, {"name": "Sites", "value": ["Lyon", "東京", "Αθήνα"], "readOnly": false}, {"name": "Notes", "value": ["Quotes '' and \", a backslash \\, an emoji 🌿,\na second line, and a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text "], "readOnly": false}, {"name": "Buyer", "value": ["clerk"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}, {"name": "Gross", "value": ["1500.60"], "readOnly": false}, {"name": "Entry", "value": ["L-1"], "readOnly": false}, {"name": "Margin", "value": ["0.125"], "readOnly": false}], "files": [{"id": "a1ba197a-c2f1-426b-9182-2cb71ac9678e", "name": "invoice.pdf", "size": 867, "checksum": "3fa8ad0a5724df60fbb1f2229bb2eb39134e56153f9c48da78649b5a2348d82b", "formatCode": "application/pdf", "creationDate": "2026-12-24 05:54:24.093 +0000"}, {"id": "4e35743e-84f0-4112-8e00-e4e9a575fc05", "name": "reçu.txt", "size": 55, "checksum": "af1db664998e36ac6d8b855192c71f2c242bead5421060b18c87a2c9b9b94a0b", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:24.093 +0000"}, {"id": "fdd1f10c-c952-40e6-9e6e-544780d96336", "name": "scan.bin", "size": 256, "checksum": "40aff2e9d2d8922e47afd4648e6967497158785fbd1da870e7110266bf944880", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:24.103 +0000"}], "category": "DOCUMENT", "versionLabel": "As received", "currentVersion": true, "versionSeriesId": "invoice-1"}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 7, 'DOCUMENT', 'invoice-2', 'invoice-2', 'invoice-2', 'Invoice', 'by-department', 'admin', 'NEW', NULL, NULL, 1798091666055, 1798091666055, '{"id": "invoice-2", "data": {"ACL": "by-department", "owner": "admin", "status": "NEW", "classId": "Invoice", "version": 1, "creationDate": "2026-12-24 05:54:26.055 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:26.055 +0000", "lastUpdateUser": "admin"}, "name": "invoice-2", "tags": [{"name": "Client", "value": ["Alder Freight"], "readOnly": false}, {"name": "Amount", "value": ["80.00"], "readOnly": false}, {"name": "Department", "value": ["Legal"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}, {"name": "Gross", "value": ["96.00"], "readOnly": false}], "files": [], "category": "DOCUMENT", "currentVersion": true}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 8, 'DOCUMENT', 'credit-1', 'credit-1', 'credit-1', 'CreditNote', 'by-department', 'admin', 'NEW', NULL, NULL, 1798091666055, 1798091666055, '{"id": "credit-1", "data": {"ACL": "by-department", "owner": "admin", "status": "NEW", "classId": "CreditNote", "version": 1, "creationDate": "2026-12-24 05:54:26.055 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:26.055 +0000", "lastUpdateUser": "admin"}, "name": "credit-1", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}, {"name": "Amount", "value": ["15.00"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}], "files": [], "category": "DOCUMENT", "currentVersion": true}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 9, 'DOCUMENT', 'binned', 'binned', 'binned', 'Invoice', 'by-department', 'admin', 'DELETED', NULL, NULL, 1798091666055, 1798091666078, '{"id": "binned", "data": {"ACL": "by-department", "owner": "admin", "status": "DELETED", "classId": "Invoice", "version": 2, "creationDate": "2026-12-24 05:54:26.055 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:26.078 +0000", "lastUpdateUser": "admin"}, "name": "binned", "tags": [{"name": "Client", "value": ["Alder Freight"], "readOnly": false}, {"name": "Amount", "value": ["5.00"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}, {"name": "Gross", "value": ["6.00"], "readOnly": false}], "files": [], "category": "DOCUMENT", "currentVersion": true}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 11, 'DOCUMENT', 'contract-1', 'contract-1', 'contract-1', 'Contract', 'open', 'clerk', 'NEW', NULL, NULL, 1798091666120, 1798091666244, '{"id": "contract-1", "data": {"ACL": "open", "owner": "clerk", "status": "NEW", "classId": "Contract", "version": 2, "creationDate": "2026-12-24 05:54:26.120 +0000", "creationUser": "clerk", "lastUpdateDate": "2026-12-24 05:54:26.244 +0000", "lastUpdateUser": "clerk"}, "name": "contract-1", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}], "files": [{"id": "ad9c3e16-11cd-4943-9f9b-10b952738256", "name": "signed.html", "size": 34, "checksum": "ea05138e8e21c79ec85d15f32ef92994c3081f67f296279a3aaa481dfd003a9d", "formatCode": "text/html", "creationDate": "2026-12-24 05:54:26.241 +0000"}], "category": "DOCUMENT", "versionLabel": "1.1", "currentVersion": true, "versionSeriesId": "contract-1"}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 12, 'FOLDER', 'year', 'year', 'year', 'Binder', 'open', 'clerk', 'NEW', NULL, NULL, 1798091666261, 1798091666261, '{"id": "year", "data": {"ACL": "open", "owner": "clerk", "status": "NEW", "classId": "Binder", "version": 1, "creationDate": "2026-12-24 05:54:26.261 +0000", "creationUser": "clerk", "lastUpdateDate": "2026-12-24 05:54:26.261 +0000", "lastUpdateUser": "clerk"}, "name": "year", "tags": [], "category": "FOLDER"}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 13, 'FOLDER', 'quarter', 'quarter', 'quarter', 'Binder', 'open', 'clerk', 'NEW', NULL, NULL, 1798091666261, 1798091666261, '{"id": "quarter", "data": {"ACL": "open", "owner": "clerk", "status": "NEW", "classId": "Binder", "version": 1, "creationDate": "2026-12-24 05:54:26.261 +0000", "creationUser": "clerk", "lastUpdateDate": "2026-12-24 05:54:26.261 +0000", "lastUpdateUser": "clerk"}, "name": "quarter", "tags": [], "category": "FOLDER"}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 14, 'VIRTUAL_FOLDER', 'cafe', 'cafe', 'cafe', 'ClientFile', 'open', 'clerk', 'NEW', NULL, NULL, 1798091666325, 1798091666325, '{"id": "cafe", "data": {"ACL": "open", "owner": "clerk", "status": "NEW", "classId": "ClientFile", "version": 1, "creationDate": "2026-12-24 05:54:26.325 +0000", "creationUser": "clerk", "lastUpdateDate": "2026-12-24 05:54:26.325 +0000", "lastUpdateUser": "clerk"}, "name": "cafe", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}], "category": "VIRTUAL_FOLDER"}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 19, 'FOLDER', 'from-first-webhook', 'signatures.completed.true', 'signatures.completed.true', 'Binder', 'open', 'system', 'NEW', NULL, NULL, 1798091667281, 1798091667281, '{"id": "from-first-webhook", "data": {"ACL": "open", "owner": "system", "status": "NEW", "classId": "Binder", "version": 1, "creationDate": "2026-12-24 05:54:27.281 +0000", "creationUser": "system", "lastUpdateDate": "2026-12-24 05:54:27.281 +0000", "lastUpdateUser": "system"}, "name": "signatures.completed.true", "tags": [], "category": "FOLDER"}');
INSERT INTO public.components (scope, key, category, id, name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body) VALUES ('office', 201, 'DOCUMENT', 'invoice-3', 'invoice-3', 'invoice-3', 'Invoice', 'by-department', 'admin', 'NEW', NULL, NULL, 1798091676847, 1798091676847, '{"id": "invoice-3", "data": {"ACL": "by-department", "owner": "admin", "status": "NEW", "classId": "Invoice", "version": 1, "creationDate": "2026-12-24 05:54:36.847 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:36.847 +0000", "lastUpdateUser": "admin"}, "name": "invoice-3", "tags": [{"name": "Client", "value": ["Birch"], "readOnly": false}, {"name": "Amount", "value": ["10.00"], "readOnly": false}, {"name": "Department", "value": ["Sales"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}, {"name": "Gross", "value": ["12.00"], "readOnly": false}], "files": [{"id": "eb5059da-c70e-4ead-a907-e9d747426bc1", "name": "late.txt", "size": 18, "checksum": "4c50a720b298c8a6261e7fdc62809e6e22559b69017bb5e96d2f4d76e4d42cc2", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:36.824 +0000"}], "category": "DOCUMENT", "currentVersion": true}');


--
-- Data for Name: connector_authorizations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.connector_authorizations (scope, state_digest, sealed, expires_at) VALUES ('office', '\x2288ab6fa71c84b5138fad089db813a2c61e5590ffc2303f69042bc5d994bfc4', 'v1.vN32Q5WPLqnBd2PE.64MlYAAqhHr48slv-baSYg.Gr6QrdJEWWQ-bG8jdl8B8BWLFpqk0lg0DTSJW2HDLB8qdrTJGI8-h7J-ATRcnMZToWfRUcYyMdAylPjye4CNA5yR8DcFIKze3T8iLYdlm72iJkJsPedRrPxV_SzzMYDLOOEUx7zcD6SP4VSoLl9q0JXSJ9KabyDmL1-Sy7HjhoreO4RLJwGER_2p1sIiT-XbWkhTCmmuDlDfcIKM4pV4dQWGa2742JIpcJwoAzlY_SUeJPTb8FulHYAyyJ1fZgO0nMBeJTiTpYIbVAZK3ICE2ICedR-9ngYTskWgur2sD29AW0D3r7lSjzaL', '2026-12-24 06:04:23.531373+00');


--
-- Data for Name: connector_credentials; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.connector_credentials (scope, connector, fingerprint, version, sealed, lease_holder, lease_until) VALUES ('office', 'ledger', 'LptQ0_W7HnoFFphfeCse9R_Dq2M7TRcQTUPNgu9EKp8', 1, 'v1.X9Y44HQGZciV1gi-.K_MTp6TDy_VVgh2hDMx2BQ.nnE1J3vGuupOmhZOyUs-L9IR1JIIVH3rup4Cnk4elOUnsz8hpJPOcEfuVkHIuNDsi9lCUjHHhNxvJiGMQ4l721oN5bcKSb8e-fgvLLmK5XlmB9nu83DcMaKGwmbl8puppcd4rAxMAgTRncpEmLkd0okTKGJevpL-aflFqH7rFXw', NULL, NULL);


--
-- Data for Name: connector_deliveries; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.connector_deliveries (scope, digest, received_at) VALUES ('office', '\x33d2bb1fc7d8677e448703b61c110a2687be1655e9da6ff10c79b28740698355', '2026-12-24 05:54:27.231433+00');
INSERT INTO public.connector_deliveries (scope, digest, received_at) VALUES ('office', '\xab677be58c3461994fdad5b76eaa9a01bbed6354b656fee2a9bee58d64035542', '2026-12-24 05:54:37.251718+00');


--
-- Data for Name: connector_last_runs; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.connector_last_runs (scope, connector, method, step, last_run) VALUES ('office', 'ledger', 'book', 'book-invoice', '2026-12-24T05:54:24.197Z');


--
-- Data for Name: credentials; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.credentials (scope, user_id, password_hash, failures, failed_at) VALUES ('default', 'admin', 'scrypt$16384$8$5$KFIYyhaYtmUdGEcK0d40Qg==$T3NNO+2l0XebFcuDswKMx31AYxaHaJNn97p286aRuTY=', 0, '2026-12-24 05:54:19.886031+00');
INSERT INTO public.credentials (scope, user_id, password_hash, failures, failed_at) VALUES ('office', 'admin', 'scrypt$16384$8$5$KFIYyhaYtmUdGEcK0d40Qg==$T3NNO+2l0XebFcuDswKMx31AYxaHaJNn97p286aRuTY=', 0, '2026-12-24 05:54:20.743477+00');
INSERT INTO public.credentials (scope, user_id, password_hash, failures, failed_at) VALUES ('office', 'expired', 'scrypt$16384$8$5$Y/q2gNw7TVsCrE1SdYtLpQ==$D2Yi64/SfUNa8C/69M4CWA5vIFSTEHEJvDWNK3dRKVI=', 0, NULL);
INSERT INTO public.credentials (scope, user_id, password_hash, failures, failed_at) VALUES ('office', 'locked', 'scrypt$16384$8$5$beZzRUUjpslJoEsByvUz3w==$/SWQl1ki1GFcU3kFQnP6rTdW87imn3p9lAbvpJ2TqWI=', 5, '2026-12-24 05:54:22.984192+00');
INSERT INTO public.credentials (scope, user_id, password_hash, failures, failed_at) VALUES ('office', 'clerk', 'scrypt$16384$8$5$uRUj+UXBnbBAPU+k39v9dQ==$RujoP3i169/+e25f13HfCof1YrghXVrzSlY/68MWmxw=', 0, '2026-12-24 05:54:23.194406+00');
INSERT INTO public.credentials (scope, user_id, password_hash, failures, failed_at) VALUES ('office', 'approver', 'scrypt$16384$8$5$nKO3mxLIHx9Vbs0PmJ4qpg==$oXm5J3JFmo3oobTxSlIernYvyin9FGjTLieP+LhXhOk=', 0, '2026-12-24 05:54:23.37395+00');


--
-- Data for Name: definitions; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'acl', 'acl-readonly', '{"id": "acl-readonly", "name": "Everyone reads", "entries": [{"grant": "ALLOW", "principal": ["*"], "permission": ["READ", "READ_CONTENT", "DOWNLOAD_CONTENT", "READ_HISTORY"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'acl', 'acl-folder', '{"id": "acl-folder", "name": "Everyone reads folders", "entries": [{"grant": "ALLOW", "principal": ["*"], "permission": ["READ", "READ_CONTENT", "DOWNLOAD_CONTENT", "READ_HISTORY"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'acl', 'acl-admin', '{"id": "acl-admin", "name": "Administrators only", "entries": [{"grant": "ALLOW", "principal": ["ADMIN"], "permission": ["CREATE", "READ", "UPDATE", "DELETE", "READ_HISTORY", "READ_TASK_HISTORY", "READ_CONTENT", "UPDATE_CONTENT", "ADD_CONTENT", "DELETE_CONTENT", "DOWNLOAD_CONTENT", "ATTACH", "DETACH", "APPLY_ANSWER", "ASSIGN", "APPROPRIATE", "APPROPRIATE_ALREADY_ASSIGNED", "PRINT", "READ_ANNOTATION", "CREATE_ANNOTATION", "BUILD_NEW_DOCUMENT", "OBFUSCATE", "SHARE"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'acl', 'acl-scope', '{"id": "acl-scope", "name": "Everyone enters the scope", "entries": [{"grant": "ALLOW", "principal": ["*"], "permission": ["READ"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'OperationHandler', '{"id": "OperationHandler", "type": "STRING", "displayNames": [{"value": "Handler", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'ExecutionPhase', '{"id": "ExecutionPhase", "type": "CHOICELIST", "displayNames": [{"value": "Phase", "language": "EN"}], "allowedValues": [{"symbolicName": "BEFORE"}, {"symbolicName": "AFTER"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'Action', '{"id": "Action", "type": "FREELIST", "displayNames": [{"value": "Action", "language": "EN"}], "allowedValues": [{"symbolicName": "CREATE"}, {"symbolicName": "READ"}, {"symbolicName": "UPDATE"}, {"symbolicName": "DELETE"}, {"symbolicName": "SEARCH"}, {"symbolicName": "LOCK"}, {"symbolicName": "UNLOCK"}, {"symbolicName": "ADD_CONTENT"}, {"symbolicName": "DELETE_CONTENT"}, {"symbolicName": "GET_CONTENT"}, {"symbolicName": "ANSWER"}, {"symbolicName": "ASSIGN"}, {"symbolicName": "PROMOTE"}, {"symbolicName": "REVERT"}, {"symbolicName": "VERSION"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'ObjectType', '{"id": "ObjectType", "type": "FREELIST", "displayNames": [{"value": "Object type", "language": "EN"}], "allowedValues": [{"symbolicName": "DOCUMENT"}, {"symbolicName": "FOLDER"}, {"symbolicName": "TASK"}, {"symbolicName": "VIRTUAL_FOLDER"}, {"symbolicName": "DOCUMENT_CLASS"}, {"symbolicName": "FOLDER_CLASS"}, {"symbolicName": "TASK_CLASS"}, {"symbolicName": "VIRTUAL_FOLDER_CLASS"}, {"symbolicName": "TAG_CLASS"}, {"symbolicName": "TAG_CATEGORY"}, {"symbolicName": "WORKFLOW"}, {"symbolicName": "ACL"}, {"symbolicName": "STORED_SEARCH"}, {"symbolicName": "USER"}, {"symbolicName": "GROUP"}, {"symbolicName": "SCOPE"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'Enabled', '{"id": "Enabled", "type": "BOOLEAN", "displayNames": [{"value": "Enabled", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'Asynchronous', '{"id": "Asynchronous", "type": "BOOLEAN", "displayNames": [{"value": "Asynchronous", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'StopOnException', '{"id": "StopOnException", "type": "BOOLEAN", "displayNames": [{"value": "Stop on exception", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'RegistrationOrder', '{"id": "RegistrationOrder", "type": "INT", "displayNames": [{"value": "Order", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'ReserveComponentsAsynchronous', '{"id": "ReserveComponentsAsynchronous", "type": "BOOLEAN", "displayNames": [{"value": "Reserve components", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'InjectToken', '{"id": "InjectToken", "type": "BOOLEAN", "displayNames": [{"value": "Inject token", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'tagclass', 'Authorization', '{"id": "Authorization", "type": "STRING", "displayNames": [{"value": "Authorization", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'class', 'OperationHandlerRegistration', '{"id": "OperationHandlerRegistration", "data": {"ACL": "acl-readonly"}, "category": "DOCUMENT", "technical": true, "displayNames": [{"value": "Handler registration", "language": "EN"}], "tagReferences": [{"order": 0, "tagName": "OperationHandler", "mandatory": true, "multivalued": false}, {"order": 1, "tagName": "ExecutionPhase", "mandatory": true, "multivalued": false}, {"order": 2, "tagName": "Action", "mandatory": true, "multivalued": false}, {"order": 3, "tagName": "ObjectType", "mandatory": true, "multivalued": false}, {"order": 4, "tagName": "Enabled", "mandatory": false, "multivalued": false}, {"order": 5, "tagName": "Asynchronous", "mandatory": false, "multivalued": false}, {"order": 6, "tagName": "StopOnException", "mandatory": false, "multivalued": false}, {"order": 7, "tagName": "RegistrationOrder", "mandatory": false, "multivalued": false}, {"order": 8, "tagName": "ReserveComponentsAsynchronous", "mandatory": false, "multivalued": false}, {"order": 9, "tagName": "InjectToken", "mandatory": false, "multivalued": false}, {"order": 10, "tagName": "Authorization", "mandatory": false, "multivalued": false}], "versioningMode": "AUTO"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'class', 'Script', '{"id": "Script", "data": {"ACL": "acl-readonly"}, "category": "DOCUMENT", "technical": true, "displayNames": [{"value": "Script", "language": "EN"}], "tagReferences": [{"order": 0, "tagName": "RegistrationOrder", "mandatory": false, "multivalued": false}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'class', 'GUIConfiguration', '{"id": "GUIConfiguration", "data": {"ACL": "acl-admin"}, "category": "DOCUMENT", "technical": true, "displayNames": [{"value": "GUI configuration", "language": "EN"}], "tagReferences": [{"order": 0, "tagName": "RegistrationOrder", "mandatory": false, "multivalued": false}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'class', 'Document', '{"id": "Document", "data": {"ACL": "acl-readonly"}, "category": "DOCUMENT", "displayNames": [{"value": "Document", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'class', 'Folder', '{"id": "Folder", "data": {"ACL": "acl-folder"}, "category": "FOLDER", "children": [{"id": "*", "category": "DOCUMENT"}, {"id": "*", "category": "FOLDER"}, {"id": "*", "category": "TASK"}, {"id": "*", "category": "VIRTUAL_FOLDER"}], "displayNames": [{"value": "Folder", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'user', 'admin', '{"id": "admin", "displayName": "Administrator"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'scope', 'default', '{"id": "default", "data": {"ACL": "acl-scope"}, "people": {"profiles": [{"id": "SYSTEM_ADMIN", "name": "SYSTEM_ADMIN", "principals": ["admin"]}, {"id": "ADMIN", "name": "ADMIN", "principals": ["admin"]}]}}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('default', 'account', 'admin', '{"id": "admin", "stamp": "2705c372-2968-4853-8f8c-43f46dacac0f"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'acl', 'acl-readonly', '{"id": "acl-readonly", "name": "Everyone reads", "entries": [{"grant": "ALLOW", "principal": ["*"], "permission": ["READ", "READ_CONTENT", "DOWNLOAD_CONTENT", "READ_HISTORY"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'acl', 'acl-folder', '{"id": "acl-folder", "name": "Everyone reads folders", "entries": [{"grant": "ALLOW", "principal": ["*"], "permission": ["READ", "READ_CONTENT", "DOWNLOAD_CONTENT", "READ_HISTORY"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'acl', 'acl-admin', '{"id": "acl-admin", "name": "Administrators only", "entries": [{"grant": "ALLOW", "principal": ["ADMIN"], "permission": ["CREATE", "READ", "UPDATE", "DELETE", "READ_HISTORY", "READ_TASK_HISTORY", "READ_CONTENT", "UPDATE_CONTENT", "ADD_CONTENT", "DELETE_CONTENT", "DOWNLOAD_CONTENT", "ATTACH", "DETACH", "APPLY_ANSWER", "ASSIGN", "APPROPRIATE", "APPROPRIATE_ALREADY_ASSIGNED", "PRINT", "READ_ANNOTATION", "CREATE_ANNOTATION", "BUILD_NEW_DOCUMENT", "OBFUSCATE", "SHARE"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'acl', 'acl-scope', '{"id": "acl-scope", "name": "Everyone enters the scope", "entries": [{"grant": "ALLOW", "principal": ["*"], "permission": ["READ"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'OperationHandler', '{"id": "OperationHandler", "type": "STRING", "displayNames": [{"value": "Handler", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'ExecutionPhase', '{"id": "ExecutionPhase", "type": "CHOICELIST", "displayNames": [{"value": "Phase", "language": "EN"}], "allowedValues": [{"symbolicName": "BEFORE"}, {"symbolicName": "AFTER"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Action', '{"id": "Action", "type": "FREELIST", "displayNames": [{"value": "Action", "language": "EN"}], "allowedValues": [{"symbolicName": "CREATE"}, {"symbolicName": "READ"}, {"symbolicName": "UPDATE"}, {"symbolicName": "DELETE"}, {"symbolicName": "SEARCH"}, {"symbolicName": "LOCK"}, {"symbolicName": "UNLOCK"}, {"symbolicName": "ADD_CONTENT"}, {"symbolicName": "DELETE_CONTENT"}, {"symbolicName": "GET_CONTENT"}, {"symbolicName": "ANSWER"}, {"symbolicName": "ASSIGN"}, {"symbolicName": "PROMOTE"}, {"symbolicName": "REVERT"}, {"symbolicName": "VERSION"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'ObjectType', '{"id": "ObjectType", "type": "FREELIST", "displayNames": [{"value": "Object type", "language": "EN"}], "allowedValues": [{"symbolicName": "DOCUMENT"}, {"symbolicName": "FOLDER"}, {"symbolicName": "TASK"}, {"symbolicName": "VIRTUAL_FOLDER"}, {"symbolicName": "DOCUMENT_CLASS"}, {"symbolicName": "FOLDER_CLASS"}, {"symbolicName": "TASK_CLASS"}, {"symbolicName": "VIRTUAL_FOLDER_CLASS"}, {"symbolicName": "TAG_CLASS"}, {"symbolicName": "TAG_CATEGORY"}, {"symbolicName": "WORKFLOW"}, {"symbolicName": "ACL"}, {"symbolicName": "STORED_SEARCH"}, {"symbolicName": "USER"}, {"symbolicName": "GROUP"}, {"symbolicName": "SCOPE"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Enabled', '{"id": "Enabled", "type": "BOOLEAN", "displayNames": [{"value": "Enabled", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Asynchronous', '{"id": "Asynchronous", "type": "BOOLEAN", "displayNames": [{"value": "Asynchronous", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'StopOnException', '{"id": "StopOnException", "type": "BOOLEAN", "displayNames": [{"value": "Stop on exception", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'RegistrationOrder', '{"id": "RegistrationOrder", "type": "INT", "displayNames": [{"value": "Order", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'ReserveComponentsAsynchronous', '{"id": "ReserveComponentsAsynchronous", "type": "BOOLEAN", "displayNames": [{"value": "Reserve components", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'InjectToken', '{"id": "InjectToken", "type": "BOOLEAN", "displayNames": [{"value": "Inject token", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Authorization', '{"id": "Authorization", "type": "STRING", "displayNames": [{"value": "Authorization", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'OperationHandlerRegistration', '{"id": "OperationHandlerRegistration", "data": {"ACL": "acl-readonly"}, "category": "DOCUMENT", "technical": true, "displayNames": [{"value": "Handler registration", "language": "EN"}], "tagReferences": [{"order": 0, "tagName": "OperationHandler", "mandatory": true, "multivalued": false}, {"order": 1, "tagName": "ExecutionPhase", "mandatory": true, "multivalued": false}, {"order": 2, "tagName": "Action", "mandatory": true, "multivalued": false}, {"order": 3, "tagName": "ObjectType", "mandatory": true, "multivalued": false}, {"order": 4, "tagName": "Enabled", "mandatory": false, "multivalued": false}, {"order": 5, "tagName": "Asynchronous", "mandatory": false, "multivalued": false}, {"order": 6, "tagName": "StopOnException", "mandatory": false, "multivalued": false}, {"order": 7, "tagName": "RegistrationOrder", "mandatory": false, "multivalued": false}, {"order": 8, "tagName": "ReserveComponentsAsynchronous", "mandatory": false, "multivalued": false}, {"order": 9, "tagName": "InjectToken", "mandatory": false, "multivalued": false}, {"order": 10, "tagName": "Authorization", "mandatory": false, "multivalued": false}], "versioningMode": "AUTO"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'Script', '{"id": "Script", "data": {"ACL": "acl-readonly"}, "category": "DOCUMENT", "technical": true, "displayNames": [{"value": "Script", "language": "EN"}], "tagReferences": [{"order": 0, "tagName": "RegistrationOrder", "mandatory": false, "multivalued": false}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'GUIConfiguration', '{"id": "GUIConfiguration", "data": {"ACL": "acl-admin"}, "category": "DOCUMENT", "technical": true, "displayNames": [{"value": "GUI configuration", "language": "EN"}], "tagReferences": [{"order": 0, "tagName": "RegistrationOrder", "mandatory": false, "multivalued": false}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'Document', '{"id": "Document", "data": {"ACL": "acl-readonly"}, "category": "DOCUMENT", "displayNames": [{"value": "Document", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'Folder', '{"id": "Folder", "data": {"ACL": "acl-folder"}, "category": "FOLDER", "children": [{"id": "*", "category": "DOCUMENT"}, {"id": "*", "category": "FOLDER"}, {"id": "*", "category": "TASK"}, {"id": "*", "category": "VIRTUAL_FOLDER"}], "displayNames": [{"value": "Folder", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'user', 'admin', '{"id": "admin", "displayName": "Administrator"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'account', 'admin', '{"id": "admin", "stamp": "0d6fd678-a264-49f7-9826-46e968431f94"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'deployment', 'billing', '{"id": "billing", "items": {"acl": ["open", "restricted", "by-department"], "tag": ["Client", "Reference", "Amount", "Gross", "Boxes", "Margin", "DueDate", "Paid", "Department", "Sites", "Notes", "Buyer", "Entry"], "team": ["approvers"], "user": ["clerk", "approver"], "asset": ["billing/footer.txt"], "class": ["Binder", "ClientFile", "Contract", "CreditNote", "Invoice", "Review"], "group": ["accounting"], "library": ["billing/money.ts"], "workflow": ["Approval"], "connector": ["ledger"], "registration": ["check-invoice", "book-invoice"], "tag category": ["Money"], "event handler": ["keep-entry", "file-note"], "stored search": ["Unpaid"]}, "scripts": [{"file": "model/Even.val.yaml", "line": 2, "name": "Invoice.Boxes-Even", "checksum": "6T5ozrkhrB7gIdhSqkcP5XIMiskbJ+pfHCp0JM09EzI=", "lastLine": 2}, {"file": "model/Invoice.cls.yaml", "line": 23, "name": "Invoice.mark-paid", "checksum": "owhBdfdTEUSYNTCdQCNRQNLefdCGune9v24+l7GuXN0=", "lastLine": 23}, {"file": "model/ledger.con.yaml", "line": 14, "name": "ledger/book", "checksum": "VyJMXCf0ipcYD9pTDTaYHIDRD5FXt+bYXFLrgZHBwMA=", "lastLine": 17}, {"file": "model/rules.hdl.yaml", "line": 7, "name": "check-invoice", "checksum": "p53ca9Re3iTzeqPkycQdGCYOCrjnEmJYu6fvQpDF+2M=", "lastLine": 11}, {"file": "model/rules.hdl.yaml", "line": 23, "name": "keep-entry", "checksum": "Ei3uwDLVgseketxC2d66TtUl+ewHO5MYzRax2jgqEGk=", "lastLine": 26}, {"file": "model/rules.hdl.yaml", "line": 31, "name": "file-note", "checksum": "yVxm4NDv4vNFizldT5EGJoEWJi/pVWY+jLSvsYj8z/E=", "lastLine": 31}], "dependencies": []}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'library', 'billing/money.ts', '{"id": "billing/money.ts", "path": "money.ts", "module": "billing", "source": "export const gross = (net: number): string => (net * 1.2).toFixed(2);"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'asset', 'billing/footer.txt', '{"id": "billing/footer.txt", "path": "footer.txt", "size": 19, "module": "billing", "checksum": "b2d58ed54d4497706eaeb011fe7cd2bf44d18451007607ae06557c3cc6b4cbf8", "contentType": "text/plain"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'acl', 'open', '{"id": "open", "entries": [{"grant": "ALLOW", "principal": ["accounting"], "permission": ["CREATE", "READ", "UPDATE", "DELETE", "READ_HISTORY", "READ_TASK_HISTORY", "READ_CONTENT", "UPDATE_CONTENT", "ADD_CONTENT", "DELETE_CONTENT", "DOWNLOAD_CONTENT", "ATTACH", "DETACH", "APPLY_ANSWER", "ASSIGN", "APPROPRIATE", "APPROPRIATE_ALREADY_ASSIGNED", "PRINT", "READ_ANNOTATION", "CREATE_ANNOTATION", "BUILD_NEW_DOCUMENT", "OBFUSCATE", "SHARE"]}, {"grant": "ALLOW", "principal": ["approvers"], "permission": ["READ", "READ_CONTENT", "READ_HISTORY", "APPLY_ANSWER", "APPROPRIATE"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'acl', 'restricted', '{"id": "restricted", "entries": [{"grant": "ALLOW", "principal": ["approvers"], "permission": ["CREATE", "READ", "UPDATE", "DELETE", "READ_HISTORY", "READ_TASK_HISTORY", "READ_CONTENT", "UPDATE_CONTENT", "ADD_CONTENT", "DELETE_CONTENT", "DOWNLOAD_CONTENT", "ATTACH", "DETACH", "APPLY_ANSWER", "ASSIGN", "APPROPRIATE", "APPROPRIATE_ALREADY_ASSIGNED", "PRINT", "READ_ANNOTATION", "CREATE_ANNOTATION", "BUILD_NEW_DOCUMENT", "OBFUSCATE", "SHARE"]}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'acl', 'by-department', '{"id": "by-department", "rules": [{"aclId": "restricted", "conditions": ["${tags.Department}==Legal"]}, {"aclId": "open"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Client', '{"id": "Client", "type": "STRING"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Reference', '{"id": "Reference", "type": "STRING"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Amount', '{"id": "Amount", "type": "CURRENCY"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Gross', '{"id": "Gross", "type": "CURRENCY"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Boxes', '{"id": "Boxes", "type": "INT"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Margin', '{"id": "Margin", "type": "FLOAT"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'DueDate', '{"id": "DueDate", "type": "DATE"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Paid', '{"id": "Paid", "type": "BOOLEAN"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Department', '{"id": "Department", "type": "CHOICELIST", "allowedValues": [{"symbolicName": "Legal"}, {"symbolicName": "Sales"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Sites', '{"id": "Sites", "type": "STRING"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Notes', '{"id": "Notes", "type": "TEXT"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Buyer', '{"id": "Buyer", "type": "USER"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagclass', 'Entry', '{"id": "Entry", "type": "STRING"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'tagcategory', 'Money', '{"id": "Money", "tags": ["Amount", "Gross"]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'Binder', '{"id": "Binder", "data": {"ACL": "open"}, "category": "FOLDER", "children": [{"id": "*", "category": "DOCUMENT"}, {"id": "Binder", "category": "FOLDER"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'ClientFile', '{"id": "ClientFile", "data": {"ACL": "open"}, "category": "VIRTUAL_FOLDER", "searches": [{"id": "papers", "request": {"aggregation": {"field": "classid"}, "selectClause": {"fields": ["name", "Amount"]}, "filterClauses": [{"clauses": [], "criteria": [{"name": "Client", "values": ["${tags.Client}"], "operator": "EQUALS_TO"}]}]}, "category": "DOCUMENT"}], "tagReferences": [{"order": 0, "tagName": "Client", "mandatory": false, "multivalued": false}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'Contract', '{"id": "Contract", "data": {"ACL": "open"}, "category": "DOCUMENT", "tagReferences": [{"order": 0, "tagName": "Client", "mandatory": false, "multivalued": false}], "versioningMode": "AUTO"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'Invoice', '{"id": "Invoice", "data": {"ACL": "by-department"}, "category": "DOCUMENT", "handlers": [{"mode": "SYNC", "name": "Boxes-Even", "events": ["CREATE", "UPDATE"], "script": "const isGood = ((value) => value % 2 === 0\n);\nfor (const value of RuleUtil.getTagValues(this, \"Boxes\") ?? []) {\n  if ((await isGood(value, this))) continue;\n  throw ExceptionBuilder.createFunctionalException(''F00039'', ''The tag \"{}\" cannot hold \"{}\". {}'', \"Boxes\", value, \"Give an even number.\");\n}\n"}, {"mode": "SYNC", "name": "mark-paid", "events": ["Payment"], "module": "billing", "script": "function () { RuleUtil.setTagValue(this, ''Paid'', true); util.update(this); }"}], "displayNames": [{"value": "Invoice", "language": "EN"}, {"value": "Facture", "language": "FR"}], "tagReferences": [{"order": 0, "tagName": "Client", "mandatory": true, "multivalued": false}, {"order": 1, "pattern": "R-[0-9]+", "tagName": "Reference", "mandatory": false, "multivalued": false}, {"order": 2, "tagName": "Amount", "mandatory": false, "multivalued": false}, {"order": 3, "tagName": "Gross", "mandatory": false, "multivalued": false}, {"order": 4, "tagName": "Boxes", "mandatory": false, "multivalued": false}, {"order": 5, "access": [{"grant": "ALLOW", "principal": ["approvers"], "permission": ["READ", "UPDATE"]}], "tagName": "Margin", "mandatory": false, "multivalued": false}, {"order": 6, "tagName": "DueDate", "mandatory": false, "multivalued": false}, {"order": 7, "tagName": "Paid", "mandatory": false, "multivalued": false, "defaultValue": "false"}, {"order": 8, "tagName": "Department", "mandatory": false, "multivalued": false}, {"order": 9, "tagName": "Sites", "mandatory": false, "multivalued": true}, {"order": 10, "tagName": "Notes", "mandatory": false, "multivalued": false}, {"order": 11, "tagName": "Buyer", "mandatory": false, "multivalued": false}, {"order": 12, "tagName": "Entry", "mandatory": false, "multivalued": false}], "versioningMode": "MANUAL"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'Review', '{"id": "Review", "data": {"ACL": "open"}, "answers": [{"id": "Approve", "displayNames": [{"value": "Approve", "language": "EN"}]}, {"id": "Reject", "reasons": [{"order": 0, "tagName": "Notes", "mandatory": true, "multivalued": false}]}], "category": "TASK", "children": [{"id": "invoice", "classId": "Invoice", "category": "DOCUMENT", "required": true}], "workflow": "Approval"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'workflow', 'Approval', '{"id": "Approval", "taskClasses": ["Review"], "startTaskClass": "Review"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'group', 'accounting', '{"id": "accounting", "members": ["clerk"]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'user', 'clerk', '{"id": "clerk", "mail": "clerk@example.com", "displayName": "Clerk"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'user', 'approver', '{"id": "approver", "displayName": "Approver"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'scope', 'office', '{"id": "office", "data": {"ACL": "acl-scope"}, "people": {"profiles": [{"id": "SYSTEM_ADMIN", "name": "SYSTEM_ADMIN", "principals": ["admin"]}, {"id": "ADMIN", "name": "ADMIN", "principals": ["admin"]}, {"id": "approvers", "principals": ["approver"]}]}, "description": "Back office"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'storedsearch', 'Unpaid', '{"id": "Unpaid", "data": {"owner": "admin"}, "request": {"orderClauses": [{"name": "DueDate", "ascending": true}], "filterClauses": [{"clauses": [], "criteria": [{"name": "classid", "values": ["Invoice"], "operator": "EQUALS_TO"}, {"name": "Paid", "values": ["false"], "operator": "EQUALS_TO"}]}]}, "category": "DOCUMENT", "recipients": {"users": ["*"]}}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'registration', 'check-invoice', '{"id": "check-invoice", "name": "check-invoice", "order": 0, "phase": "BEFORE", "action": "CREATE", "filter": {"max": 20, "start": 0, "context": [], "orderClauses": [], "selectClause": {"fields": []}, "filterClauses": [{"type": "com.flower.docs.domain.search.AndClause", "clauses": [], "criteria": [{"name": "classid", "type": "STRING", "values": ["Invoice"], "operator": "EQUALS_TO"}]}]}, "module": "billing", "script": "import { gross } from ''money'';\nconst amount = Number(RuleUtil.getTagValue(component, ''Amount''));\nif (amount < 0) throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, ''Below zero'');\nRuleUtil.setTagValue(component, ''Gross'', gross(amount));\nlogger.info(api.assets.text(''footer.txt''));\n", "enabled": true, "handler": "com.flower.docs.core.tsp.operation.script.ScriptOperationHandler", "objectType": "DOCUMENT", "injectToken": false, "asynchronous": false, "stopOnException": true}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'registration', 'book-invoice', '{"id": "book-invoice", "name": "book-invoice", "order": 0, "phase": "AFTER", "action": "CREATE", "filter": {"max": 20, "start": 0, "context": [], "orderClauses": [], "selectClause": {"fields": []}, "filterClauses": [{"type": "com.flower.docs.domain.search.AndClause", "clauses": [], "criteria": [{"name": "classid", "type": "STRING", "values": ["Invoice"], "operator": "EQUALS_TO"}, {"name": "Department", "type": "STRING", "values": ["Sales"], "operator": "EQUALS_TO"}]}]}, "module": "billing", "enabled": true, "handler": "connector:ledger/book", "objectType": "DOCUMENT", "injectToken": false, "asynchronous": true, "stopOnException": true}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'eventhandler', 'keep-entry', '{"id": "keep-entry", "events": ["ledger.book.true"], "module": "billing", "script": "if (component) {\n  RuleUtil.setTagValue(component, ''Entry'', event.params.entry);\n  util.update(component);\n}\n"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'eventhandler', 'file-note', '{"id": "file-note", "events": ["Note", "signatures.completed.true"], "module": "billing", "script": "util.create(ComponentBuilder.folder().id(event.params.id).classId(''Binder'').name(event.name).build());\n"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'CreditNote', '{"id": "CreditNote", "data": {"ACL": "by-department"}, "extends": "Invoice", "category": "DOCUMENT"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'account', 'clerk', '{"id": "clerk", "stamp": "1771dba7-0fe3-4a44-b372-3af3a1ad8a63"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'account', 'approver', '{"id": "approver", "stamp": "bb2b1bc3-7ba2-4ae3-af28-e2c2b901ec86"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'user', 'expired', '{"id": "expired", "credentialsExpired": true}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'account', 'expired', '{"id": "expired", "stamp": "c4463d8c-5b5a-418a-866f-568dc253bdb0"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'user', 'locked', '{"id": "locked", "groups": ["accounting"]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'account', 'locked', '{"id": "locked", "stamp": "c368e6d6-3f4a-4d9f-a626-808b11080742"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'environment', 'STAGE', '{"id": "STAGE", "value": "production", "secret": false}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'environment', 'SIGNING_KEY', '{"id": "SIGNING_KEY", "sealed": "v1.M2rTzp1LoovxoZr9.is0lEOthebiah-q3TvJEQA.WnApaKsa7bIxoncEKaXL5abvHLnc-g", "secret": true}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'connector', 'signatures', '{"id": "signatures", "auth": {"in": "HEADER", "key": "v1.qidGN91VAtvhGQzw.Z6QG8PpPZnTuFzHfExcpbw.VzJ62WHQRFjsxes", "name": "X-API-Key", "type": "API_KEY"}, "baseUrl": "http://127.0.0.1:39259/signatures", "methods": [{"id": "list", "type": "ACTION", "endpoint": "accounts/{account}"}, {"id": "completed", "type": "WEBHOOK", "secret": "v1.OSRqi1EvNC6hZmYu.wf1wcK_JMaG_qYv2qHzenA.8a0KkVRtfCtxC1jqBWejgle_", "deliveryField": "id"}], "secrets": {"account": "v1.7fjPMr6efh1WPBcD.UVOXIi0axjpHlhOMtTPrRA.HyAPnc4RXzQLB20GSX9P-ydy1po"}}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'connector', 'ledger', '{"id": "ledger", "auth": {"flow": "AUTHORIZATION_CODE", "type": "OAUTH2", "clientId": "sepal", "tokenUrl": "http://127.0.0.1:39259/token", "clientSecret": "v1.kERVXTVYpbt8YVxb.R1TcdatLqMLYtF2K-5zbFg.vXTMoY4sjars9v0zGGsttrg", "authorizationUrl": "http://127.0.0.1:39259/authorize", "clientAuthentication": "BODY"}, "module": "billing", "baseUrl": "http://127.0.0.1:39259/ledger", "methods": [{"id": "book", "type": "ACTION", "script": "function before_action() {\n  method_request = { invoice: method_request_mergefields.id, since: last_successful_run_date };\n  return true;\n}\n", "endpoint": "entries", "httpMethod": "POST"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'registration', 'archive-contract', '{"id": "archive-contract", "name": "archive-contract", "order": 0, "phase": "AFTER", "action": "CREATE", "filter": {"max": 20, "start": 0, "context": [], "orderClauses": [], "selectClause": {"fields": []}, "filterClauses": [{"type": "com.flower.docs.domain.search.AndClause", "clauses": [], "criteria": [{"name": "classid", "type": "STRING", "values": ["Contract"], "operator": "EQUALS_TO"}]}]}, "script": "\n    if (!context.env.ARCHIVE) throw ExceptionBuilder.createFunctionalException(''F00039'', ''No archive is set'');\n    util.create(ComponentBuilder.folder().id(''archived-'' + component.getId()).classId(''Binder'').name(''A'').build());", "enabled": true, "handler": "com.flower.docs.core.tsp.operation.script.ScriptOperationHandler", "objectType": "DOCUMENT", "injectToken": false, "asynchronous": true, "stopOnException": false}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'registration', 'announce-task', '{"id": "announce-task", "name": "announce-task", "order": 0, "phase": "AFTER", "action": "DELETE", "enabled": true, "handler": "http://127.0.0.1:39259/hook", "objectType": "TASK", "injectToken": false, "asynchronous": false, "authorization": "sealed:v1.I2lRUdiA1m9M1ge5.2r0edCzdoGF8BQ5h_G5FNw.fJShdUxQwgqeMgCxrtpMyE0sa3qs", "stopOnException": true}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'eventhandler', 'install', '{"id": "install", "mode": "SYNC", "events": ["Install"], "script": "api.events.handle(''rename'', ''Rename'', ({ target, params }) => {\n        target.setName(params.name);\n        util.update(target);\n      }, { mode: ''SYNC'' });"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'eventhandler', 'rename', '{"id": "rename", "mode": "SYNC", "events": ["Rename"], "script": "({ target, params }) => {\n        target.setName(params.name);\n        util.update(target);\n      }", "dynamic": true}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'storedsearch', 'mine', '{"id": "mine", "data": {"owner": "clerk"}, "request": {"max": 5}, "category": "TASK"}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'deployment', 'letters', '{"id": "letters", "items": {"class": ["Letter"]}, "scripts": [], "dependencies": []}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'class', 'Letter', '{"id": "Letter", "data": {"ACL": "acl-readonly"}, "category": "DOCUMENT", "displayNames": [{"value": "Outgoing letter", "language": "EN"}]}');
INSERT INTO public.definitions (scope, kind, id, body) VALUES ('office', 'eventhandler', 'yearly', '{"id": "yearly", "script": "util.create(ComponentBuilder.folder().id(''from-cron'').classId(''Binder'').name(event.params.due).build());", "schedule": "40 54 5 24 12 *"}');


--
-- Data for Name: document_text; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.document_text (scope, component, file_id, terms, words) VALUES ('office', 6, 'a1ba197a-c2f1-426b-9182-2cb71ac9678e', '{twelve,oak,planks}', ' twelve oak planks ');
INSERT INTO public.document_text (scope, component, file_id, terms, words) VALUES ('office', 6, '4e35743e-84f0-4112-8e00-e4e9a575fc05', '{livre,a,l,entrepot,請,求,請求,書,求書,を,書を,受,を受,領,受領,し,領し,ま,しま,まし,た,した}', ' livre a l entrepot 請 求 書 を 受 領 し ま し た ');
INSERT INTO public.document_text (scope, component, file_id, terms, words) VALUES ('office', 6, 'fdd1f10c-c952-40e6-9e6e-544780d96336', '{handwritten,remark}', ' handwritten remark ');
INSERT INTO public.document_text (scope, component, file_id, terms, words) VALUES ('office', 11, 'ad9c3e16-11cd-4943-9f9b-10b952738256', '{the,definitive,lease}', ' the definitive lease ');


--
-- Data for Name: document_versions; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.document_versions (scope, document, "position", body) VALUES ('office', 2, 1, '{"id": "818697ba-4e0c-48f2-bfab-444488d78b30", "data": {"ACL": "acl-readonly", "owner": "admin", "status": "NEW", "classId": "OperationHandlerRegistration", "version": 1, "creationDate": "2026-12-24 05:54:21.063 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:21.063 +0000", "lastUpdateUser": "admin"}, "name": "check-invoice", "tags": [{"name": "OperationHandler", "value": ["com.flower.docs.core.tsp.operation.script.ScriptOperationHandler"], "readOnly": false}, {"name": "ExecutionPhase", "value": ["BEFORE"], "readOnly": false}, {"name": "Action", "value": ["CREATE"], "readOnly": false}, {"name": "ObjectType", "value": ["DOCUMENT"], "readOnly": false}, {"name": "Enabled", "value": ["true"], "readOnly": false}, {"name": "Asynchronous", "value": ["false"], "readOnly": false}, {"name": "StopOnException", "value": ["true"], "readOnly": false}, {"name": "RegistrationOrder", "value": ["0"], "readOnly": false}, {"name": "InjectToken", "value": ["false"], "readOnly": false}], "files": [{"id": "319cac84-fc18-45e5-8092-4c6312ef4376", "name": "check-invoice.js", "size": 306, "checksum": "a79ddc6bd45ede24f37aa3e4c9c41d18260e0ab8e7126258bba7ef4290c5fb63", "formatCode": "text/javascript", "creationDate": "2026-12-24 05:54:21.053 +0000"}, {"id": "2f70c77f-6423-4e1b-9fef-4fbeda698a3a", "name": "request", "size": 229, "checksum": "c8c3dad5980c808cb9e91f776c44acc546b8a0b53520a3fcaac865b29092be98", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:21.059 +0000"}], "category": "DOCUMENT", "versionLabel": "1.0", "currentVersion": false, "versionSeriesId": "check-invoice"}');
INSERT INTO public.document_versions (scope, document, "position", body) VALUES ('office', 3, 2, '{"id": "16c87991-7001-4563-b29e-7ec440b44af0", "data": {"ACL": "acl-readonly", "owner": "admin", "status": "NEW", "classId": "OperationHandlerRegistration", "version": 1, "creationDate": "2026-12-24 05:54:21.109 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:21.109 +0000", "lastUpdateUser": "admin"}, "name": "book-invoice", "tags": [{"name": "OperationHandler", "value": ["connector:ledger/book"], "readOnly": false}, {"name": "ExecutionPhase", "value": ["AFTER"], "readOnly": false}, {"name": "Action", "value": ["CREATE"], "readOnly": false}, {"name": "ObjectType", "value": ["DOCUMENT"], "readOnly": false}, {"name": "Enabled", "value": ["true"], "readOnly": false}, {"name": "Asynchronous", "value": ["true"], "readOnly": false}, {"name": "StopOnException", "value": ["true"], "readOnly": false}, {"name": "RegistrationOrder", "value": ["0"], "readOnly": false}, {"name": "InjectToken", "value": ["false"], "readOnly": false}], "files": [{"id": "61de3167-dae0-4e1b-ae83-300048daf9c6", "name": "request", "size": 371, "checksum": "9465af866fc4ccd8f3aadeb1dfb078c3f864b32120acac9d4b0aea64218dcfd7", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:21.106 +0000"}], "category": "DOCUMENT", "versionLabel": "1.0", "currentVersion": false, "versionSeriesId": "book-invoice"}');
INSERT INTO public.document_versions (scope, document, "position", body) VALUES ('office', 4, 3, '{"id": "554d8cb8-a577-4052-a7b8-22fdbdc0dba2", "data": {"ACL": "acl-readonly", "owner": "admin", "status": "NEW", "classId": "OperationHandlerRegistration", "version": 1, "creationDate": "2026-12-24 05:54:23.570 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:23.570 +0000", "lastUpdateUser": "admin"}, "name": "archive-contract", "tags": [{"name": "ExecutionPhase", "value": ["AFTER"], "readOnly": false}, {"name": "Action", "value": ["CREATE"], "readOnly": false}, {"name": "ObjectType", "value": ["DOCUMENT"], "readOnly": false}, {"name": "OperationHandler", "value": ["com.flower.docs.core.tsp.operation.script.ScriptOperationHandler"], "readOnly": false}, {"name": "Asynchronous", "value": ["true"], "readOnly": false}], "files": [{"id": "e2897b50-4714-45a1-b765-58a2487bec37", "name": "archive.js", "size": 8, "checksum": "b15d1b083c7e661168e186cda4ead1b5714fc38bdba3914f26c727483c7bcfdf", "formatCode": "text/javascript", "creationDate": "2026-12-24 05:54:23.564 +0000"}, {"id": "8e9ee987-5af7-4013-a5d0-e0e785a58cc1", "name": "request", "size": 75, "checksum": "90399aa44cbb454c74e48a4f257188ec4edacf1ba97ad09304b75e532af2154f", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:23.568 +0000"}], "category": "DOCUMENT", "versionLabel": "1.0", "currentVersion": false, "versionSeriesId": "archive-contract"}');
INSERT INTO public.document_versions (scope, document, "position", body) VALUES ('office', 4, 4, '{"id": "f91fd3a0-b96b-4ae5-9dd1-d59da99bebb9", "data": {"ACL": "acl-readonly", "owner": "admin", "status": "NEW", "classId": "OperationHandlerRegistration", "version": 2, "creationDate": "2026-12-24 05:54:23.570 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:23.643 +0000", "lastUpdateUser": "admin"}, "name": "archive-contract", "tags": [{"name": "ExecutionPhase", "value": ["AFTER"], "readOnly": false}, {"name": "Action", "value": ["CREATE"], "readOnly": false}, {"name": "ObjectType", "value": ["DOCUMENT"], "readOnly": false}, {"name": "OperationHandler", "value": ["com.flower.docs.core.tsp.operation.script.ScriptOperationHandler"], "readOnly": false}, {"name": "Asynchronous", "value": ["true"], "readOnly": false}], "files": [{"id": "efe8451f-4d26-4ec5-ab70-97622cd7216b", "name": "archive.js", "size": 227, "checksum": "0b438588084a00ca8549b4eff3779d8a4933ffed5ed3d159c1b03173e2902353", "formatCode": "text/javascript", "creationDate": "2026-12-24 05:54:23.635 +0000"}, {"id": "d1799567-6da7-47b1-bb07-fa4de26a060a", "name": "request", "size": 75, "checksum": "90399aa44cbb454c74e48a4f257188ec4edacf1ba97ad09304b75e532af2154f", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:23.635 +0000"}], "category": "DOCUMENT", "versionLabel": "1.1", "currentVersion": false, "versionSeriesId": "archive-contract"}');
INSERT INTO public.document_versions (scope, document, "position", body) VALUES ('office', 6, 5, '{"id": "9620265b-2659-4ece-b7ab-9035da170f36", "data": {"ACL": "by-department", "owner": "admin", "status": "NEW", "classId": "Invoice", "version": 3, "creationDate": "2026-12-24 05:54:24.104 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:26.013 +0000", "lastUpdateUser": "clerk"}, "name": "Facture d’été", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}, {"name": "Reference", "value": ["R-1"], "readOnly": false}, {"name": "Amount", "value": ["1250.50"], "readOnly": false}, {"name": "Boxes", "value": ["4"], "readOnly": false}, {"name": "Margin", "value": ["0.125"], "readOnly": false}, {"name": "DueDate", "value": ["1899676800000"], "readOnly": false}, {"name": "Department", "value": ["Sales"], "readOnly": false}, {"name": "Sites", "value": ["Lyon", "東京", "Αθήνα"], "readOnly": false}, {"name": "Notes", "value": ["Quotes '' and \", a backslash \\, an emoji 🌿,\na second line, and a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text "], "readOnly": false}, {"name": "Buyer", "value": ["clerk"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}, {"name": "Gross", "value": ["1500.60"], "readOnly": false}, {"name": "Entry", "value": ["L-1"], "readOnly": false}], "files": [{"id": "a1ba197a-c2f1-426b-9182-2cb71ac9678e", "name": "invoice.pdf", "size": 867, "checksum": "3fa8ad0a5724df60fbb1f2229bb2eb39134e56153f9c48da78649b5a2348d82b", "formatCode": "application/pdf", "creationDate": "2026-12-24 05:54:24.093 +0000"}, {"id": "4e35743e-84f0-4112-8e00-e4e9a575fc05", "name": "reçu.txt", "size": 55, "checksum": "af1db664998e36ac6d8b855192c71f2c242bead5421060b18c87a2c9b9b94a0b", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:24.093 +0000"}, {"id": "fdd1f10c-c952-40e6-9e6e-544780d96336", "name": "scan.bin", "size": 256, "checksum": "40aff2e9d2d8922e47afd4648e6967497158785fbd1da870e7110266bf944880", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:24.103 +0000"}], "category": "DOCUMENT", "versionLabel": "As received", "currentVersion": false, "versionSeriesId": "invoice-1"}');
INSERT INTO public.document_versions (scope, document, "position", body) VALUES ('office', 11, 6, '{"id": "0507449c-1130-4c50-9a6c-4e0837b5d74e", "data": {"ACL": "open", "owner": "clerk", "status": "NEW", "classId": "Contract", "version": 1, "creationDate": "2026-12-24 05:54:26.120 +0000", "creationUser": "clerk", "lastUpdateDate": "2026-12-24 05:54:26.120 +0000", "lastUpdateUser": "clerk"}, "name": "contract-1", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}], "files": [{"id": "9903785d-9801-4c88-876b-a1cf66614059", "name": "draft.txt", "size": 17, "checksum": "5a34c462767be80969d2fb5b87bf8b5248024e6a6d442ff417341c9e22c13b6c", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:26.117 +0000"}], "category": "DOCUMENT", "versionLabel": "1.0", "currentVersion": false, "versionSeriesId": "contract-1"}');
INSERT INTO public.document_versions (scope, document, "position", body) VALUES ('office', 11, 7, '{"id": "555425ec-e840-4546-a9ed-0e4586666e78", "data": {"ACL": "open", "owner": "clerk", "status": "NEW", "classId": "Contract", "version": 2, "creationDate": "2026-12-24 05:54:26.120 +0000", "creationUser": "clerk", "lastUpdateDate": "2026-12-24 05:54:26.244 +0000", "lastUpdateUser": "clerk"}, "name": "contract-1", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}], "files": [{"id": "ad9c3e16-11cd-4943-9f9b-10b952738256", "name": "signed.html", "size": 34, "checksum": "ea05138e8e21c79ec85d15f32ef92994c3081f67f296279a3aaa481dfd003a9d", "formatCode": "text/html", "creationDate": "2026-12-24 05:54:26.241 +0000"}], "category": "DOCUMENT", "versionLabel": "1.1", "currentVersion": false, "versionSeriesId": "contract-1"}');


--
-- Data for Name: facts; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('default', 1, 'USER', 'admin', NULL, 'CHANGE_PASSWORD', 'admin', NULL, '01MAK9TP2QT0N6KBHMEVDZS75K', '2026-12-24 05:54:19.630991+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('default', 2, 'SCOPE', 'office', NULL, 'CREATE', 'admin', NULL, '01MAK9TPBQVV4GW13Q9HTB696K', '2026-12-24 05:54:19.660591+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('default', 3, 'DOCUMENT', 'invoice-1', 1, 'CREATE', 'admin', NULL, '01MAK9TPCPQC0FT5JXQN0B5641', '2026-12-24 05:54:19.697758+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 4, 'LIBRARY', 'billing/money.ts', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.86285+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 5, 'ASSET', 'billing/footer.txt', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.869767+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 6, 'ACL', 'open', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.873874+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 7, 'ACL', 'restricted', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.876471+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 8, 'ACL', 'by-department', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.883315+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 9, 'TAG_CLASS', 'Client', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.884985+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 10, 'TAG_CLASS', 'Reference', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.8861+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 11, 'TAG_CLASS', 'Amount', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.88721+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 12, 'TAG_CLASS', 'Gross', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.88852+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 13, 'TAG_CLASS', 'Boxes', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.890812+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 14, 'TAG_CLASS', 'Margin', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.897298+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 15, 'TAG_CLASS', 'DueDate', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.898495+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 16, 'TAG_CLASS', 'Paid', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.9002+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 17, 'TAG_CLASS', 'Department', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.90227+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 18, 'TAG_CLASS', 'Sites', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.903644+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 19, 'TAG_CLASS', 'Notes', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.90493+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 20, 'TAG_CLASS', 'Buyer', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.909698+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 21, 'TAG_CLASS', 'Entry', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.911513+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 22, 'TAG_CATEGORY', 'Money', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.91432+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 23, 'FOLDER_CLASS', 'Binder', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.917787+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 24, 'VIRTUAL_FOLDER_CLASS', 'ClientFile', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.922453+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 25, 'DOCUMENT_CLASS', 'Contract', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:20.923909+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 26, 'DOCUMENT_CLASS', 'Invoice', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.010784+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 27, 'TASK_CLASS', 'Review', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.013759+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 28, 'WORKFLOW', 'Approval', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.015438+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 29, 'GROUP', 'accounting', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.017326+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 30, 'USER', 'clerk', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.019054+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 31, 'USER', 'approver', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.021199+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 32, 'SCOPE', 'office', NULL, 'UPDATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.023461+00', '{"technical": false, "updatedFields": [{"name": "people", "value": "{\"profiles\":[{\"id\":\"SYSTEM_ADMIN\",\"name\":\"SYSTEM_ADMIN\",\"principals\":[\"admin\"]},{\"id\":\"ADMIN\",\"name\":\"ADMIN\",\"principals\":[\"admin\"]},{\"id\":\"approvers\",\"principals\":[\"approver\"]}]}"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 33, 'STORED_SEARCH', 'Unpaid', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.028137+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 34, 'CONNECTOR', 'ledger', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.061219+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 35, 'DOCUMENT', 'check-invoice', 2, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.108274+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 36, 'DOCUMENT', 'check-invoice', 2, 'VERSION', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.108334+00', '{"technical": false, "updatedFields": [{"name": "versionLabel", "value": "1.0"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 37, 'DOCUMENT', 'book-invoice', 3, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.117848+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 38, 'DOCUMENT', 'book-invoice', 3, 'VERSION', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.117917+00', '{"technical": false, "updatedFields": [{"name": "versionLabel", "value": "1.0"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 39, 'EVENT_HANDLER', 'keep-entry', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.123008+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 40, 'EVENT_HANDLER', 'file-note', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.126023+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 41, 'DOCUMENT_CLASS', 'CreditNote', NULL, 'CREATE', 'admin', NULL, '01MAK9TQFCV4HPM03SCS81XPZ2', '2026-12-24 05:54:21.129176+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 42, 'USER', 'clerk', NULL, 'CHANGE_PASSWORD', 'admin', NULL, '01MAK9TQTW2W1HKNK54X03VY5S', '2026-12-24 05:54:21.365233+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 43, 'USER', 'approver', NULL, 'CHANGE_PASSWORD', 'admin', NULL, '01MAK9TR1RJVR1TFRX6ZGGH3AR', '2026-12-24 05:54:21.563909+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 44, 'USER', 'expired', NULL, 'CREATE', 'admin', NULL, '01MAK9TR831QYK55KVGSBSEF43', '2026-12-24 05:54:21.764546+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 45, 'USER', 'locked', NULL, 'CREATE', 'admin', NULL, '01MAK9TREA6XG4E8M9RQMDQV6Z', '2026-12-24 05:54:21.960631+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 46, 'ENVIRONMENT_VALUE', 'STAGE', NULL, 'CREATE', 'admin', NULL, '01MAK9TT0K0S1DZ0FJ9FZZ4T83', '2026-12-24 05:54:23.38613+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 47, 'ENVIRONMENT_VALUE', 'SIGNING_KEY', NULL, 'CREATE', 'admin', NULL, '01MAK9TT0K0S1DZ0FJ9FZZ4T83', '2026-12-24 05:54:23.386182+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 48, 'CONNECTOR', 'signatures', NULL, 'CREATE', 'admin', NULL, '01MAK9TT0XB9Z542YPRRDV9TBQ', '2026-12-24 05:54:23.396639+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 49, 'CONNECTOR', 'ledger', NULL, 'UPDATE', 'admin', NULL, '01MAK9TT1M88V56YDCSP1ANM21', '2026-12-24 05:54:23.421433+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 50, 'DOCUMENT', 'archive-contract', 4, 'CREATE', 'admin', NULL, '01MAK9TT5Q4NS17CQRHNBQV44X', '2026-12-24 05:54:23.596315+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 51, 'DOCUMENT', 'archive-contract', 4, 'VERSION', 'admin', NULL, '01MAK9TT5Q4NS17CQRHNBQV44X', '2026-12-24 05:54:23.596363+00', '{"technical": false, "updatedFields": [{"name": "versionLabel", "value": "1.0"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 52, 'DOCUMENT', 'archive-contract', 4, 'ADD_CONTENT', 'admin', NULL, '01MAK9TT7VQ8CDACEHB5MAER7Y', '2026-12-24 05:54:23.668905+00', '{"technical": false, "updatedFields": [{"name": "files", "value": "archive.js§request"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 53, 'DOCUMENT', 'archive-contract', 4, 'DELETE_CONTENT', 'admin', NULL, '01MAK9TT7VQ8CDACEHB5MAER7Y', '2026-12-24 05:54:23.668962+00', '{"technical": false, "updatedFields": [{"name": "files", "value": "archive.js§request"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 54, 'DOCUMENT', 'archive-contract', 4, 'VERSION', 'admin', NULL, '01MAK9TT7VQ8CDACEHB5MAER7Y', '2026-12-24 05:54:23.668968+00', '{"technical": false, "updatedFields": [{"name": "versionLabel", "value": "1.1"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 55, 'DOCUMENT', 'announce-task', 5, 'CREATE', 'admin', NULL, '01MAK9TTA2D4J5BQAHEHQWEMQ2', '2026-12-24 05:54:23.695153+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 56, 'EVENT_HANDLER', 'install', NULL, 'CREATE', 'admin', NULL, '01MAK9TTAJVTTYFSJ55ZCTTH8A', '2026-12-24 05:54:23.708324+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 57, 'EVENT_HANDLER', 'rename', NULL, 'CREATE', 'admin', 'install', '01MAK9TTB276AHV3ST76F7SSBB', '2026-12-24 05:54:23.951142+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 58, 'DOCUMENT', 'invoice-1', 6, 'CREATE', 'admin', NULL, '01MAK9TTP82G9KFF2HA7HE4BVM', '2026-12-24 05:54:24.131454+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 59, 'DOCUMENT', 'invoice-1', 6, 'UPDATE', 'admin', 'keep-entry', '01MAK9TTP82G9KFF2HA7HE4BVM', '2026-12-24 05:54:25.063377+00', '{"technical": false, "updatedFields": [{"name": "Entry", "value": "L-1"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 60, 'DOCUMENT', 'invoice-1', 6, 'INDEX', 'admin', NULL, '01MAK9TWJB0XNH9MW7XS69BQGW', '2026-12-24 05:54:25.999141+00', '{"technical": true, "updatedFields": [{"name": "files", "value": "scan.bin"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 61, 'DOCUMENT', 'invoice-1', 6, 'PROMOTE', 'clerk', NULL, '01MAK9TWJQS1BD0D0KNQT6MH02', '2026-12-24 05:54:26.01965+00', '{"technical": false, "updatedFields": [{"name": "versionLabel", "value": "As received"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 62, 'DOCUMENT', 'invoice-1', 6, 'VERSION', 'clerk', NULL, '01MAK9TWJQS1BD0D0KNQT6MH02', '2026-12-24 05:54:26.019697+00', '{"technical": false, "updatedFields": [{"name": "versionLabel", "value": "As received"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 63, 'DOCUMENT', 'invoice-1', 6, 'UPDATE', 'clerk', NULL, '01MAK9TWKDR8FK0EZCCC3J9BQ9', '2026-12-24 05:54:26.04168+00', '{"technical": false, "updatedFields": [{"name": "Amount", "value": "1300.00"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 64, 'DOCUMENT', 'invoice-1', 6, 'PRINTED', 'admin', NULL, '01MAK9TWKX950HC2WZP2M783JF', '2026-12-24 05:54:26.05028+00', '{"technical": false, "description": "Two copies", "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 65, 'DOCUMENT', 'invoice-2', 7, 'CREATE', 'admin', NULL, '01MAK9TWM625116R9M5T4CQRXW', '2026-12-24 05:54:26.068509+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 66, 'DOCUMENT', 'credit-1', 8, 'CREATE', 'admin', NULL, '01MAK9TWM625116R9M5T4CQRXW', '2026-12-24 05:54:26.068579+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 67, 'DOCUMENT', 'binned', 9, 'CREATE', 'admin', NULL, '01MAK9TWM625116R9M5T4CQRXW', '2026-12-24 05:54:26.068587+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 68, 'DOCUMENT', 'purged', 10, 'CREATE', 'admin', NULL, '01MAK9TWM625116R9M5T4CQRXW', '2026-12-24 05:54:26.068593+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 69, 'DOCUMENT', 'binned', 9, 'UPDATE', 'admin', NULL, '01MAK9TWMVG41ATRHMNFRX0C3D', '2026-12-24 05:54:26.083315+00', '{"technical": false, "updatedFields": [{"name": "status", "value": "DELETED"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 70, 'DOCUMENT', 'purged', 10, 'DELETE', 'admin', NULL, '01MAK9TWN65WS1TV72R53XJQYT', '2026-12-24 05:54:26.094515+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 71, 'DOCUMENT', 'contract-1', 11, 'CREATE', 'clerk', NULL, '01MAK9TWNY32ZX1GX3WMFMGZW0', '2026-12-24 05:54:26.125652+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 72, 'DOCUMENT', 'contract-1', 11, 'VERSION', 'clerk', NULL, '01MAK9TWNY32ZX1GX3WMFMGZW0', '2026-12-24 05:54:26.125693+00', '{"technical": false, "updatedFields": [{"name": "versionLabel", "value": "1.0"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 73, 'DOCUMENT', 'contract-1', 11, 'ADD_CONTENT', 'clerk', NULL, '01MAK9TWSR35PWTSCVWEWQMVNA', '2026-12-24 05:54:26.249693+00', '{"technical": false, "updatedFields": [{"name": "files", "value": "signed.html"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 74, 'DOCUMENT', 'contract-1', 11, 'DELETE_CONTENT', 'clerk', NULL, '01MAK9TWSR35PWTSCVWEWQMVNA', '2026-12-24 05:54:26.249732+00', '{"technical": false, "updatedFields": [{"name": "files", "value": "draft.txt"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 75, 'DOCUMENT', 'contract-1', 11, 'VERSION', 'clerk', NULL, '01MAK9TWSR35PWTSCVWEWQMVNA', '2026-12-24 05:54:26.249746+00', '{"technical": false, "updatedFields": [{"name": "versionLabel", "value": "1.1"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 76, 'FOLDER', 'year', 12, 'CREATE', 'clerk', NULL, '01MAK9TWTJKYQFNP9713PCC201', '2026-12-24 05:54:26.2752+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 77, 'FOLDER', 'quarter', 13, 'CREATE', 'clerk', NULL, '01MAK9TWTJKYQFNP9713PCC201', '2026-12-24 05:54:26.275262+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 78, 'FOLDER', 'year', 12, 'ADD_CONTENT', 'clerk', NULL, '01MAK9TWVDYSSCFA0203KTKWJA', '2026-12-24 05:54:26.308419+00', '{"technical": false, "updatedFields": [{"name": "children", "value": "quarter§contract-1"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 79, 'FOLDER', 'quarter', 13, 'ADD_CONTENT', 'clerk', NULL, '01MAK9TWWBDWPMD3E0SKSZGRA1', '2026-12-24 05:54:26.320534+00', '{"technical": false, "updatedFields": [{"name": "children", "value": "credit-1§invoice-1"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 80, 'VIRTUAL_FOLDER', 'cafe', 14, 'CREATE', 'clerk', NULL, '01MAK9TWWM07QWHS8ZJEV5PHF0', '2026-12-24 05:54:26.332443+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 81, 'TASK', 'review-1', 15, 'CREATE', 'admin', NULL, '01MAK9TWX0RMKM0FKKRS9X9FXM', '2026-12-24 05:54:26.346031+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 82, 'TASK', 'review-2', 16, 'CREATE', 'admin', NULL, '01MAK9TWX0RMKM0FKKRS9X9FXM', '2026-12-24 05:54:26.346078+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 83, 'TASK', 'review-1', 15, 'ANSWER', 'approver', NULL, '01MAK9TWXD62M7VPJQB1GT2MJ6', '2026-12-24 05:54:26.363409+00', '{"technical": false, "updatedFields": [{"name": "answer", "value": "Reject"}, {"name": "Notes", "value": "Unsigned"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 84, 'STORED_SEARCH', 'mine', NULL, 'CREATE', 'clerk', NULL, '01MAK9TWY13SX7D6VYMNZAXPMN', '2026-12-24 05:54:26.377009+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 85, 'DOCUMENT', 'credit-1', 8, 'LOCK', 'clerk', NULL, '01MAK9TWZ4QEB3PK1WK41CHBHN', '2026-12-24 05:54:26.409798+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 87, 'DOCUMENT_CLASS', 'Letter', NULL, 'CREATE', 'admin', NULL, '01MAK9TX1BFQ9C6KZAGJJWBB44', '2026-12-24 05:54:26.811213+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 89, 'DOCUMENT_CLASS', 'Letter', NULL, 'UPDATE', 'admin', NULL, '01MAK9TXE2VQWJ8VVTZQYG1V7C', '2026-12-24 05:54:27.151102+00', '{"technical": false, "updatedFields": [{"name": "displayNames", "value": "{\"language\":\"EN\",\"value\":\"Outgoing letter\"}"}]}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 90, 'EVENT_HANDLER', 'slow', NULL, 'CREATE', 'admin', NULL, '01MAK9TXSQNFC6H1TAG2CS4S12', '2026-12-24 05:54:27.265294+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 91, 'FOLDER', 'from-first-webhook', 19, 'CREATE', 'system', 'file-note', '01MAK9TXRTKTGABX861G3KPHDS', '2026-12-24 05:54:27.289248+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 92, 'EVENT_HANDLER', 'slow', NULL, 'DELETE', 'admin', NULL, '01MAK9V47V51GV6JMT6P7GAMJ9', '2026-12-24 05:54:33.859001+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 93, 'DOCUMENT', 'invoice-3', 201, 'CREATE', 'admin', NULL, '01MAK9V73YMRTZEB6PC9ATB19D', '2026-12-24 05:54:37.186916+00', '{"technical": false, "updatedFields": []}');
INSERT INTO public.facts (scope, id, object_type, object_id, component, action, user_id, handler, request_id, created_at, details) VALUES ('office', 94, 'EVENT_HANDLER', 'yearly', NULL, 'CREATE', 'admin', NULL, '01MAK9V7MQV2AJ09TMQ35FTT0H', '2026-12-24 05:54:37.356701+00', '{"technical": false, "updatedFields": []}');


--
-- Data for Name: favorites; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.favorites (scope, user_id, component, "position") VALUES ('office', 'clerk', 12, 1);
INSERT INTO public.favorites (scope, user_id, component, "position") VALUES ('office', 'clerk', 6, 2);


--
-- Data for Name: files; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', '2f70c77f-6423-4e1b-9fef-4fbeda698a3a', '{"id": "2f70c77f-6423-4e1b-9fef-4fbeda698a3a", "name": "request", "size": 229, "checksum": "c8c3dad5980c808cb9e91f776c44acc546b8a0b53520a3fcaac865b29092be98", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:21.059 +0000"}', NULL, 2, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', '319cac84-fc18-45e5-8092-4c6312ef4376', '{"id": "319cac84-fc18-45e5-8092-4c6312ef4376", "name": "check-invoice.js", "size": 306, "checksum": "a79ddc6bd45ede24f37aa3e4c9c41d18260e0ab8e7126258bba7ef4290c5fb63", "formatCode": "text/javascript", "creationDate": "2026-12-24 05:54:21.053 +0000"}', NULL, 2, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', '61de3167-dae0-4e1b-ae83-300048daf9c6', '{"id": "61de3167-dae0-4e1b-ae83-300048daf9c6", "name": "request", "size": 371, "checksum": "9465af866fc4ccd8f3aadeb1dfb078c3f864b32120acac9d4b0aea64218dcfd7", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:21.106 +0000"}', NULL, 3, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', '8e9ee987-5af7-4013-a5d0-e0e785a58cc1', '{"id": "8e9ee987-5af7-4013-a5d0-e0e785a58cc1", "name": "request", "size": 75, "checksum": "90399aa44cbb454c74e48a4f257188ec4edacf1ba97ad09304b75e532af2154f", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:23.568 +0000"}', NULL, 4, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', 'e2897b50-4714-45a1-b765-58a2487bec37', '{"id": "e2897b50-4714-45a1-b765-58a2487bec37", "name": "archive.js", "size": 8, "checksum": "b15d1b083c7e661168e186cda4ead1b5714fc38bdba3914f26c727483c7bcfdf", "formatCode": "text/javascript", "creationDate": "2026-12-24 05:54:23.564 +0000"}', NULL, 4, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', 'd1799567-6da7-47b1-bb07-fa4de26a060a', '{"id": "d1799567-6da7-47b1-bb07-fa4de26a060a", "name": "request", "size": 75, "checksum": "90399aa44cbb454c74e48a4f257188ec4edacf1ba97ad09304b75e532af2154f", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:23.635 +0000"}', NULL, 4, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', 'efe8451f-4d26-4ec5-ab70-97622cd7216b', '{"id": "efe8451f-4d26-4ec5-ab70-97622cd7216b", "name": "archive.js", "size": 227, "checksum": "0b438588084a00ca8549b4eff3779d8a4933ffed5ed3d159c1b03173e2902353", "formatCode": "text/javascript", "creationDate": "2026-12-24 05:54:23.635 +0000"}', NULL, 4, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', '4e35743e-84f0-4112-8e00-e4e9a575fc05', '{"id": "4e35743e-84f0-4112-8e00-e4e9a575fc05", "name": "reçu.txt", "size": 55, "checksum": "af1db664998e36ac6d8b855192c71f2c242bead5421060b18c87a2c9b9b94a0b", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:24.093 +0000"}', NULL, 6, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', 'a1ba197a-c2f1-426b-9182-2cb71ac9678e', '{"id": "a1ba197a-c2f1-426b-9182-2cb71ac9678e", "name": "invoice.pdf", "size": 867, "checksum": "3fa8ad0a5724df60fbb1f2229bb2eb39134e56153f9c48da78649b5a2348d82b", "formatCode": "application/pdf", "creationDate": "2026-12-24 05:54:24.093 +0000"}', NULL, 6, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', 'fdd1f10c-c952-40e6-9e6e-544780d96336', '{"id": "fdd1f10c-c952-40e6-9e6e-544780d96336", "name": "scan.bin", "size": 256, "checksum": "40aff2e9d2d8922e47afd4648e6967497158785fbd1da870e7110266bf944880", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:24.103 +0000"}', NULL, 6, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', '9903785d-9801-4c88-876b-a1cf66614059', '{"id": "9903785d-9801-4c88-876b-a1cf66614059", "name": "draft.txt", "size": 17, "checksum": "5a34c462767be80969d2fb5b87bf8b5248024e6a6d442ff417341c9e22c13b6c", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:26.117 +0000"}', NULL, 11, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', 'ad9c3e16-11cd-4943-9f9b-10b952738256', '{"id": "ad9c3e16-11cd-4943-9f9b-10b952738256", "name": "signed.html", "size": 34, "checksum": "ea05138e8e21c79ec85d15f32ef92994c3081f67f296279a3aaa481dfd003a9d", "formatCode": "text/html", "creationDate": "2026-12-24 05:54:26.241 +0000"}', NULL, 11, NULL);
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', '8e2549e2-0e2b-4668-b412-5433d9142443', '{"id": "8e2549e2-0e2b-4668-b412-5433d9142443", "name": "upload.txt", "size": 16, "checksum": "5c7a75f593009ad5f9617e9df9ddd41dee149d92b29c4eb66fced5bd27cbcde6", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:26.423 +0000"}', 'clerk', NULL, '2126-11-30 05:54:26.423515+00');
INSERT INTO public.files (scope, id, body, uploader, document, expires_at) VALUES ('office', 'eb5059da-c70e-4ead-a907-e9d747426bc1', '{"id": "eb5059da-c70e-4ead-a907-e9d747426bc1", "name": "late.txt", "size": 18, "checksum": "4c50a720b298c8a6261e7fdc62809e6e22559b69017bb5e96d2f4d76e4d42cc2", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:36.824 +0000"}', NULL, 201, NULL);


--
-- Data for Name: folder_children; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.folder_children (scope, folder, child, "position") VALUES ('office', 12, 13, 1);
INSERT INTO public.folder_children (scope, folder, child, "position") VALUES ('office', 12, 11, 2);
INSERT INTO public.folder_children (scope, folder, child, "position") VALUES ('office', 13, 8, 3);
INSERT INTO public.folder_children (scope, folder, child, "position") VALUES ('office', 13, 6, 4);


--
-- Data for Name: handler_activity; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'connector:ledger', 3, 0, 0, 64.11, 58.1);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'install', 1, 0, 0, 228.03, 228.03);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'book-invoice', 1, 0, 0, 583.8, 583.8);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'keep-entry', 1, 0, 0, 220.52, 220.52);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'archive-contract', 1, 1, 0, 9.45, 9.45);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'full-text-on-create', 2, 0, 0, 1779.97, 1751.66);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'full-text-on-add-content', 1, 0, 0, 27.77, 27.77);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'file-note', 1, 0, 0, 13.24, 13.24);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'slow', 1, 0, 0, 6518.73, 6518.73);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'Invoice.Boxes-Even', 8, 0, 0, 45.74, 32.32);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'check-invoice', 5, 1, 0, 328.98, 301.91);
INSERT INTO public.handler_activity (scope, minute, handler, runs, vetoed, failed, total_ms, max_ms) VALUES ('office', '2026-12-24 05:54:00+00', 'connector:signatures/completed', 3, 0, 0, 12.24, 9.01);


--
-- Data for Name: handler_runs; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TT2BP9TTADH9YP24EKJ9', 'connector:ledger', NULL, '01MAK9TT23CP7WV9R98E9H2HPX', 'OK', '{"id": "01MAK9TT2BP9TTADH9YP24EKJ9", "logs": [], "user": "admin", "error": null, "phase": "CONNECTOR", "action": "AUTHORIZE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "connector:ledger", "outcome": "OK", "component": null, "requestId": "01MAK9TT23CP7WV9R98E9H2HPX", "startedAt": "2026-12-24T05:54:23.435Z", "durationMs": 5.18, "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TT5BPBV736ZA2HDGBWBH', 'connector:ledger', NULL, '01MAK9TT54X7MM3MB79W3HWDDA', 'OK', '{"id": "01MAK9TT5BPBV736ZA2HDGBWBH", "logs": [], "user": "admin", "error": null, "phase": "CONNECTOR", "action": "AUTHORIZE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "connector:ledger", "outcome": "OK", "component": null, "requestId": "01MAK9TT54X7MM3MB79W3HWDDA", "startedAt": "2026-12-24T05:54:23.531Z", "durationMs": 0.83, "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TT35VZSKCR0WTPDC3R5C', 'connector:ledger', NULL, '01MAK9TT2ZE2KSMKKPEYM6WKQB', 'OK', '{"id": "01MAK9TT35VZSKCR0WTPDC3R5C", "logs": [], "user": "admin", "error": null, "phase": "CONNECTOR", "action": "AUTHORIZE", "parent": null, "changes": {"calls": [{"url": "http://127.0.0.1:39259/token", "made": true, "method": "POST", "status": 200}], "fields": [], "writes": []}, "handler": "connector:ledger", "outcome": "OK", "component": null, "requestId": "01MAK9TT2ZE2KSMKKPEYM6WKQB", "startedAt": "2026-12-24T05:54:23.461Z", "durationMs": 58.1, "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TTB87N4TEN79RFZX53Z5', 'install', NULL, '01MAK9TTB276AHV3ST76F7SSBB', 'OK', '{"id": "01MAK9TTB87N4TEN79RFZX53Z5", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "Install", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "install", "outcome": "OK", "component": null, "requestId": "01MAK9TTB276AHV3ST76F7SSBB", "startedAt": "2026-12-24T05:54:23.720Z", "durationMs": 228.03, "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TTR0Y1AWWFT8XQ7R48ZY', 'Invoice.Boxes-Even', 'invoice-1', '01MAK9TTP82G9KFF2HA7HE4BVM', 'OK', '{"id": "01MAK9TTR0Y1AWWFT8XQ7R48ZY", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "Invoice.CREATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "Invoice.Boxes-Even", "outcome": "OK", "component": "invoice-1", "requestId": "01MAK9TTP82G9KFF2HA7HE4BVM", "startedAt": "2026-12-24T05:54:24.128Z", "durationMs": 2.45, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TTQAKHNWZSSCDBK4HSSK', 'check-invoice', 'invoice-1', '01MAK9TTP82G9KFF2HA7HE4BVM', 'OK', '{"id": "01MAK9TTQAKHNWZSSCDBK4HSSK", "logs": [{"level": "INFO", "message": "Payable à 30 jours"}], "user": "admin", "error": null, "phase": "BEFORE", "action": "CREATE", "parent": null, "changes": {"calls": [], "fields": [{"name": "Gross", "after": "1500.60"}], "writes": []}, "handler": "check-invoice", "outcome": "OK", "component": "invoice-1", "requestId": "01MAK9TTP82G9KFF2HA7HE4BVM", "startedAt": "2026-12-24T05:54:24.106Z", "durationMs": 16.82, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TTSZD03BE8XD32MKN4YK', 'book-invoice', 'invoice-1', '01MAK9TTP82G9KFF2HA7HE4BVM', 'OK', '{"id": "01MAK9TTSZD03BE8XD32MKN4YK", "logs": [], "user": "admin", "error": null, "phase": "AFTER", "action": "CREATE", "parent": null, "changes": {"calls": [{"url": "http://127.0.0.1:39259/ledger/entries", "made": true, "method": "POST", "status": 200}], "fields": [], "writes": []}, "handler": "book-invoice", "outcome": "OK", "component": "invoice-1", "requestId": "01MAK9TTP82G9KFF2HA7HE4BVM", "startedAt": "2026-12-24T05:54:24.191Z", "durationMs": 583.8, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": true}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TVKV2XR1FPSSMYKE7ZBP', 'Invoice.Boxes-Even', 'invoice-1', '01MAK9TTP82G9KFF2HA7HE4BVM', 'OK', '{"id": "01MAK9TVKV2XR1FPSSMYKE7ZBP", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "Invoice.UPDATE", "parent": "01MAK9TVEN3WWJMYZY0AE6MZAA", "changes": {"calls": [], "fields": [], "writes": []}, "handler": "Invoice.Boxes-Even", "outcome": "OK", "component": "invoice-1", "requestId": "01MAK9TTP82G9KFF2HA7HE4BVM", "startedAt": "2026-12-24T05:54:25.019Z", "durationMs": 32.32, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TVEN3WWJMYZY0AE6MZAA', 'keep-entry', 'invoice-1', '01MAK9TTP82G9KFF2HA7HE4BVM', 'OK', '{"id": "01MAK9TVEN3WWJMYZY0AE6MZAA", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "ledger.book.true", "parent": "01MAK9TTSZD03BE8XD32MKN4YK", "changes": {"calls": [], "fields": [], "writes": [{"id": "invoice-1", "action": "UPDATE", "fields": [{"name": "Entry", "after": "L-1"}], "objectType": "DOCUMENT"}]}, "handler": "keep-entry", "outcome": "OK", "component": "invoice-1", "requestId": "01MAK9TTP82G9KFF2HA7HE4BVM", "startedAt": "2026-12-24T05:54:24.853Z", "durationMs": 220.52, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": true}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TTS6YAPVR6M78JMXMH35', 'full-text-on-create', 'invoice-1', '01MAK9TTP82G9KFF2HA7HE4BVM', 'OK', '{"id": "01MAK9TTS6YAPVR6M78JMXMH35", "logs": [{"level": "INFO", "message": "\"invoice.pdf\": 17 characters indexed"}, {"level": "INFO", "message": "\"reçu.txt\": 30 characters indexed"}, {"level": "INFO", "message": "\"scan.bin\": its type has no text"}], "user": "admin", "error": null, "phase": "AFTER", "action": "CREATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "full-text-on-create", "outcome": "OK", "component": "invoice-1", "requestId": "01MAK9TTP82G9KFF2HA7HE4BVM", "startedAt": "2026-12-24T05:54:24.167Z", "durationMs": 1751.66, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": true}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWPZDSAC65SP3V31FAWC', 'full-text-on-create', 'contract-1', '01MAK9TWNY32ZX1GX3WMFMGZW0', 'OK', '{"id": "01MAK9TWPZDSAC65SP3V31FAWC", "logs": [{"level": "INFO", "message": "\"draft.txt\": 17 characters indexed"}], "user": "clerk", "error": null, "phase": "AFTER", "action": "CREATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "full-text-on-create", "outcome": "OK", "component": "contract-1", "requestId": "01MAK9TWNY32ZX1GX3WMFMGZW0", "startedAt": "2026-12-24T05:54:26.143Z", "durationMs": 28.31, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": true}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWQ7RS4HH59JMK79FHR0', 'archive-contract', 'contract-1', '01MAK9TWNY32ZX1GX3WMFMGZW0', 'VETOED', '{"id": "01MAK9TWQ7RS4HH59JMK79FHR0", "logs": [], "user": "clerk", "error": {"code": "F00039", "line": 2, "message": "F00039: No archive is set"}, "phase": "AFTER", "action": "CREATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "archive-contract", "outcome": "VETOED", "component": "contract-1", "requestId": "01MAK9TWNY32ZX1GX3WMFMGZW0", "startedAt": "2026-12-24T05:54:26.151Z", "durationMs": 9.45, "objectType": "DOCUMENT", "rolledBack": true, "asynchronous": true}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWNM1X29TR2M2MEJQJE9', 'check-invoice', 'vetoed', '01MAK9TWNJC9YQG1W99TEGRM29', 'VETOED', '{"id": "01MAK9TWNM1X29TR2M2MEJQJE9", "logs": [], "user": "clerk", "error": {"code": "F00039", "line": 3, "message": "F00039: Below zero"}, "phase": "BEFORE", "action": "CREATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "check-invoice", "outcome": "VETOED", "component": "vetoed", "requestId": "01MAK9TWNJC9YQG1W99TEGRM29", "startedAt": "2026-12-24T05:54:26.100Z", "durationMs": 4.04, "objectType": "DOCUMENT", "rolledBack": true, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWN115G1NCT6Q5KAPZ4E', 'Invoice.Boxes-Even', 'binned', '01MAK9TWMVG41ATRHMNFRX0C3D', 'OK', '{"id": "01MAK9TWN115G1NCT6Q5KAPZ4E", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "Invoice.UPDATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "Invoice.Boxes-Even", "outcome": "OK", "component": "binned", "requestId": "01MAK9TWMVG41ATRHMNFRX0C3D", "startedAt": "2026-12-24T05:54:26.081Z", "durationMs": 1.68, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWMKWCV26X2ZHXXA9A2G', 'Invoice.Boxes-Even', 'binned', '01MAK9TWM625116R9M5T4CQRXW', 'OK', '{"id": "01MAK9TWMKWCV26X2ZHXXA9A2G", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "Invoice.CREATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "Invoice.Boxes-Even", "outcome": "OK", "component": "binned", "requestId": "01MAK9TWM625116R9M5T4CQRXW", "startedAt": "2026-12-24T05:54:26.067Z", "durationMs": 0.62, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWMJRPK91ZRKQPTYYPRR', 'Invoice.Boxes-Even', 'credit-1', '01MAK9TWM625116R9M5T4CQRXW', 'OK', '{"id": "01MAK9TWMJRPK91ZRKQPTYYPRR", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "CreditNote.CREATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "Invoice.Boxes-Even", "outcome": "OK", "component": "credit-1", "requestId": "01MAK9TWM625116R9M5T4CQRXW", "startedAt": "2026-12-24T05:54:26.066Z", "durationMs": 1.17, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWMHWX9DC6TQEYJMCA35', 'Invoice.Boxes-Even', 'invoice-2', '01MAK9TWM625116R9M5T4CQRXW', 'OK', '{"id": "01MAK9TWMHWX9DC6TQEYJMCA35", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "Invoice.CREATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "Invoice.Boxes-Even", "outcome": "OK", "component": "invoice-2", "requestId": "01MAK9TWM625116R9M5T4CQRXW", "startedAt": "2026-12-24T05:54:26.065Z", "durationMs": 1.08, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWMBWTJ4MCTQNS618CBM', 'check-invoice', 'binned', '01MAK9TWM625116R9M5T4CQRXW', 'OK', '{"id": "01MAK9TWMBWTJ4MCTQNS618CBM", "logs": [{"level": "INFO", "message": "Payable à 30 jours"}], "user": "admin", "error": null, "phase": "BEFORE", "action": "CREATE", "parent": null, "changes": {"calls": [], "fields": [{"name": "Gross", "after": "6.00"}], "writes": []}, "handler": "check-invoice", "outcome": "OK", "component": "binned", "requestId": "01MAK9TWM625116R9M5T4CQRXW", "startedAt": "2026-12-24T05:54:26.059Z", "durationMs": 2.48, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWM8452TE83ZGJ35925V', 'check-invoice', 'invoice-2', '01MAK9TWM625116R9M5T4CQRXW', 'OK', '{"id": "01MAK9TWM8452TE83ZGJ35925V", "logs": [{"level": "INFO", "message": "Payable à 30 jours"}], "user": "admin", "error": null, "phase": "BEFORE", "action": "CREATE", "parent": null, "changes": {"calls": [], "fields": [{"name": "Gross", "after": "96.00"}], "writes": []}, "handler": "check-invoice", "outcome": "OK", "component": "invoice-2", "requestId": "01MAK9TWM625116R9M5T4CQRXW", "startedAt": "2026-12-24T05:54:26.056Z", "durationMs": 3.73, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWKPCCTF214PMBNX50A0', 'Invoice.Boxes-Even', 'invoice-1', '01MAK9TWKDR8FK0EZCCC3J9BQ9', 'OK', '{"id": "01MAK9TWKPCCTF214PMBNX50A0", "logs": [], "user": "clerk", "error": null, "phase": "EVENT", "action": "Invoice.UPDATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "Invoice.Boxes-Even", "outcome": "OK", "component": "invoice-1", "requestId": "01MAK9TWKDR8FK0EZCCC3J9BQ9", "startedAt": "2026-12-24T05:54:26.038Z", "durationMs": 2.62, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TWVABYHTT7ZW22VW52F0', 'full-text-on-add-content', 'contract-1', '01MAK9TWSR35PWTSCVWEWQMVNA', 'OK', '{"id": "01MAK9TWVABYHTT7ZW22VW52F0", "logs": [{"level": "INFO", "message": "\"signed.html\": 20 characters indexed"}], "user": "clerk", "error": null, "phase": "AFTER", "action": "ADD_CONTENT", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "full-text-on-add-content", "outcome": "OK", "component": "contract-1", "requestId": "01MAK9TWSR35PWTSCVWEWQMVNA", "startedAt": "2026-12-24T05:54:26.283Z", "durationMs": 27.77, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": true}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TXTB8RRHRA9FBQJ3BDGE', 'file-note', NULL, '01MAK9TXRTKTGABX861G3KPHDS', 'OK', '{"id": "01MAK9TXTB8RRHRA9FBQJ3BDGE", "logs": [], "user": "system", "error": null, "phase": "EVENT", "action": "signatures.completed.true", "parent": "01MAK9TXSE6NMQFG471DXA47AB", "changes": {"calls": [], "fields": [], "writes": [{"id": "from-first-webhook", "action": "CREATE", "fields": [], "objectType": "FOLDER"}]}, "handler": "file-note", "outcome": "OK", "component": null, "requestId": "01MAK9TXRTKTGABX861G3KPHDS", "startedAt": "2026-12-24T05:54:27.275Z", "durationMs": 13.24, "rolledBack": false, "asynchronous": true}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TXSE6NMQFG471DXA47AB', 'connector:signatures/completed', NULL, '01MAK9TXRTKTGABX861G3KPHDS', 'OK', '{"id": "01MAK9TXSE6NMQFG471DXA47AB", "logs": [], "user": "system", "error": null, "phase": "CONNECTOR", "action": "WEBHOOK", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "connector:signatures/completed", "outcome": "OK", "component": null, "requestId": "01MAK9TXRTKTGABX861G3KPHDS", "startedAt": "2026-12-24T05:54:27.246Z", "durationMs": 9.01, "rolledBack": false, "asynchronous": true}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TXS2EE5MAZ3Y86PZMPKP', 'connector:signatures/completed', NULL, '01MAK9TXRTKTGABX861G3KPHDS', 'OK', '{"id": "01MAK9TXS2EE5MAZ3Y86PZMPKP", "logs": [], "user": "system", "error": null, "phase": "CONNECTOR", "action": "RECEIVE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "connector:signatures/completed", "outcome": "OK", "component": null, "requestId": "01MAK9TXRTKTGABX861G3KPHDS", "startedAt": "2026-12-24T05:54:27.234Z", "durationMs": 1.08, "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9TXTRSQFHEEQMSX0S8R04', 'slow', NULL, '01MAK9TXT8BEYX6GP93Y7NYBRR', 'OK', '{"id": "01MAK9TXTRSQFHEEQMSX0S8R04", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "Slow", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "slow", "outcome": "OK", "component": null, "requestId": "01MAK9TXT8BEYX6GP93Y7NYBRR", "startedAt": "2026-12-24T05:54:27.288Z", "durationMs": 6518.73, "rolledBack": false, "asynchronous": true}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9V7FXS7MX0HHA7B15ZBHE', 'Invoice.Boxes-Even', 'invoice-3', '01MAK9V73YMRTZEB6PC9ATB19D', 'OK', '{"id": "01MAK9V7FXS7MX0HHA7B15ZBHE", "logs": [], "user": "admin", "error": null, "phase": "EVENT", "action": "Invoice.CREATE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "Invoice.Boxes-Even", "outcome": "OK", "component": "invoice-3", "requestId": "01MAK9V73YMRTZEB6PC9ATB19D", "startedAt": "2026-12-24T05:54:37.181Z", "durationMs": 3.8, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9V75VYPMEJXD9FDZ0AJ7E', 'check-invoice', 'invoice-3', '01MAK9V73YMRTZEB6PC9ATB19D', 'OK', '{"id": "01MAK9V75VYPMEJXD9FDZ0AJ7E", "logs": [{"level": "INFO", "message": "Payable à 30 jours"}], "user": "admin", "error": null, "phase": "BEFORE", "action": "CREATE", "parent": null, "changes": {"calls": [], "fields": [{"name": "Gross", "after": "12.00"}], "writes": []}, "handler": "check-invoice", "outcome": "OK", "component": "invoice-3", "requestId": "01MAK9V73YMRTZEB6PC9ATB19D", "startedAt": "2026-12-24T05:54:36.859Z", "durationMs": 301.91, "objectType": "DOCUMENT", "rolledBack": false, "asynchronous": false}');
INSERT INTO public.handler_runs (scope, id, handler, component, request_id, outcome, body) VALUES ('office', '01MAK9V7JBEQ55JK5VSJBSZA9J', 'connector:signatures/completed', NULL, '01MAK9V7HWKZ1N0S7VABW3AJ4E', 'OK', '{"id": "01MAK9V7JBEQ55JK5VSJBSZA9J", "logs": [], "user": "system", "error": null, "phase": "CONNECTOR", "action": "RECEIVE", "parent": null, "changes": {"calls": [], "fields": [], "writes": []}, "handler": "connector:signatures/completed", "outcome": "OK", "component": null, "requestId": "01MAK9V7HWKZ1N0S7VABW3AJ4E", "startedAt": "2026-12-24T05:54:37.259Z", "durationMs": 2.15, "rolledBack": false, "asynchronous": false}');


--
-- Data for Name: jobs; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.jobs (scope, id, type, summary, payload, cause, component, attempts, error, dead, created_at, run_at) VALUES ('office', 'a25b6cc7-7894-42ca-8c76-a57f4901aa4b', 'handler', '{"action": "CREATE", "handler": "archive-contract", "component": "contract-1", "objectType": "DOCUMENT"}', '{"id": "contract-1", "key": "11", "action": "CREATE", "object": {"id": "contract-1", "data": {"ACL": "open", "owner": "clerk", "status": "NEW", "classId": "Contract", "version": 1, "creationDate": "2026-12-24 05:54:26.120 +0000", "creationUser": "clerk", "lastUpdateDate": "2026-12-24 05:54:26.120 +0000", "lastUpdateUser": "clerk"}, "name": "contract-1", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}], "files": [{"id": "9903785d-9801-4c88-876b-a1cf66614059", "name": "draft.txt", "size": 17, "checksum": "5a34c462767be80969d2fb5b87bf8b5248024e6a6d442ff417341c9e22c13b6c", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:26.117 +0000"}], "category": "DOCUMENT", "versionLabel": "1.0", "currentVersion": true, "versionSeriesId": "contract-1"}, "handler": "archive-contract", "objectType": "DOCUMENT"}', '{"user": "clerk", "chain": [], "runId": null, "requestId": "01MAK9TWNY32ZX1GX3WMFMGZW0"}', 11, 1, '{"code": "F00039", "line": 2, "message": "F00039: No archive is set"}', true, '2026-12-24 05:54:26.125891+00', '2026-12-24 05:54:26.16685+00');
INSERT INTO public.jobs (scope, id, type, summary, payload, cause, component, attempts, error, dead, created_at, run_at) VALUES ('office', '0445bdba-f8c8-4f8d-9409-b83a77a80dde', 'handler', '{"action": "CREATE", "handler": "book-invoice", "component": "invoice-3", "objectType": "DOCUMENT"}', '{"id": "invoice-3", "key": "201", "action": "CREATE", "object": {"id": "invoice-3", "data": {"ACL": "by-department", "owner": "admin", "status": "NEW", "classId": "Invoice", "version": 1, "creationDate": "2026-12-24 05:54:36.847 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:36.847 +0000", "lastUpdateUser": "admin"}, "name": "invoice-3", "tags": [{"name": "Client", "value": ["Birch"], "readOnly": false}, {"name": "Amount", "value": ["10.00"], "readOnly": false}, {"name": "Department", "value": ["Sales"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}, {"name": "Gross", "value": ["12.00"], "readOnly": false}], "files": [{"id": "eb5059da-c70e-4ead-a907-e9d747426bc1", "name": "late.txt", "size": 18, "checksum": "4c50a720b298c8a6261e7fdc62809e6e22559b69017bb5e96d2f4d76e4d42cc2", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:36.824 +0000"}], "category": "DOCUMENT", "currentVersion": true}, "handler": "book-invoice", "objectType": "DOCUMENT"}', '{"user": "admin", "chain": [], "runId": null, "requestId": "01MAK9V73YMRTZEB6PC9ATB19D"}', 201, 0, NULL, false, '2026-12-24 05:54:37.187937+00', '2026-12-24 05:54:36.849378+00');
INSERT INTO public.jobs (scope, id, type, summary, payload, cause, component, attempts, error, dead, created_at, run_at) VALUES ('office', '7b6d1ce0-f6e4-486c-94a2-65809272e9bf', 'handler', '{"action": "CREATE", "handler": "full-text-on-create", "component": "invoice-3", "objectType": "DOCUMENT"}', '{"id": "invoice-3", "key": "201", "action": "CREATE", "object": {"id": "invoice-3", "data": {"ACL": "by-department", "owner": "admin", "status": "NEW", "classId": "Invoice", "version": 1, "creationDate": "2026-12-24 05:54:36.847 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:36.847 +0000", "lastUpdateUser": "admin"}, "name": "invoice-3", "tags": [{"name": "Client", "value": ["Birch"], "readOnly": false}, {"name": "Amount", "value": ["10.00"], "readOnly": false}, {"name": "Department", "value": ["Sales"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}, {"name": "Gross", "value": ["12.00"], "readOnly": false}], "files": [{"id": "eb5059da-c70e-4ead-a907-e9d747426bc1", "name": "late.txt", "size": 18, "checksum": "4c50a720b298c8a6261e7fdc62809e6e22559b69017bb5e96d2f4d76e4d42cc2", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:36.824 +0000"}], "category": "DOCUMENT", "currentVersion": true}, "handler": "full-text-on-create", "objectType": "DOCUMENT"}', '{"user": "admin", "chain": [], "runId": null, "requestId": "01MAK9V73YMRTZEB6PC9ATB19D"}', 201, 0, NULL, false, '2026-12-24 05:54:37.20034+00', '2026-12-24 05:54:36.849378+00');
INSERT INTO public.jobs (scope, id, type, summary, payload, cause, component, attempts, error, dead, created_at, run_at) VALUES ('office', 'e4df00a1-d599-49ef-9c6d-e4147207c3bb', 'event', '{"action": "Note", "handler": "file-note"}', '{"name": "Note", "params": {"id": "from-event"}, "handler": "file-note"}', '{"user": "admin", "chain": [], "runId": null, "requestId": "01MAK9V7H0741S9HEN9KNMH8YS"}', NULL, 0, NULL, false, '2026-12-24 05:54:37.233881+00', '2026-12-24 05:54:37.233337+00');
INSERT INTO public.jobs (scope, id, type, summary, payload, cause, component, attempts, error, dead, created_at, run_at) VALUES ('office', 'c17751fe-f3d3-42e0-add1-c1a436bf4a40', 'webhook', '{"action": "WEBHOOK", "handler": "connector:signatures/completed"}', '{"method": "completed", "content": "[{\"id\":\"from-webhook\"},[[\"host\",\"127.0.0.1:37501\"],[\"connection\",\"keep-alive\"],[\"Content-Type\",\"application/json\"],[\"accept\",\"*/*\"],[\"accept-language\",\"*\"],[\"sec-fetch-mode\",\"cors\"],[\"user-agent\",\"node\"],[\"accept-encoding\",\"gzip, deflate\"],[\"content-length\",\"21\"]]]", "connector": "signatures"}', '{"user": "system", "chain": [], "runId": null, "requestId": "01MAK9V7HWKZ1N0S7VABW3AJ4E"}', NULL, 0, NULL, false, '2026-12-24 05:54:37.262377+00', '2026-12-24 05:54:37.251718+00');
INSERT INTO public.jobs (scope, id, type, summary, payload, cause, component, attempts, error, dead, created_at, run_at) VALUES ('office', '45892470-af00-4c53-9272-f1858cdad758', 'build', '{"action": "BUILD", "handler": "project letters"}', '{"id": "3", "project": "letters"}', '{"user": "admin", "chain": [], "runId": null, "requestId": "01MAK9V7JN2WZHFTESWDNFQ8A6"}', NULL, 0, NULL, false, '2026-12-24 05:54:37.279443+00', '2026-12-24 05:54:37.273134+00');
INSERT INTO public.jobs (scope, id, type, summary, payload, cause, component, attempts, error, dead, created_at, run_at) VALUES ('office', 'a4414b68-1553-476a-8d94-d9fd2bac139c', 'scheduled-event', '{"action": "Note", "handler": "Note", "component": "invoice-1", "objectType": "DOCUMENT"}', '{"key": "6", "name": "Note", "object": {"id": "invoice-1", "data": {"ACL": "by-department", "owner": "admin", "status": "NEW", "classId": "Invoice", "version": 4, "creationDate": "2026-12-24 05:54:24.104 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:26.034 +0000", "lastUpdateUser": "clerk"}, "name": "Facture d’été", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}, {"name": "Reference", "value": ["R-1"], "readOnly": false}, {"name": "Amount", "value": ["1300.00"], "readOnly": false}, {"name": "Boxes", "value": ["4"], "readOnly": false}, {"name": "DueDate", "value": ["1899676800000"], "readOnly": false}, {"name": "Department", "value": ["Sales"], "readOnly": false}, {"name": "Sites", "value": ["Lyon", "東京", "Αθήνα"], "readOnly": false}, {"name": "Notes", "value": ["Quotes '' and \", a backslash \\, an emoji 🌿,\na second line, and a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text "], "readOnly": false}, {"name": "Buyer", "value": ["clerk"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}, {"name": "Gross", "value": ["1500.60"], "readOnly": false}, {"name": "Entry", "value": ["L-1"], "readOnly": false}, {"name": "Margin", "value": ["0.125"], "readOnly": false}], "files": [{"id": "a1ba197a-c2f1-426b-9182-2cb71ac9678e", "name": "invoice.pdf", "size": 867, "checksum": "3fa8ad0a5724df60fbb1f2229bb2eb39134e56153f9c48da78649b5a2348d82b", "formatCode": "application/pdf", "creationDate": "2026-12-24 05:54:24.093 +0000"}, {"id": "4e35743e-84f0-4112-8e00-e4e9a575fc05", "name": "reçu.txt", "size": 55, "checksum": "af1db664998e36ac6d8b855192c71f2c242bead5421060b18c87a2c9b9b94a0b", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:24.093 +0000"}, {"id": "fdd1f10c-c952-40e6-9e6e-544780d96336", "name": "scan.bin", "size": 256, "checksum": "40aff2e9d2d8922e47afd4648e6967497158785fbd1da870e7110266bf944880", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:24.103 +0000"}], "category": "DOCUMENT", "versionLabel": "As received", "currentVersion": true, "versionSeriesId": "invoice-1"}, "params": {"id": "from-schedule"}, "target": {"id": "invoice-1", "category": "DOCUMENT"}, "schedule": "01MAK9V7KSE4GK25DFX3A5X447", "objectType": "DOCUMENT"}', '{"user": "admin", "chain": [], "runId": null, "requestId": "01MAK9V7KB9375DC08QW30RGWH"}', 6, 0, NULL, false, '2026-12-24 05:54:37.306048+00', '2026-12-24 05:54:37.301+00');
INSERT INTO public.jobs (scope, id, type, summary, payload, cause, component, attempts, error, dead, created_at, run_at) VALUES ('office', '637d8c51-1687-48e0-a8bd-514f573972b9', 'scheduled-event', '{"action": "Note", "handler": "Note", "component": "invoice-1", "objectType": "DOCUMENT"}', '{"key": "6", "name": "Note", "object": {"id": "invoice-1", "data": {"ACL": "by-department", "owner": "admin", "status": "NEW", "classId": "Invoice", "version": 4, "creationDate": "2026-12-24 05:54:24.104 +0000", "creationUser": "admin", "lastUpdateDate": "2026-12-24 05:54:26.034 +0000", "lastUpdateUser": "clerk"}, "name": "Facture d’été", "tags": [{"name": "Client", "value": ["Café Lumière"], "readOnly": false}, {"name": "Reference", "value": ["R-1"], "readOnly": false}, {"name": "Amount", "value": ["1300.00"], "readOnly": false}, {"name": "Boxes", "value": ["4"], "readOnly": false}, {"name": "DueDate", "value": ["1899676800000"], "readOnly": false}, {"name": "Department", "value": ["Sales"], "readOnly": false}, {"name": "Sites", "value": ["Lyon", "東京", "Αθήνα"], "readOnly": false}, {"name": "Notes", "value": ["Quotes '' and \", a backslash \\, an emoji 🌿,\na second line, and a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text "], "readOnly": false}, {"name": "Buyer", "value": ["clerk"], "readOnly": false}, {"name": "Paid", "value": ["false"], "readOnly": false}, {"name": "Gross", "value": ["1500.60"], "readOnly": false}, {"name": "Entry", "value": ["L-1"], "readOnly": false}, {"name": "Margin", "value": ["0.125"], "readOnly": false}], "files": [{"id": "a1ba197a-c2f1-426b-9182-2cb71ac9678e", "name": "invoice.pdf", "size": 867, "checksum": "3fa8ad0a5724df60fbb1f2229bb2eb39134e56153f9c48da78649b5a2348d82b", "formatCode": "application/pdf", "creationDate": "2026-12-24 05:54:24.093 +0000"}, {"id": "4e35743e-84f0-4112-8e00-e4e9a575fc05", "name": "reçu.txt", "size": 55, "checksum": "af1db664998e36ac6d8b855192c71f2c242bead5421060b18c87a2c9b9b94a0b", "formatCode": "text/plain", "creationDate": "2026-12-24 05:54:24.093 +0000"}, {"id": "fdd1f10c-c952-40e6-9e6e-544780d96336", "name": "scan.bin", "size": 256, "checksum": "40aff2e9d2d8922e47afd4648e6967497158785fbd1da870e7110266bf944880", "formatCode": "application/octet-stream", "creationDate": "2026-12-24 05:54:24.103 +0000"}], "category": "DOCUMENT", "versionLabel": "As received", "currentVersion": true, "versionSeriesId": "invoice-1"}, "params": {"id": "from-next-century"}, "target": {"id": "invoice-1", "category": "DOCUMENT"}, "schedule": "01MAK9V7MDAJQJCD5G65TYNNN8", "objectType": "DOCUMENT"}', '{"user": "admin", "chain": [], "runId": null, "requestId": "01MAK9V7M8FPV8N372WM35M7VD"}', 6, 0, NULL, false, '2026-12-24 05:54:37.326229+00', '2126-11-30 05:54:37.287+00');
INSERT INTO public.jobs (scope, id, type, summary, payload, cause, component, attempts, error, dead, created_at, run_at) VALUES ('office', '3dc1e8ba-80a6-4d65-9c64-d5a73640cf43', 'cron', '{"action": "schedule", "handler": "yearly"}', '{"due": "2026-12-24T05:54:40.000Z", "schedule": "yearly"}', '{"user": "system", "chain": [], "runId": null, "requestId": "01MAK9V7MQV2AJ09TMQ35FTT0H"}', NULL, 0, NULL, false, '2026-12-24 05:54:37.354868+00', '2026-12-24 05:54:40+00');


--
-- Data for Name: migrations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.migrations (name, applied_at) VALUES ('0001-core.sql', '2026-12-24 05:54:18.350162+00');
INSERT INTO public.migrations (name, applied_at) VALUES ('0002-search.sql', '2026-12-24 05:54:18.350162+00');
INSERT INTO public.migrations (name, applied_at) VALUES ('0003-handlers.sql', '2026-12-24 05:54:18.350162+00');
INSERT INTO public.migrations (name, applied_at) VALUES ('0004-events.sql', '2026-12-24 05:54:18.350162+00');
INSERT INTO public.migrations (name, applied_at) VALUES ('0005-projects.sql', '2026-12-24 05:54:18.350162+00');
INSERT INTO public.migrations (name, applied_at) VALUES ('0006-connectors.sql', '2026-12-24 05:54:18.350162+00');


--
-- Data for Name: projects; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.projects (scope, id, body, secret, credentials) VALUES ('office', 'letters', '{"id": "letters", "branch": "main", "repository": "http://127.0.0.1:39259/git/letters", "autoCompile": true, "autoPublish": false}', 'v1.200P8YIK8SgLuF3E.hDjHrmbjiwlVZqkvFbPcCA.UNi6GbexH3_dvV-x0XaI', 'v1.MWaTfdEg5Marsyi0.spIsdxPF6OwIeFjJ9XbyNA.XZ28ip2xNRNeSh6F5AchHlZ8a7ye');


--
-- Data for Name: queue_depths; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.queue_depths (scope, minute, depth) VALUES ('office', '2026-12-24 05:54:00+00', 1);


--
-- Data for Name: reservations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.reservations (scope, component, user_id, reserved_at, expires_at) VALUES ('office', 8, 'clerk', '2026-12-24 05:54:26.406243+00', '2126-11-30 05:54:26.406243+00');


--
-- Data for Name: scopes; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.scopes (id, revision) VALUES ('office', 128);
INSERT INTO public.scopes (id, revision) VALUES ('default', 7);


--
-- Data for Name: server_state; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.server_state (name, value) VALUES ('admin password setting', 'scrypt$16384$8$5$sUnjqK1gO+6IzGvXD3RyoQ==$v7UnbmvCgIiHK4MapzUuZ9PYVxnEgUvYSo66aT3B9Bg=');


--
-- Data for Name: tag_values; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (2, 1798091661063, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'OperationHandler', 0, true, 'com.flower.docs.core.tsp.operation.script.ScriptOperationHandler', NULL, 'com.flower.docs.core.tsp.operation.script.scriptoperationhandler', 'com.flower.docs.core.tsp.operation.script.scriptoperationhandler', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (2, 1798091661063, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'ExecutionPhase', 0, true, 'BEFORE', NULL, 'before', 'before', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (2, 1798091661063, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Action', 0, true, 'CREATE', NULL, 'create', 'create', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (2, 1798091661063, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'ObjectType', 0, true, 'DOCUMENT', NULL, 'document', 'document', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (2, 1798091661063, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Enabled', 0, true, 'true', NULL, 'true', 'true', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (2, 1798091661063, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Asynchronous', 0, true, 'false', NULL, 'false', 'false', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (2, 1798091661063, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'StopOnException', 0, true, 'true', NULL, 'true', 'true', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (2, 1798091661063, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'RegistrationOrder', 0, true, '0', NULL, NULL, NULL, 0);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (2, 1798091661063, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'InjectToken', 0, true, 'false', NULL, 'false', 'false', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (3, 1798091661109, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'OperationHandler', 0, true, 'connector:ledger/book', NULL, 'connector:ledger/book', 'connector:ledger/book', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (3, 1798091661109, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'ExecutionPhase', 0, true, 'AFTER', NULL, 'after', 'after', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (3, 1798091661109, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Action', 0, true, 'CREATE', NULL, 'create', 'create', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (3, 1798091661109, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'ObjectType', 0, true, 'DOCUMENT', NULL, 'document', 'document', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (3, 1798091661109, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Enabled', 0, true, 'true', NULL, 'true', 'true', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (3, 1798091661109, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Asynchronous', 0, true, 'true', NULL, 'true', 'true', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (3, 1798091661109, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'StopOnException', 0, true, 'true', NULL, 'true', 'true', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (3, 1798091661109, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'RegistrationOrder', 0, true, '0', NULL, NULL, NULL, 0);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (3, 1798091661109, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'InjectToken', 0, true, 'false', NULL, 'false', 'false', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (4, 1798091663570, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'ExecutionPhase', 0, true, 'AFTER', NULL, 'after', 'after', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (4, 1798091663570, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Action', 0, true, 'CREATE', NULL, 'create', 'create', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (4, 1798091663570, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'ObjectType', 0, true, 'DOCUMENT', NULL, 'document', 'document', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (4, 1798091663570, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'OperationHandler', 0, true, 'com.flower.docs.core.tsp.operation.script.ScriptOperationHandler', NULL, 'com.flower.docs.core.tsp.operation.script.scriptoperationhandler', 'com.flower.docs.core.tsp.operation.script.scriptoperationhandler', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (4, 1798091663570, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Asynchronous', 0, true, 'true', NULL, 'true', 'true', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (5, 1798091663685, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'ExecutionPhase', 0, true, 'AFTER', NULL, 'after', 'after', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (5, 1798091663685, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Action', 0, true, 'DELETE', NULL, 'delete', 'delete', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (5, 1798091663685, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'ObjectType', 0, true, 'TASK', NULL, 'task', 'task', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (5, 1798091663685, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'OperationHandler', 0, true, 'http://127.0.0.1:39259/hook', NULL, 'http://127.0.0.1:39259/hook', 'http://127.0.0.1:39259/hook', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (5, 1798091663685, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'Authorization', 0, true, 'sealed:v1.I2lRUdiA1m9M1ge5.2r0edCzdoGF8BQ5h_G5FNw.fJShdUxQwgqeMgCxrtpMyE0sa3qs', NULL, 'sealed:v1.i2lrudia1m9m1ge5.2r0edczdogf8bq5h_g5fnw.fjshduxqwgqemgcxrtpmye0sa3qs', 'sealed:v1.i2lrudia1m9m1ge5.2r0edczdogf8bq5h_g5fnw.fjshduxqwgqemgcxrtpmye0sa3qs', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (5, 1798091663685, 'office', 'DOCUMENT', 'OperationHandlerRegistration', 'acl-readonly', false, 'StopOnException', 0, true, 'true', NULL, 'true', 'true', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Client', 0, true, 'Café Lumière', NULL, 'cafe lumiere', 'cafe lumiere', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Reference', 0, true, 'R-1', NULL, 'r-1', 'r-1', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Amount', 0, true, '1300.00', NULL, NULL, NULL, 1300.00);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Boxes', 0, true, '4', NULL, NULL, NULL, 4);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'DueDate', 0, true, '1899676800000', NULL, NULL, NULL, 1899676800000);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Department', 0, true, 'Sales', NULL, 'sales', 'sales', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Sites', 0, false, 'Lyon', NULL, 'lyon', 'lyon', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Sites', 1, false, 'Αθήνα', NULL, 'αθηνα', 'αθηνα', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Sites', 2, true, '東京', NULL, '東京', '東京', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Notes', 0, true, 'Quotes '' and ", a backslash \, an emoji 🌿,
a second line, and a long text a long text a long text a long text a long text a long text a long text a long text a PsoRDfMP-kNj4IP-2ggr9l_9-jjapD7XAlnZm2YKGTI', 'Quotes '' and ", a backslash \, an emoji 🌿,
a second line, and a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text ', 'quotes '' and ", a backslash \, an emoji 🌿,
a second line, and a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text a long text ', 'quotes '' and ", a backslash \, an emoji 🌿,
a second line, and a long text a long text a long text a long text a long text a long text a long text a long text a ', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Buyer', 0, true, 'clerk', NULL, 'clerk', 'clerk', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Paid', 0, true, 'false', NULL, 'false', 'false', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Gross', 0, true, '1500.60', NULL, NULL, NULL, 1500.60);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Entry', 0, true, 'L-1', NULL, 'l-1', 'l-1', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (6, 1798091664104, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Margin', 0, true, '0.125', NULL, NULL, NULL, 0.125);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (7, 1798091666055, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Client', 0, true, 'Alder Freight', NULL, 'alder freight', 'alder freight', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (7, 1798091666055, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Amount', 0, true, '80.00', NULL, NULL, NULL, 80.00);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (7, 1798091666055, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Department', 0, true, 'Legal', NULL, 'legal', 'legal', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (7, 1798091666055, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Paid', 0, true, 'false', NULL, 'false', 'false', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (7, 1798091666055, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Gross', 0, true, '96.00', NULL, NULL, NULL, 96.00);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (8, 1798091666055, 'office', 'DOCUMENT', 'CreditNote', 'by-department', false, 'Client', 0, true, 'Café Lumière', NULL, 'cafe lumiere', 'cafe lumiere', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (8, 1798091666055, 'office', 'DOCUMENT', 'CreditNote', 'by-department', false, 'Amount', 0, true, '15.00', NULL, NULL, NULL, 15.00);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (8, 1798091666055, 'office', 'DOCUMENT', 'CreditNote', 'by-department', false, 'Paid', 0, true, 'false', NULL, 'false', 'false', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (9, 1798091666055, 'office', 'DOCUMENT', 'Invoice', 'by-department', true, 'Client', 0, true, 'Alder Freight', NULL, 'alder freight', 'alder freight', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (9, 1798091666055, 'office', 'DOCUMENT', 'Invoice', 'by-department', true, 'Amount', 0, true, '5.00', NULL, NULL, NULL, 5.00);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (9, 1798091666055, 'office', 'DOCUMENT', 'Invoice', 'by-department', true, 'Paid', 0, true, 'false', NULL, 'false', 'false', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (9, 1798091666055, 'office', 'DOCUMENT', 'Invoice', 'by-department', true, 'Gross', 0, true, '6.00', NULL, NULL, NULL, 6.00);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (11, 1798091666120, 'office', 'DOCUMENT', 'Contract', 'open', false, 'Client', 0, true, 'Café Lumière', NULL, 'cafe lumiere', 'cafe lumiere', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (14, 1798091666325, 'office', 'VIRTUAL_FOLDER', 'ClientFile', 'open', false, 'Client', 0, true, 'Café Lumière', NULL, 'cafe lumiere', 'cafe lumiere', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (201, 1798091676847, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Client', 0, true, 'Birch', NULL, 'birch', 'birch', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (201, 1798091676847, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Amount', 0, true, '10.00', NULL, NULL, NULL, 10.00);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (201, 1798091676847, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Department', 0, true, 'Sales', NULL, 'sales', 'sales', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (201, 1798091676847, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Paid', 0, true, 'false', NULL, 'false', 'false', NULL);
INSERT INTO public.tag_values (component, created_at, scope, category, class_id, acl, binned, tag, place, highest, exact, long_value, folded, sort_text, number) VALUES (201, 1798091676847, 'office', 'DOCUMENT', 'Invoice', 'by-department', false, 'Gross', 0, true, '12.00', NULL, NULL, NULL, 12.00);


--
-- Name: job_queues_id_seq; Type: SEQUENCE SET; Schema: graphile_worker; Owner: -
--

SELECT pg_catalog.setval('graphile_worker.job_queues_id_seq', 1, false);


--
-- Name: jobs_id_seq1; Type: SEQUENCE SET; Schema: graphile_worker; Owner: -
--

SELECT pg_catalog.setval('graphile_worker.jobs_id_seq1', 19, true);


--
-- Name: tasks_id_seq; Type: SEQUENCE SET; Schema: graphile_worker; Owner: -
--

SELECT pg_catalog.setval('graphile_worker.tasks_id_seq', 20, true);


--
-- Name: builds_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.builds_id_seq', 3, true);


--
-- Name: components_key_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.components_key_seq', 400, true);


--
-- Name: document_versions_position_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.document_versions_position_seq', 7, true);


--
-- Name: facts_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.facts_id_seq', 94, true);


--
-- Name: favorites_position_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.favorites_position_seq', 2, true);


--
-- Name: folder_children_position_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.folder_children_position_seq', 4, true);


--
-- Name: revisions; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.revisions', 129, true);


--
-- Name: _private_job_queues job_queues_pkey1; Type: CONSTRAINT; Schema: graphile_worker; Owner: -
--

ALTER TABLE ONLY graphile_worker._private_job_queues
    ADD CONSTRAINT job_queues_pkey1 PRIMARY KEY (id);


--
-- Name: _private_job_queues job_queues_queue_name_key; Type: CONSTRAINT; Schema: graphile_worker; Owner: -
--

ALTER TABLE ONLY graphile_worker._private_job_queues
    ADD CONSTRAINT job_queues_queue_name_key UNIQUE (queue_name);


--
-- Name: _private_jobs jobs_key_key1; Type: CONSTRAINT; Schema: graphile_worker; Owner: -
--

ALTER TABLE ONLY graphile_worker._private_jobs
    ADD CONSTRAINT jobs_key_key1 UNIQUE (key);


--
-- Name: _private_jobs jobs_pkey1; Type: CONSTRAINT; Schema: graphile_worker; Owner: -
--

ALTER TABLE ONLY graphile_worker._private_jobs
    ADD CONSTRAINT jobs_pkey1 PRIMARY KEY (id);


--
-- Name: _private_known_crontabs known_crontabs_pkey; Type: CONSTRAINT; Schema: graphile_worker; Owner: -
--

ALTER TABLE ONLY graphile_worker._private_known_crontabs
    ADD CONSTRAINT known_crontabs_pkey PRIMARY KEY (identifier);


--
-- Name: migrations migrations_pkey; Type: CONSTRAINT; Schema: graphile_worker; Owner: -
--

ALTER TABLE ONLY graphile_worker.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (id);


--
-- Name: _private_tasks tasks_identifier_key; Type: CONSTRAINT; Schema: graphile_worker; Owner: -
--

ALTER TABLE ONLY graphile_worker._private_tasks
    ADD CONSTRAINT tasks_identifier_key UNIQUE (identifier);


--
-- Name: _private_tasks tasks_pkey; Type: CONSTRAINT; Schema: graphile_worker; Owner: -
--

ALTER TABLE ONLY graphile_worker._private_tasks
    ADD CONSTRAINT tasks_pkey PRIMARY KEY (id);


--
-- Name: asset_contents asset_contents_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.asset_contents
    ADD CONSTRAINT asset_contents_pkey PRIMARY KEY (scope, id);


--
-- Name: builds builds_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.builds
    ADD CONSTRAINT builds_pkey PRIMARY KEY (scope, id);


--
-- Name: components components_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.components
    ADD CONSTRAINT components_pkey PRIMARY KEY (scope, key);


--
-- Name: components components_scope_category_id_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.components
    ADD CONSTRAINT components_scope_category_id_key UNIQUE (scope, category, id);


--
-- Name: connector_authorizations connector_authorizations_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.connector_authorizations
    ADD CONSTRAINT connector_authorizations_pkey PRIMARY KEY (scope, state_digest);


--
-- Name: connector_credentials connector_credentials_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.connector_credentials
    ADD CONSTRAINT connector_credentials_pkey PRIMARY KEY (scope, connector, fingerprint);


--
-- Name: connector_deliveries connector_deliveries_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.connector_deliveries
    ADD CONSTRAINT connector_deliveries_pkey PRIMARY KEY (scope, digest);


--
-- Name: connector_last_runs connector_last_runs_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.connector_last_runs
    ADD CONSTRAINT connector_last_runs_pkey PRIMARY KEY (scope, connector, method, step);


--
-- Name: credentials credentials_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_pkey PRIMARY KEY (scope, user_id);


--
-- Name: definitions definitions_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.definitions
    ADD CONSTRAINT definitions_pkey PRIMARY KEY (scope, kind, id);


--
-- Name: document_text document_text_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.document_text
    ADD CONSTRAINT document_text_pkey PRIMARY KEY (scope, component, file_id);


--
-- Name: document_versions document_versions_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.document_versions
    ADD CONSTRAINT document_versions_pkey PRIMARY KEY (scope, document, "position");


--
-- Name: facts facts_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.facts
    ADD CONSTRAINT facts_pkey PRIMARY KEY (scope, id);


--
-- Name: favorites favorites_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.favorites
    ADD CONSTRAINT favorites_pkey PRIMARY KEY (scope, user_id, component);


--
-- Name: files files_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.files
    ADD CONSTRAINT files_pkey PRIMARY KEY (scope, id);


--
-- Name: folder_children folder_children_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.folder_children
    ADD CONSTRAINT folder_children_pkey PRIMARY KEY (scope, folder, child);


--
-- Name: handler_activity handler_activity_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.handler_activity
    ADD CONSTRAINT handler_activity_pkey PRIMARY KEY (scope, minute, handler);


--
-- Name: handler_runs handler_runs_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.handler_runs
    ADD CONSTRAINT handler_runs_pkey PRIMARY KEY (scope, id);


--
-- Name: jobs jobs_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (scope, id);


--
-- Name: migrations migrations_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (name);


--
-- Name: projects projects_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.projects
    ADD CONSTRAINT projects_pkey PRIMARY KEY (scope, id);


--
-- Name: queue_depths queue_depths_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.queue_depths
    ADD CONSTRAINT queue_depths_pkey PRIMARY KEY (scope, minute);


--
-- Name: reservations reservations_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.reservations
    ADD CONSTRAINT reservations_pkey PRIMARY KEY (scope, component);


--
-- Name: scopes scopes_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.scopes
    ADD CONSTRAINT scopes_pkey PRIMARY KEY (id);


--
-- Name: server_state server_state_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.server_state
    ADD CONSTRAINT server_state_pkey PRIMARY KEY (name);


--
-- Name: jobs_main_index; Type: INDEX; Schema: graphile_worker; Owner: -
--

CREATE INDEX jobs_main_index ON graphile_worker._private_jobs USING btree (priority, run_at) INCLUDE (id, task_id, job_queue_id) WHERE (is_available = true);


--
-- Name: jobs_no_queue_index; Type: INDEX; Schema: graphile_worker; Owner: -
--

CREATE INDEX jobs_no_queue_index ON graphile_worker._private_jobs USING btree (priority, run_at) INCLUDE (id, task_id) WHERE ((is_available = true) AND (job_queue_id IS NULL));


--
-- Name: builds_of_project; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX builds_of_project ON public.builds USING btree (scope, project, id);


--
-- Name: components_by_assignee; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX components_by_assignee ON public.components USING btree (scope, category, assignee, created_at, key) INCLUDE (class_id, acl) WHERE ((assignee IS NOT NULL) AND (status <> 'DELETED'::text));


--
-- Name: components_by_class; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX components_by_class ON public.components USING btree (scope, category, class_id, created_at, key) INCLUDE (acl) WHERE (status <> 'DELETED'::text);


--
-- Name: components_by_creation; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX components_by_creation ON public.components USING btree (scope, category, created_at, key) INCLUDE (class_id, acl, status) WHERE (status <> 'DELETED'::text);


--
-- Name: components_by_name; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX components_by_name ON public.components USING btree (scope, category, "left"(name_folded, 160));


--
-- Name: components_by_name_trigram; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX components_by_name_trigram ON public.components USING gin (name_folded public.gin_trgm_ops) WITH (gin_pending_list_limit='256');


--
-- Name: components_by_owner; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX components_by_owner ON public.components USING btree (scope, category, owner) WHERE (status <> 'DELETED'::text);


--
-- Name: components_by_update; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX components_by_update ON public.components USING btree (scope, category, updated_at) WHERE (status <> 'DELETED'::text);


--
-- Name: components_in_bin; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX components_in_bin ON public.components USING btree (scope, category, created_at, key) WHERE (status = 'DELETED'::text);


--
-- Name: connector_deliveries_by_age; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX connector_deliveries_by_age ON public.connector_deliveries USING btree (received_at);


--
-- Name: document_text_by_term; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX document_text_by_term ON public.document_text USING gin (terms) WITH (gin_pending_list_limit='1024');


--
-- Name: facts_by_time; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX facts_by_time ON public.facts USING brin (created_at);


--
-- Name: facts_of_object; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX facts_of_object ON public.facts USING btree (scope, object_id, object_type);


--
-- Name: favorites_of_component; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX favorites_of_component ON public.favorites USING btree (scope, component);


--
-- Name: files_of_document; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX files_of_document ON public.files USING btree (scope, document) WHERE (document IS NOT NULL);


--
-- Name: files_to_sweep; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX files_to_sweep ON public.files USING btree (expires_at) WHERE (expires_at IS NOT NULL);


--
-- Name: folder_children_in_order; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX folder_children_in_order ON public.folder_children USING btree (scope, folder, "position");


--
-- Name: folder_children_parents; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX folder_children_parents ON public.folder_children USING btree (scope, child);


--
-- Name: handler_runs_not_ok; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX handler_runs_not_ok ON public.handler_runs USING btree (scope, outcome, id) WHERE (outcome <> 'OK'::text);


--
-- Name: handler_runs_of_component; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX handler_runs_of_component ON public.handler_runs USING btree (scope, component);


--
-- Name: handler_runs_of_handler; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX handler_runs_of_handler ON public.handler_runs USING btree (scope, handler, id);


--
-- Name: handler_runs_of_request; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX handler_runs_of_request ON public.handler_runs USING btree (scope, request_id);


--
-- Name: jobs_of_component; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX jobs_of_component ON public.jobs USING btree (scope, component) WHERE (component IS NOT NULL);


--
-- Name: jobs_scheduled; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX jobs_scheduled ON public.jobs USING btree (scope, ((payload ->> 'schedule'::text))) WHERE (type = ANY (ARRAY['scheduled-event'::text, 'cron'::text]));


--
-- Name: tag_values_by_number; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tag_values_by_number ON public.tag_values USING btree (scope, category, tag, number, created_at, component) INCLUDE (place, highest, class_id, acl) WHERE ((number IS NOT NULL) AND (NOT binned));


--
-- Name: tag_values_by_text; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tag_values_by_text ON public.tag_values USING btree (scope, category, tag, sort_text, created_at, component) INCLUDE (place, highest, class_id, acl, exact) WHERE ((sort_text IS NOT NULL) AND (NOT binned));


--
-- Name: tag_values_by_trigram; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tag_values_by_trigram ON public.tag_values USING gin (folded public.gin_trgm_ops) WITH (gin_pending_list_limit='256') WHERE ((folded IS NOT NULL) AND (NOT binned));


--
-- Name: tag_values_of_component; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tag_values_of_component ON public.tag_values USING btree (scope, component);


--
-- Name: tag_values_text; Type: STATISTICS; Schema: public; Owner: -
--

CREATE STATISTICS public.tag_values_text (dependencies, mcv) ON tag, exact, sort_text FROM public.tag_values;


--
-- Name: _private_job_queues; Type: ROW SECURITY; Schema: graphile_worker; Owner: -
--

ALTER TABLE graphile_worker._private_job_queues ENABLE ROW LEVEL SECURITY;

--
-- Name: _private_jobs; Type: ROW SECURITY; Schema: graphile_worker; Owner: -
--

ALTER TABLE graphile_worker._private_jobs ENABLE ROW LEVEL SECURITY;

--
-- Name: _private_known_crontabs; Type: ROW SECURITY; Schema: graphile_worker; Owner: -
--

ALTER TABLE graphile_worker._private_known_crontabs ENABLE ROW LEVEL SECURITY;

--
-- Name: _private_tasks; Type: ROW SECURITY; Schema: graphile_worker; Owner: -
--

ALTER TABLE graphile_worker._private_tasks ENABLE ROW LEVEL SECURITY;

--
-- PostgreSQL database dump complete
--


