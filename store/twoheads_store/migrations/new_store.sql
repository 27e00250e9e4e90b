-- An empty SQLite store, as the migrations leave it. Running this is far quicker than they are.
-- Do not edit it: `python -m tests.store.dump_schema` writes it.

CREATE TABLE alembic_version (
  version_num VARCHAR(32) NOT NULL,
  CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);

CREATE TABLE algorithms (
  id INTEGER NOT NULL,
  family TEXT NOT NULL,
  revision TEXT NOT NULL,
  spec TEXT NOT NULL,
  strategies JSON NOT NULL,
  parameters JSON NOT NULL,
  PRIMARY KEY (id),
  UNIQUE (spec, revision)
);

CREATE TABLE campaign_algorithms (
  campaign_id INTEGER NOT NULL,
  algorithm_id INTEGER NOT NULL,
  position INTEGER NOT NULL,
  label TEXT NOT NULL,
  source TEXT DEFAULT 'computed' NOT NULL,
  PRIMARY KEY (campaign_id, algorithm_id),
  FOREIGN KEY(campaign_id) REFERENCES campaigns (id),
  FOREIGN KEY(algorithm_id) REFERENCES algorithms (id)
);

CREATE TABLE campaign_cases (
  campaign_id INTEGER NOT NULL,
  position INTEGER NOT NULL,
  case_id INTEGER NOT NULL,
  name TEXT NOT NULL,
  solver_id INTEGER REFERENCES algorithms (id),
  PRIMARY KEY (campaign_id, position),
  FOREIGN KEY(campaign_id) REFERENCES campaigns (id),
  FOREIGN KEY(case_id) REFERENCES cases (id)
);

CREATE TABLE campaign_seeds (
  campaign_id INTEGER NOT NULL,
  seed BIGINT NOT NULL,
  PRIMARY KEY (campaign_id, seed),
  FOREIGN KEY(campaign_id) REFERENCES campaigns (id)
);

CREATE TABLE campaigns (
  id INTEGER NOT NULL,
  name TEXT NOT NULL,
  size BIGINT NOT NULL,
  first_seed BIGINT,
  last_seed BIGINT,
  task_seconds DOUBLE NOT NULL,
  settings JSON NOT NULL,
  cancelled BOOLEAN NOT NULL,
  submitted_at DOUBLE NOT NULL,
  submitted_by TEXT,
  PRIMARY KEY (id),
  UNIQUE (name)
);

CREATE TABLE cases (
  id INTEGER NOT NULL,
  digest TEXT NOT NULL,
  proved BOOLEAN NOT NULL,
  optimum_seconds DOUBLE NOT NULL,
  kind TEXT DEFAULT 'ridesharing' NOT NULL,
  kind_revision TEXT DEFAULT '1' NOT NULL,
  maximise BOOLEAN DEFAULT 1 NOT NULL,
  variables INTEGER DEFAULT '0' NOT NULL,
  sizes JSON DEFAULT '{}' NOT NULL,
  optimum DOUBLE,
  bound DOUBLE,
  measure TEXT DEFAULT 'error' NOT NULL,
  value_name TEXT DEFAULT 'value' NOT NULL,
  solver TEXT,
  parameters JSON DEFAULT '{}' NOT NULL,
  content BLOB DEFAULT '' NOT NULL,
  PRIMARY KEY (id),
  UNIQUE (digest)
);

CREATE TABLE environments (
  digest TEXT NOT NULL,
  versions JSON NOT NULL,
  PRIMARY KEY (digest)
);

CREATE TABLE file_hashes (
  role TEXT NOT NULL,
  name TEXT NOT NULL,
  file_hash TEXT NOT NULL,
  revision TEXT NOT NULL,
  PRIMARY KEY (role, name, file_hash)
);

CREATE TABLE host_failures (
  host TEXT NOT NULL,
  family TEXT NOT NULL,
  revision TEXT NOT NULL,
  kind TEXT NOT NULL,
  kind_revision TEXT NOT NULL,
  completed_elsewhere BIGINT NOT NULL,
  error TEXT NOT NULL,
  PRIMARY KEY (host, family, revision, kind, kind_revision)
);

CREATE TABLE parameters (
  algorithm_id INTEGER NOT NULL,
  name TEXT NOT NULL,
  value TEXT NOT NULL,
  number DOUBLE,
  PRIMARY KEY (algorithm_id, name),
  FOREIGN KEY(algorithm_id) REFERENCES algorithms (id)
);

CREATE TABLE published_cells (
  algorithm_id INTEGER NOT NULL,
  case_id INTEGER NOT NULL,
  checkpoints JSON NOT NULL,
  digits INTEGER NOT NULL,
  PRIMARY KEY (algorithm_id, case_id),
  FOREIGN KEY(algorithm_id) REFERENCES algorithms (id),
  FOREIGN KEY(case_id) REFERENCES cases (id)
);

CREATE TABLE revision_files (
  role TEXT NOT NULL,
  name TEXT NOT NULL,
  revision TEXT NOT NULL,
  path TEXT NOT NULL,
  content BLOB NOT NULL,
  PRIMARY KEY (role, name, revision, path)
);

CREATE TABLE revisions (
  role TEXT NOT NULL,
  name TEXT NOT NULL,
  revision TEXT NOT NULL,
  first_seen DOUBLE NOT NULL,
  description JSON NOT NULL,
  PRIMARY KEY (role, name, revision)
);

CREATE TABLE run_details (
  run_id INTEGER NOT NULL,
  solution JSON NOT NULL,
  trace JSON NOT NULL,
  learned JSON NOT NULL,
  host TEXT NOT NULL,
  cpu TEXT NOT NULL,
  version TEXT NOT NULL,
  environment TEXT,
  log JSON DEFAULT '[]' NOT NULL,
  PRIMARY KEY (run_id)
);

CREATE TABLE run_outputs (
  run_id INTEGER NOT NULL,
  environment TEXT,
  output TEXT NOT NULL,
  PRIMARY KEY (run_id)
);

CREATE TABLE runs (
  id INTEGER NOT NULL,
  case_id INTEGER NOT NULL,
  algorithm_id INTEGER NOT NULL,
  seed BIGINT NOT NULL,
  state TEXT NOT NULL,
  campaign_id INTEGER,
  task_id TEXT,
  attempts INTEGER NOT NULL,
  crashes INTEGER NOT NULL,
  feasible BOOLEAN,
  best_generation BIGINT,
  evaluations BIGINT,
  seconds DOUBLE,
  finished_at DOUBLE,
  error TEXT,
  value DOUBLE,
  invalid_evaluations BIGINT,
  failed_on TEXT,
  timed_out_after DOUBLE,
  PRIMARY KEY (id),
  UNIQUE (case_id, algorithm_id, seed)
);

CREATE TABLE services (
  id TEXT NOT NULL,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  host TEXT NOT NULL,
  revisions JSON NOT NULL,
  plugins JSON NOT NULL,
  alive_until DOUBLE NOT NULL,
  kinds JSON DEFAULT '{}' NOT NULL,
  version TEXT DEFAULT '' NOT NULL,
  broker_error TEXT,
  PRIMARY KEY (id)
);

CREATE TABLE silent_tasks (
  id TEXT NOT NULL,
  abandoned_at DOUBLE NOT NULL,
  run_id BIGINT,
  PRIMARY KEY (id)
);

CREATE TABLE store (
  id TEXT NOT NULL,
  PRIMARY KEY (id)
);

CREATE TABLE tasks (
  id TEXT NOT NULL,
  campaign_id INTEGER NOT NULL,
  case_id INTEGER NOT NULL,
  algorithm_id INTEGER NOT NULL,
  title JSON NOT NULL,
  seconds DOUBLE NOT NULL,
  lease_until DOUBLE,
  avoid_host TEXT,
  host TEXT,
  worker TEXT,
  claimed_at DOUBLE,
  process TEXT,
  PRIMARY KEY (id)
);

CREATE INDEX campaign_cases_by_case ON campaign_cases (campaign_id, case_id);

CREATE INDEX runs_by_finish ON runs (finished_at) WHERE finished_at IS NOT NULL;

CREATE INDEX runs_by_task ON runs (task_id);

CREATE INDEX runs_in_turn ON runs (campaign_id, algorithm_id, seed, case_id) WHERE state = 'pending';

CREATE INDEX runs_to_dispatch ON runs (state, campaign_id, algorithm_id, case_id, seed);

CREATE VIEW algorithm_parameters AS
SELECT c.name AS campaign, ca.label AS algorithm, a.family, p.name AS parameter, p.value, p.number
FROM campaigns c
JOIN campaign_algorithms ca ON ca.campaign_id = c.id
JOIN algorithms a ON a.id = ca.algorithm_id
JOIN parameters p ON p.algorithm_id = a.id;

CREATE VIEW cell_summary AS
SELECT campaign, case_name, algorithm,
       COUNT(*) AS runs,
       AVG(savings) AS mean_savings,
       MAX(savings) AS best_savings,
       AVG(gap) AS mean_gap,
       AVG(CAST(CASE WHEN success THEN 1 WHEN NOT success THEN 0 END AS DOUBLE PRECISION))
           AS success_rate,
       AVG(CAST(best_generation AS DOUBLE PRECISION)) AS mean_best_generation,
       AVG(seconds) AS mean_seconds,
       MAX(optimum) AS optimum,
       MIN(CASE WHEN proved THEN 1 ELSE 0 END) = 1 AS proved,
       SUM(value) / NULLIF(COUNT(value), 0) AS mean_value,
       COALESCE(MAX(CASE WHEN maximise THEN value END), MIN(value)) AS best_value,
       SUM(error_to_optimum) / NULLIF(COUNT(error_to_optimum), 0) AS mean_error_to_optimum
FROM run_results
WHERE state = 'done'
GROUP BY campaign, case_name, algorithm;

CREATE VIEW run_measures AS
SELECT m.id, m.case_id, m.algorithm_id, m.seed, m.state, m.attempts, m.error, m.value, m.feasible,
       m.best_generation, m.evaluations, m.invalid_evaluations, m.seconds, m.finished_at,
       m.failed_on, m.kind, m.maximise, m.optimum, m.proved, m.bound, m.gap, m.error_to_optimum,
       CASE WHEN m.measure = 'share' THEN m.gap <= 1e-6
            WHEN m.optimum IS NOT NULL THEN m.feasible AND m.error_to_optimum < 1e-8 END AS success,
       m.value_name
FROM (
  SELECT r.id, r.case_id, r.algorithm_id, r.seed, r.state, r.attempts, r.error, r.value, r.feasible,
         r.best_generation, r.evaluations, r.invalid_evaluations, r.seconds, r.finished_at,
         r.failed_on,
         k.kind, k.maximise, k.optimum, k.proved, k.bound, k.measure, k.value_name,
         CASE WHEN k.measure <> 'share' OR r.value IS NULL THEN NULL
              WHEN k.optimum = 0 THEN 0.0
              ELSE (k.optimum - r.value) / k.optimum END AS gap,
         CASE WHEN k.maximise AND r.value < k.optimum THEN k.optimum - r.value
              WHEN NOT k.maximise AND r.value > k.optimum THEN r.value - k.optimum
              WHEN r.value IS NOT NULL AND k.optimum IS NOT NULL THEN 0.0 END AS error_to_optimum
  FROM runs r JOIN cases k ON k.id = r.case_id
) m;

CREATE VIEW run_results AS
SELECT r.id AS run_id, c.name AS campaign, cc.name AS case_name, ca.label AS algorithm, r.seed,
       CASE WHEN c.cancelled AND r.state NOT IN ('done', 'failed') THEN 'cancelled'
            ELSE r.state END AS state,
       CASE WHEN r.value_name = 'savings' THEN r.value END AS savings,
       r.feasible, r.optimum, r.proved, r.bound, r.gap,
       r.best_generation, r.evaluations, r.seconds, r.attempts, r.error,
       r.value, r.maximise, r.error_to_optimum, r.success, r.invalid_evaluations,
       CASE WHEN r.state = 'failed' THEN r.failed_on END AS failed_on
FROM campaigns c
JOIN campaign_cases cc ON cc.campaign_id = c.id
JOIN campaign_algorithms ca ON ca.campaign_id = c.id
JOIN run_measures r ON r.case_id = cc.case_id AND r.algorithm_id = ca.algorithm_id
LEFT JOIN campaign_seeds cs ON cs.campaign_id = c.id AND cs.seed = r.seed
WHERE (cs.seed IS NOT NULL OR ca.source = 'published')
  AND (ca.source = 'computed' OR r.state IN ('done', 'failed'));

INSERT INTO store VALUES (lower(hex(randomblob(4))));

INSERT INTO alembic_version VALUES ('0007');
