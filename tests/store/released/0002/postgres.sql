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
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.algorithms (
    id integer NOT NULL,
    family text NOT NULL,
    revision text NOT NULL,
    spec text NOT NULL,
    strategies json NOT NULL,
    parameters json NOT NULL
);
CREATE TABLE public.campaign_algorithms (
    campaign_id integer NOT NULL,
    algorithm_id integer NOT NULL,
    "position" integer NOT NULL,
    label text NOT NULL
);
CREATE TABLE public.campaigns (
    id integer NOT NULL,
    name text NOT NULL,
    size bigint NOT NULL,
    first_seed bigint,
    last_seed bigint,
    exact_id integer NOT NULL,
    task_seconds double precision NOT NULL,
    settings json NOT NULL,
    cancelled boolean NOT NULL,
    submitted_at double precision NOT NULL
);
CREATE TABLE public.parameters (
    algorithm_id integer NOT NULL,
    name text NOT NULL,
    value text NOT NULL,
    number double precision
);
CREATE VIEW public.algorithm_parameters AS
 SELECT c.name AS campaign,
    ca.label AS algorithm,
    a.family,
    p.name AS parameter,
    p.value,
    p.number
   FROM (((public.campaigns c
     JOIN public.campaign_algorithms ca ON ((ca.campaign_id = c.id)))
     JOIN public.algorithms a ON ((a.id = ca.algorithm_id)))
     JOIN public.parameters p ON ((p.algorithm_id = a.id)));
CREATE SEQUENCE public.algorithms_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.algorithms_id_seq OWNED BY public.algorithms.id;
CREATE TABLE public.campaign_cases (
    campaign_id integer NOT NULL,
    "position" integer NOT NULL,
    case_id integer NOT NULL,
    name text NOT NULL
);
CREATE TABLE public.campaign_seeds (
    campaign_id integer NOT NULL,
    seed bigint NOT NULL
);
CREATE SEQUENCE public.campaigns_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.campaigns_id_seq OWNED BY public.campaigns.id;
CREATE TABLE public.cases (
    id integer NOT NULL,
    digest text NOT NULL,
    proved boolean NOT NULL,
    optimum_seconds double precision NOT NULL,
    content bytea NOT NULL,
    kind text DEFAULT 'ridesharing'::text NOT NULL,
    kind_revision text DEFAULT '1'::text NOT NULL,
    maximise boolean DEFAULT true NOT NULL,
    variables integer DEFAULT 0 NOT NULL,
    sizes json DEFAULT '{}'::json NOT NULL,
    seeks_optimum boolean DEFAULT true NOT NULL,
    optimum double precision,
    bound double precision
);
CREATE SEQUENCE public.cases_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.cases_id_seq OWNED BY public.cases.id;
CREATE TABLE public.runs (
    id bigint NOT NULL,
    case_id integer NOT NULL,
    algorithm_id integer NOT NULL,
    seed bigint NOT NULL,
    state text NOT NULL,
    campaign_id integer,
    task_id text,
    attempts integer NOT NULL,
    crashes integer NOT NULL,
    feasible boolean,
    best_generation bigint,
    evaluations bigint,
    seconds double precision,
    finished_at double precision,
    error text,
    value double precision,
    invalid_evaluations bigint,
    failed_on text,
    timed_out_after double precision
);
CREATE VIEW public.run_measures AS
 SELECT m.id,
    m.case_id,
    m.algorithm_id,
    m.seed,
    m.state,
    m.attempts,
    m.error,
    m.value,
    m.feasible,
    m.best_generation,
    m.evaluations,
    m.invalid_evaluations,
    m.seconds,
    m.finished_at,
    m.failed_on,
    m.kind,
    m.maximise,
    m.optimum,
    m.proved,
    m.bound,
    m.gap,
    m.error_to_optimum,
        CASE
            WHEN (m.kind = 'ridesharing'::text) THEN (m.gap <= (0.000001)::double precision)
            WHEN (m.optimum IS NOT NULL) THEN (m.feasible AND (m.error_to_optimum < (0.00000001)::double precision))
            ELSE NULL::boolean
        END AS success
   FROM ( SELECT r.id,
            r.case_id,
            r.algorithm_id,
            r.seed,
            r.state,
            r.attempts,
            r.error,
            r.value,
            r.feasible,
            r.best_generation,
            r.evaluations,
            r.invalid_evaluations,
            r.seconds,
            r.finished_at,
            r.failed_on,
            k.kind,
            k.maximise,
            k.optimum,
            k.proved,
            k.bound,
                CASE
                    WHEN ((k.kind <> 'ridesharing'::text) OR (r.value IS NULL)) THEN NULL::double precision
                    WHEN (k.optimum = (0)::double precision) THEN (0.0)::double precision
                    ELSE ((k.optimum - r.value) / k.optimum)
                END AS gap,
                CASE
                    WHEN (k.maximise AND (r.value < k.optimum)) THEN (k.optimum - r.value)
                    WHEN ((NOT k.maximise) AND (r.value > k.optimum)) THEN (r.value - k.optimum)
                    WHEN ((r.value IS NOT NULL) AND (k.optimum IS NOT NULL)) THEN (0.0)::double precision
                    ELSE NULL::double precision
                END AS error_to_optimum
           FROM (public.runs r
             JOIN public.cases k ON ((k.id = r.case_id)))) m;
CREATE VIEW public.run_results AS
 SELECT r.id AS run_id,
    c.name AS campaign,
    cc.name AS case_name,
    ca.label AS algorithm,
    r.seed,
        CASE
            WHEN (c.cancelled AND (r.state <> ALL (ARRAY['done'::text, 'failed'::text]))) THEN 'cancelled'::text
            ELSE r.state
        END AS state,
        CASE
            WHEN (r.kind = 'ridesharing'::text) THEN r.value
            ELSE NULL::double precision
        END AS savings,
    r.feasible,
    r.optimum,
    r.proved,
    r.bound,
    r.gap,
    r.best_generation,
    r.evaluations,
    r.seconds,
    r.attempts,
    r.error,
    r.value,
    r.maximise,
    r.error_to_optimum,
    r.success,
    r.invalid_evaluations,
        CASE
            WHEN (r.state = 'failed'::text) THEN r.failed_on
            ELSE NULL::text
        END AS failed_on
   FROM ((((public.campaigns c
     JOIN public.campaign_cases cc ON ((cc.campaign_id = c.id)))
     JOIN public.campaign_algorithms ca ON ((ca.campaign_id = c.id)))
     JOIN public.run_measures r ON (((r.case_id = cc.case_id) AND (r.algorithm_id = ca.algorithm_id))))
     JOIN public.campaign_seeds cs ON (((cs.campaign_id = c.id) AND (cs.seed = r.seed))));
CREATE VIEW public.cell_summary AS
 SELECT run_results.campaign,
    run_results.case_name,
    run_results.algorithm,
    count(*) AS runs,
    avg(run_results.savings) AS mean_savings,
    max(run_results.savings) AS best_savings,
    avg(run_results.gap) AS mean_gap,
    avg((
        CASE
            WHEN run_results.success THEN 1
            WHEN (NOT run_results.success) THEN 0
            ELSE NULL::integer
        END)::double precision) AS success_rate,
    avg((run_results.best_generation)::double precision) AS mean_best_generation,
    avg(run_results.seconds) AS mean_seconds,
    max(run_results.optimum) AS optimum,
    (min(
        CASE
            WHEN run_results.proved THEN 1
            ELSE 0
        END) = 1) AS proved,
    (sum(run_results.value) / (NULLIF(count(run_results.value), 0))::double precision) AS mean_value,
    COALESCE(max(
        CASE
            WHEN run_results.maximise THEN run_results.value
            ELSE NULL::double precision
        END), min(run_results.value)) AS best_value,
    (sum(run_results.error_to_optimum) / (NULLIF(count(run_results.error_to_optimum), 0))::double precision) AS mean_error_to_optimum
   FROM public.run_results
  WHERE (run_results.state = 'done'::text)
  GROUP BY run_results.campaign, run_results.case_name, run_results.algorithm;
CREATE TABLE public.host_failures (
    host text NOT NULL,
    family text NOT NULL,
    revision text NOT NULL,
    kind text NOT NULL,
    kind_revision text NOT NULL,
    completed_elsewhere bigint NOT NULL,
    error text NOT NULL
);
CREATE TABLE public.run_details (
    run_id bigint NOT NULL,
    solution json NOT NULL,
    trace json NOT NULL,
    learned json NOT NULL,
    host text NOT NULL,
    cpu text NOT NULL,
    version text NOT NULL
);
CREATE SEQUENCE public.run_details_run_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.run_details_run_id_seq OWNED BY public.run_details.run_id;
CREATE SEQUENCE public.runs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.runs_id_seq OWNED BY public.runs.id;
CREATE TABLE public.services (
    id text NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    host text NOT NULL,
    revisions json NOT NULL,
    plugins json NOT NULL,
    alive_until double precision NOT NULL,
    kinds json DEFAULT '{}'::json NOT NULL,
    version text DEFAULT ''::text NOT NULL,
    broker_error text
);
CREATE TABLE public.store (
    id text NOT NULL
);
CREATE TABLE public.tasks (
    id text NOT NULL,
    campaign_id integer NOT NULL,
    case_id integer NOT NULL,
    algorithm_id integer NOT NULL,
    title json NOT NULL,
    seconds double precision NOT NULL,
    lease_until double precision,
    avoid_host text,
    host text,
    worker text,
    claimed_at double precision
);
ALTER TABLE ONLY public.algorithms ALTER COLUMN id SET DEFAULT nextval('public.algorithms_id_seq'::regclass);
ALTER TABLE ONLY public.campaigns ALTER COLUMN id SET DEFAULT nextval('public.campaigns_id_seq'::regclass);
ALTER TABLE ONLY public.cases ALTER COLUMN id SET DEFAULT nextval('public.cases_id_seq'::regclass);
ALTER TABLE ONLY public.run_details ALTER COLUMN run_id SET DEFAULT nextval('public.run_details_run_id_seq'::regclass);
ALTER TABLE ONLY public.runs ALTER COLUMN id SET DEFAULT nextval('public.runs_id_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0002');
INSERT INTO public.algorithms VALUES (1, 'exact', '1', 'exact(seconds=60)', '[]', '{"seconds":60.0}');
INSERT INTO public.algorithms VALUES (2, 'de', '1', 'de(1,cr=0.1,encoding=paper,generations=40,population=30,vmax=4)', '[1]', '{"population":30,"generations":40,"encoding":"paper","vmax":4.0,"cr":0.1,"stored":"raw","init":"wide","update":"generation","parent":"kept","ties":"replace"}');
INSERT INTO public.algorithms VALUES (3, 'de', '1', 'de(1,cr=0.9,encoding=paper,generations=40,population=30,vmax=4)', '[1]', '{"population":30,"generations":40,"encoding":"paper","vmax":4.0,"cr":0.9,"stored":"raw","init":"wide","update":"generation","parent":"kept","ties":"replace"}');
INSERT INTO public.algorithms VALUES (4, 'sansde', '1', 'sansde(1,3,encoding=paper,generations=40,learning=20,population=30,vmax=4)', '[1,3]', '{"population":30,"generations":40,"encoding":"paper","learning":20,"vmax":4.0,"stored":"raw","init":"wide","update":"generation","parent":"kept","ties":"replace"}');
INSERT INTO public.algorithms VALUES (5, 'lshade', '1', 'lshade(archive=2.6,encoding=repair,generations=40,memories=6,p=0.11,vmax=4)', '[]', '{"generations":40,"encoding":"repair","p":0.11,"archive":2.6,"memories":6,"vmax":4.0}');
INSERT INTO public.algorithms VALUES (6, 'pso', '1', 'pso(cognitive=2,encoding=paper,generations=40,inertia=1,population=30,social=2,vmax=4)', '[]', '{"population":30,"generations":40,"encoding":"paper","inertia":1.0,"cognitive":2.0,"social":2.0,"vmax":4.0}');
INSERT INTO public.algorithms VALUES (7, 'local', '1', 'local(generations=40,population=30)', '[]', '{"population":30,"generations":40}');
INSERT INTO public.algorithms VALUES (8, 'greedy', '1', 'greedy', '[]', '{}');
INSERT INTO public.algorithms VALUES (9, 'guess', 'a1fa4a4b0ce5', 'guess(density=0.1,encoding=paper,generations=40,population=30)', '[]', '{"population":30,"generations":40,"encoding":"paper","density":0.1}');
INSERT INTO public.algorithms VALUES (10, 'hop', 'b842e6c2bac9', 'hop(encoding=paper,evaluations=600,population=30,step=0.1)', '[]', '{"population":30,"evaluations":600,"encoding":"paper","step":0.1}');
INSERT INTO public.algorithms VALUES (11, 'hop', 'b842e6c2bac9', 'hop(encoding=paper,evaluations=600,population=30,step=0.5)', '[]', '{"population":30,"evaluations":600,"encoding":"paper","step":0.5}');
INSERT INTO public.algorithms VALUES (12, 'namesake', '994944dc71ce', 'namesake(budget_seconds=1e-06,encoding=paper,evaluations=600,population=30,stop_at_error=1000,streams=3)', '[]', '{"population":30,"evaluations":600,"encoding":"paper","streams":3,"budget_seconds":1e-06,"stop_at_error":1000.0}');
INSERT INTO public.algorithms VALUES (13, 'de', '1', 'de(1,cr=0.5,encoding=paper,evaluations=600,f=0.6,population=30,vmax=4)', '[1]', '{"population":30,"evaluations":600,"encoding":"paper","vmax":4.0,"f":0.6,"cr":0.5,"stored":"raw","init":"wide","update":"generation","parent":"kept","ties":"replace"}');
INSERT INTO public.algorithms VALUES (14, 'sansde', '1', 'sansde(1,3,encoding=paper,evaluations=600,learning=1000,population=30,vmax=4)', '[1,3]', '{"population":30,"evaluations":600,"encoding":"paper","learning":1000,"vmax":4.0,"stored":"raw","init":"wide","update":"generation","parent":"kept","ties":"replace"}');
INSERT INTO public.algorithms VALUES (15, 'sansde2008', '1', 'sansde2008(encoding=paper,evaluations=600,population=20,vmax=4)', '[]', '{"population":20,"evaluations":600,"encoding":"paper","vmax":4.0}');
INSERT INTO public.algorithms VALUES (16, 'jade', '1', 'jade(archive=1,c=0.1,encoding=paper,evaluations=600,p=0.05,population=20,vmax=4)', '[]', '{"population":20,"evaluations":600,"encoding":"paper","p":0.05,"archive":1.0,"c":0.1,"vmax":4.0}');
INSERT INTO public.algorithms VALUES (17, 'lshade', '1', 'lshade(archive=2.6,encoding=paper,evaluations=600,memories=6,p=0.11,vmax=4)', '[]', '{"evaluations":600,"encoding":"paper","p":0.11,"archive":2.6,"memories":6,"vmax":4.0}');
INSERT INTO public.algorithms VALUES (18, 'de', '1', 'de(1,cr=0.5,encoding=paper,generations=30,population=30,vmax=4)', '[1]', '{"population":30,"generations":30,"encoding":"paper","vmax":4.0,"cr":0.5,"stored":"raw","init":"wide","update":"generation","parent":"kept","ties":"replace"}');
INSERT INTO public.algorithms VALUES (19, 'ga', '1', 'ga(encoding=paper,flips=1,generations=30,population=30,tournament=2)', '[]', '{"population":30,"generations":30,"encoding":"paper","tournament":2,"flips":1.0}');
INSERT INTO public.algorithms VALUES (20, 'guess', 'a1fa4a4b0ce5', 'guess(density=0.05,encoding=paper,generations=30,population=30)', '[]', '{"population":30,"generations":30,"encoding":"paper","density":0.05}');
INSERT INTO public.algorithms VALUES (21, 'guess', 'a1fa4a4b0ce5', 'guess(density=0.1,encoding=paper,generations=30,population=30)', '[]', '{"population":30,"generations":30,"encoding":"paper","density":0.1}');
INSERT INTO public.campaign_algorithms VALUES (1, 2, 0, 'de(1,cr=0.1)');
INSERT INTO public.campaign_algorithms VALUES (1, 3, 1, 'de(1,cr=0.9)');
INSERT INTO public.campaign_algorithms VALUES (1, 4, 2, 'sansde(1,3,learning=20)');
INSERT INTO public.campaign_algorithms VALUES (1, 5, 3, 'lshade(encoding=repair)');
INSERT INTO public.campaign_algorithms VALUES (1, 6, 4, 'pso');
INSERT INTO public.campaign_algorithms VALUES (1, 7, 5, 'local');
INSERT INTO public.campaign_algorithms VALUES (1, 1, 6, 'exact');
INSERT INTO public.campaign_algorithms VALUES (1, 8, 7, 'greedy');
INSERT INTO public.campaign_algorithms VALUES (1, 9, 8, 'guess');
INSERT INTO public.campaign_algorithms VALUES (2, 10, 0, 'hop(step=0.1)');
INSERT INTO public.campaign_algorithms VALUES (2, 11, 1, 'hop');
INSERT INTO public.campaign_algorithms VALUES (2, 12, 2, 'namesake(streams=3)');
INSERT INTO public.campaign_algorithms VALUES (2, 13, 3, 'de(1,f=0.6)');
INSERT INTO public.campaign_algorithms VALUES (2, 14, 4, 'sansde(1,3)');
INSERT INTO public.campaign_algorithms VALUES (2, 15, 5, 'sansde2008(population=20)');
INSERT INTO public.campaign_algorithms VALUES (2, 16, 6, 'jade(population=20)');
INSERT INTO public.campaign_algorithms VALUES (2, 17, 7, 'lshade');
INSERT INTO public.campaign_algorithms VALUES (3, 18, 0, 'de(1)');
INSERT INTO public.campaign_algorithms VALUES (3, 19, 1, 'ga');
INSERT INTO public.campaign_algorithms VALUES (3, 20, 2, 'guess(density=0.05)');
INSERT INTO public.campaign_algorithms VALUES (3, 21, 3, 'guess');
INSERT INTO public.campaign_cases VALUES (1, 0, 1, 'builtin:8x14');
INSERT INTO public.campaign_cases VALUES (1, 1, 2, 'few');
INSERT INTO public.campaign_cases VALUES (2, 0, 3, 'bowl');
INSERT INTO public.campaign_cases VALUES (2, 1, 4, 'bowl(instance=2)');
INSERT INTO public.campaign_cases VALUES (2, 2, 5, 'bbob(function=1,size=3)');
INSERT INTO public.campaign_cases VALUES (2, 3, 6, 'bbob(function=8,size=3)');
INSERT INTO public.campaign_cases VALUES (3, 0, 7, 'knapsack');
INSERT INTO public.campaign_cases VALUES (3, 1, 8, 'pbo(function=1,size=40)');
INSERT INTO public.campaign_cases VALUES (3, 2, 1, 'builtin:8x14');
INSERT INTO public.campaign_seeds VALUES (1, 1);
INSERT INTO public.campaign_seeds VALUES (1, 2);
INSERT INTO public.campaign_seeds VALUES (2, 1);
INSERT INTO public.campaign_seeds VALUES (2, 2);
INSERT INTO public.campaign_seeds VALUES (3, 1);
INSERT INTO public.campaign_seeds VALUES (3, 3);
INSERT INTO public.campaign_seeds VALUES (3, 4);
INSERT INTO public.campaign_seeds VALUES (3, 9);
INSERT INTO public.campaign_seeds VALUES (3, 12);
INSERT INTO public.campaigns VALUES (1, 'finished', 36, 1, 2, 1, 0.5, '{"generations":40,"optimum_seconds":60.0,"task_seconds":0.5,"seeds":"1 to 2"}', false, 1798126803.102923);
INSERT INTO public.campaigns VALUES (2, 'reals', 64, 1, 2, 1, 0.5, '{"evaluations":600,"optimum_seconds":60.0,"task_seconds":0.5,"seeds":"1 to 2","control":"lshade"}', false, 1798126805.903911);
INSERT INTO public.campaigns VALUES (3, 'half', 60, NULL, NULL, 1, 0, '{"generations":30,"optimum_seconds":60.0,"task_seconds":0.0,"seeds":"1, 3, 4, 9, 12"}', false, 1798126812.628998);
INSERT INTO public.cases VALUES (1, 'cad5e47ecc3521aae84dfdf1b32a6f5c25ed89b0bb8d17aa443e7324faa025c0', true, 60, '\x780175513d484261147d49596a3f526d913ddefc065ffea44114b5d85043632164a861a07d68051942505bd090d4d412444b8310d494fdad4164b4d710428834464b74ef797df0067d70eeb9e77ef7dc77bff7b6b4e46a361d5bd346554357b57836b591c8e6482d687143e3ca30a20fd18f18400c228e2086b428b58a582e97c82c4bbf805fc02fe017f00bf805fc027e11e229228c68784d32dd8669374cbfe1c78b72a97c023b1a7e5d65848982ba3aec250ee8aacf476c440bcebdb798c28f73fe12bc7238d4c24932fd093d5b1f073f54cec12fd3769c5ffc56a067267ba0f3e523e888ad04ee3ed151ffb83e80f6d45ec15c6c041bd5198dce3088cedafed1416c450f69063fdccb735a09dc6f27b413b8df4970113a095d04f6b809bd847e8283c0fd0ccee53eece519720ecfb0d658cbbd65cebdaef71d8a8ad2b75e0497beddb8ca9cbe07fd538d80f78f9fc14bada7e0c1a74df4d5ea77d0033767e0f2d723f82a53c079b11a85becd2e424fddf781f9debc9f7547995bebb2c6df45decf9af35d64bd51ceb56e4b8f359f9834ffc8f6ae873a14456ac98a630cf566dcacef0f1b0467a7', 'ridesharing', '1', true, 29, '{"driver":8,"passenger":14,"bid":15}', true, 51.736272, 51.736272);
INSERT INTO public.cases VALUES (2, '6c3f8968c2612ab86d0c92d39fb0a928ccca79bd2a78e5af6ab4c39a65347587', true, 60, '\x78015d8eb14bc36010c553b56ae2a0206ea2e19b3be44bad1a71d0ee4e0e1da443b5b106b53d9252c15a70101ddc441c9dba897f803888abce8a8b7f804b412747ef5efca0f4c87bbfdc71f792b6da6dc48795a65a7175ce55d5386a8571c2dd96aa6a25131f9e872fc00bf045f8127c191ea8321f502549c27acda4105208298414420a218590424821a4502059a4bd14e9b5f6119d44c721fe4dfb3917f298acc03cf972c799faee5a5247b3d98cf0a97427b0d6376cf4f5db4ff4b5f9737033f305c6f60d387d7d093e7cbc80a59f3df0a057c0bd98d150dfbb990d12c76cb22b1a616559a3ac3196fd2f067265679835b837ce33d9955b298725332999cbbe5066efdd22bb65792757e0efe30c38b1bd033abd08dc6f5c80afcf1db0d55c05efdf243d2df99e48f24df5fff75a711263c3d3b339f47f5d9650bc', 'ridesharing', '1', true, 21, '{"driver":9,"passenger":12,"bid":9}', true, 33.230705, 33.230705);
INSERT INTO public.cases VALUES (3, 'ac7ef93c937a8bab8e0991bae0762a633023c294dddcc8c20870e5fbaf7d0472', true, 0, '\x7b22666f726d6174223a20312c20226b696e64223a2022626f776c222c20226d6178696d697365223a2066616c73652c2022706172616d6574657273223a207b22696e7374616e6365223a202231222c202273697a65223a202234227d2c20227265766973696f6e223a2022653239656561656264393964222c202273697a65223a20342c20227370616365223a20227265616c73227d', 'bowl', 'e29eeaebd99d', false, 4, '{"variable":4}', false, 0, 0);
INSERT INTO public.cases VALUES (4, '2629d3fc251bc14d968263b67f624edd3a1bdce1f580a6172acb027cd51c1408', true, 0, '\x7b22666f726d6174223a20312c20226b696e64223a2022626f776c222c20226d6178696d697365223a2066616c73652c2022706172616d6574657273223a207b22696e7374616e6365223a202232222c202273697a65223a202234227d2c20227265766973696f6e223a2022653239656561656264393964222c202273697a65223a20342c20227370616365223a20227265616c73227d', 'bowl', 'e29eeaebd99d', false, 4, '{"variable":4}', false, 0, 0);
INSERT INTO public.cases VALUES (5, 'c63e8dbc2bc10aa0333ad49849fb0c76c0379a56cc3bc423483d5e1d3e03f72b', true, 0, '\x7b22666f726d6174223a20312c20226b696e64223a202262626f62222c20226d6178696d697365223a2066616c73652c2022706172616d6574657273223a207b2266756e6374696f6e223a202231222c2022696e7374616e6365223a202231222c202273697a65223a202233227d2c20227265766973696f6e223a202231222c202273697a65223a20332c20227370616365223a20227265616c73227d', 'bbob', '1', false, 3, '{"variable":3}', false, 79.48, 79.48);
INSERT INTO public.cases VALUES (6, 'ede814f0a4e2705fbb86bb98799e0ea32af728f2f71e0c0c5f3f3e5f69474aec', true, 0, '\x7b22666f726d6174223a20312c20226b696e64223a202262626f62222c20226d6178696d697365223a2066616c73652c2022706172616d6574657273223a207b2266756e6374696f6e223a202238222c2022696e7374616e6365223a202231222c202273697a65223a202233227d2c20227265766973696f6e223a202231222c202273697a65223a20332c20227370616365223a20227265616c73227d', 'bbob', '1', false, 3, '{"variable":3}', false, 149.15, 149.15);
INSERT INTO public.cases VALUES (7, 'cedee5b416dec920ba47d7148f8b13305af97dfd532d9f76cea34c6d613c14a5', false, 0, '\x7b22666f726d6174223a20312c20226b696e64223a20226b6e61707361636b222c20226d6178696d697365223a20747275652c2022706172616d6574657273223a207b226974656d73223a20223330222c2022726e67223a202237227d2c20227265766973696f6e223a2022626166373064663063333065222c202273697a65223a2033302c20227370616365223a202262697473227d', 'knapsack', 'baf70df0c30e', true, 30, '{"bit":30}', false, NULL, NULL);
INSERT INTO public.cases VALUES (8, '5c08d9046c4879c8e2dc70d7db673dc75016beea6f62a2893c362ce51edb6ae9', true, 0, '\x7b22666f726d6174223a20312c20226b696e64223a202270626f222c20226d6178696d697365223a20747275652c2022706172616d6574657273223a207b2266756e6374696f6e223a202231222c2022696e7374616e6365223a202231222c202273697a65223a20223430227d2c20227265766973696f6e223a202231222c202273697a65223a2034302c20227370616365223a202262697473227d', 'pbo', '1', true, 40, '{"bit":40}', false, 40, 40);
INSERT INTO public.parameters VALUES (1, 'seconds', '60', 60);
INSERT INTO public.parameters VALUES (2, 'population', '30', 30);
INSERT INTO public.parameters VALUES (2, 'generations', '40', 40);
INSERT INTO public.parameters VALUES (2, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (2, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (2, 'cr', '0.1', 0.1);
INSERT INTO public.parameters VALUES (2, 'stored', 'raw', NULL);
INSERT INTO public.parameters VALUES (2, 'init', 'wide', NULL);
INSERT INTO public.parameters VALUES (2, 'update', 'generation', NULL);
INSERT INTO public.parameters VALUES (2, 'parent', 'kept', NULL);
INSERT INTO public.parameters VALUES (2, 'ties', 'replace', NULL);
INSERT INTO public.parameters VALUES (3, 'population', '30', 30);
INSERT INTO public.parameters VALUES (3, 'generations', '40', 40);
INSERT INTO public.parameters VALUES (3, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (3, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (3, 'cr', '0.9', 0.9);
INSERT INTO public.parameters VALUES (3, 'stored', 'raw', NULL);
INSERT INTO public.parameters VALUES (3, 'init', 'wide', NULL);
INSERT INTO public.parameters VALUES (3, 'update', 'generation', NULL);
INSERT INTO public.parameters VALUES (3, 'parent', 'kept', NULL);
INSERT INTO public.parameters VALUES (3, 'ties', 'replace', NULL);
INSERT INTO public.parameters VALUES (4, 'population', '30', 30);
INSERT INTO public.parameters VALUES (4, 'generations', '40', 40);
INSERT INTO public.parameters VALUES (4, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (4, 'learning', '20', 20);
INSERT INTO public.parameters VALUES (4, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (4, 'stored', 'raw', NULL);
INSERT INTO public.parameters VALUES (4, 'init', 'wide', NULL);
INSERT INTO public.parameters VALUES (4, 'update', 'generation', NULL);
INSERT INTO public.parameters VALUES (4, 'parent', 'kept', NULL);
INSERT INTO public.parameters VALUES (4, 'ties', 'replace', NULL);
INSERT INTO public.parameters VALUES (5, 'generations', '40', 40);
INSERT INTO public.parameters VALUES (5, 'encoding', 'repair', NULL);
INSERT INTO public.parameters VALUES (5, 'p', '0.11', 0.11);
INSERT INTO public.parameters VALUES (5, 'archive', '2.6', 2.6);
INSERT INTO public.parameters VALUES (5, 'memories', '6', 6);
INSERT INTO public.parameters VALUES (5, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (6, 'population', '30', 30);
INSERT INTO public.parameters VALUES (6, 'generations', '40', 40);
INSERT INTO public.parameters VALUES (6, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (6, 'inertia', '1', 1);
INSERT INTO public.parameters VALUES (6, 'cognitive', '2', 2);
INSERT INTO public.parameters VALUES (6, 'social', '2', 2);
INSERT INTO public.parameters VALUES (6, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (7, 'population', '30', 30);
INSERT INTO public.parameters VALUES (7, 'generations', '40', 40);
INSERT INTO public.parameters VALUES (9, 'population', '30', 30);
INSERT INTO public.parameters VALUES (9, 'generations', '40', 40);
INSERT INTO public.parameters VALUES (9, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (9, 'density', '0.1', 0.1);
INSERT INTO public.parameters VALUES (10, 'population', '30', 30);
INSERT INTO public.parameters VALUES (10, 'evaluations', '600', 600);
INSERT INTO public.parameters VALUES (10, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (10, 'step', '0.1', 0.1);
INSERT INTO public.parameters VALUES (11, 'population', '30', 30);
INSERT INTO public.parameters VALUES (11, 'evaluations', '600', 600);
INSERT INTO public.parameters VALUES (11, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (11, 'step', '0.5', 0.5);
INSERT INTO public.parameters VALUES (12, 'population', '30', 30);
INSERT INTO public.parameters VALUES (12, 'evaluations', '600', 600);
INSERT INTO public.parameters VALUES (12, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (12, 'streams', '3', 3);
INSERT INTO public.parameters VALUES (12, 'budget_seconds', '1e-06', 1e-06);
INSERT INTO public.parameters VALUES (12, 'stop_at_error', '1000', 1000);
INSERT INTO public.parameters VALUES (13, 'population', '30', 30);
INSERT INTO public.parameters VALUES (13, 'evaluations', '600', 600);
INSERT INTO public.parameters VALUES (13, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (13, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (13, 'f', '0.6', 0.6);
INSERT INTO public.parameters VALUES (13, 'cr', '0.5', 0.5);
INSERT INTO public.parameters VALUES (13, 'stored', 'raw', NULL);
INSERT INTO public.parameters VALUES (13, 'init', 'wide', NULL);
INSERT INTO public.parameters VALUES (13, 'update', 'generation', NULL);
INSERT INTO public.parameters VALUES (13, 'parent', 'kept', NULL);
INSERT INTO public.parameters VALUES (13, 'ties', 'replace', NULL);
INSERT INTO public.parameters VALUES (14, 'population', '30', 30);
INSERT INTO public.parameters VALUES (14, 'evaluations', '600', 600);
INSERT INTO public.parameters VALUES (14, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (14, 'learning', '1000', 1000);
INSERT INTO public.parameters VALUES (14, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (14, 'stored', 'raw', NULL);
INSERT INTO public.parameters VALUES (14, 'init', 'wide', NULL);
INSERT INTO public.parameters VALUES (14, 'update', 'generation', NULL);
INSERT INTO public.parameters VALUES (14, 'parent', 'kept', NULL);
INSERT INTO public.parameters VALUES (14, 'ties', 'replace', NULL);
INSERT INTO public.parameters VALUES (15, 'population', '20', 20);
INSERT INTO public.parameters VALUES (15, 'evaluations', '600', 600);
INSERT INTO public.parameters VALUES (15, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (15, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (16, 'population', '20', 20);
INSERT INTO public.parameters VALUES (16, 'evaluations', '600', 600);
INSERT INTO public.parameters VALUES (16, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (16, 'p', '0.05', 0.05);
INSERT INTO public.parameters VALUES (16, 'archive', '1', 1);
INSERT INTO public.parameters VALUES (16, 'c', '0.1', 0.1);
INSERT INTO public.parameters VALUES (16, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (17, 'evaluations', '600', 600);
INSERT INTO public.parameters VALUES (17, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (17, 'p', '0.11', 0.11);
INSERT INTO public.parameters VALUES (17, 'archive', '2.6', 2.6);
INSERT INTO public.parameters VALUES (17, 'memories', '6', 6);
INSERT INTO public.parameters VALUES (17, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (18, 'population', '30', 30);
INSERT INTO public.parameters VALUES (18, 'generations', '30', 30);
INSERT INTO public.parameters VALUES (18, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (18, 'vmax', '4', 4);
INSERT INTO public.parameters VALUES (18, 'cr', '0.5', 0.5);
INSERT INTO public.parameters VALUES (18, 'stored', 'raw', NULL);
INSERT INTO public.parameters VALUES (18, 'init', 'wide', NULL);
INSERT INTO public.parameters VALUES (18, 'update', 'generation', NULL);
INSERT INTO public.parameters VALUES (18, 'parent', 'kept', NULL);
INSERT INTO public.parameters VALUES (18, 'ties', 'replace', NULL);
INSERT INTO public.parameters VALUES (19, 'population', '30', 30);
INSERT INTO public.parameters VALUES (19, 'generations', '30', 30);
INSERT INTO public.parameters VALUES (19, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (19, 'tournament', '2', 2);
INSERT INTO public.parameters VALUES (19, 'flips', '1', 1);
INSERT INTO public.parameters VALUES (20, 'population', '30', 30);
INSERT INTO public.parameters VALUES (20, 'generations', '30', 30);
INSERT INTO public.parameters VALUES (20, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (20, 'density', '0.05', 0.05);
INSERT INTO public.parameters VALUES (21, 'population', '30', 30);
INSERT INTO public.parameters VALUES (21, 'generations', '30', 30);
INSERT INTO public.parameters VALUES (21, 'encoding', 'paper', NULL);
INSERT INTO public.parameters VALUES (21, 'density', '0.1', 0.1);
INSERT INTO public.run_details VALUES (5, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (6, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (11, '[2,6,13]', '[[180,51.736272]]', '{"memory_f":[0.5416789650917053,0.6304820911151052,0.6606523971076423,0.48387226597891997,0.6455529601739977,0.24900341033935547],"memory_cr":[0.5253345370292664,0.5191737257485491,0.5265368975527193,0.5344702368507902,0.5808380492065923,0.6952832937240601]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (12, '[2,6,13]', '[[180,51.736272]]', '{"memory_f":[0.8826220035552979,0.5469622181753697,0.6222523331834569,0.6497354341821038,0.5798202321210987,0.8463842166023209],"memory_cr":[0.5973886847496033,0.5340404157258318,0.5837272969179219,0.5481937164397868,0.5244750254390224,0.5303915412895227]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (17, '[2,6,13]', '[[1,51.736272]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (18, '[2,6,13]', '[[1,51.736272]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (19, '[8]', '[[30,0.0],[690,10.927643],[900,12.643819]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (20, '[8]', '[[30,0.0],[90,8.642571],[270,12.643819]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (15, '[2,6,13]', '[[1,51.736272]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (16, '[2,6,13]', '[[1,51.736272]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (9, '[]', '[]', '{"fp":0.5497795312137387,"crm":0.4792192848615868,"shares":[0.5497795312137387,0.4502204687862614],"successes":[69,60],"trials":[291,309]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (10, '[]', '[]', '{"fp":0.4952575418258464,"crm":0.5010054585965056,"shares":[0.4952575418258464,0.5047424581741536],"successes":[73,79],"trials":[291,309]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (13, '[3,6,12]', '[[420,19.869876],[480,26.023751]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (14, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (23, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (24, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (29, '[1,3,5,6]', '[[108,33.230705]]', '{"memory_f":[0.7079448732403685,0.5836054066269548,0.6607811902490884,0.5,0.5,0.5],"memory_cr":[0.5053529042620989,0.47576691641302393,0.5525396988116348,0.5,0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (30, '[1,3,5,6]', '[[108,33.230705]]', '{"memory_f":[0.5665121528805154,0.6784022924107977,0.6216257683972879,0.5,0.5,0.5],"memory_cr":[0.5179799618944865,0.4818935665755076,0.5264307588074519,0.5,0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (35, '[1,3,5,6]', '[[1,33.230705]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (36, '[1,3,5,6]', '[[1,33.230705]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (37, '[1]', '[[30,9.600048]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (38, '[1,6]', '[[30,6.513163],[270,8.875883],[450,9.600048],[690,17.841659]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (33, '[1,3,5,6]', '[[1,33.230705]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (34, '[1,3,5,6]', '[[1,33.230705]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (31, '[1,3,5]', '[[270,19.900307],[360,24.989094]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (32, '[1,3,5]', '[[300,15.389046],[420,24.989094]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (27, '[1,3,5,6]', '[[630,9.600048],[720,33.230705]]', '{"fp":0.48023660403618645,"crm":0.4857279085036781,"shares":[0.48023660403618645,0.5197633959638135],"successes":[67,77],"trials":[291,309]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (28, '[]', '[]', '{"fp":0.5520738847200461,"crm":0.4922463758425279,"shares":[0.5520738847200461,0.4479261152799538],"successes":[65,56],"trials":[291,309]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (1, '[2,6,13]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (3, '[2,6,13]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (4, '[2,6,13]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (7, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (8, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (25, '[2,6,8]', '[[540,8.951672],[810,10.376048]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (26, '[1,2,6,8]', '[[1200,19.976096]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (2, '[1,3,5,6]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (21, '[1,3,5,6]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (22, '[1,3,5,6]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (39, '[0.0004563062749098762,2.7816691154845583,-2.814196824626084,3.3175024440015903]', '[[30,54.4118236730405],[60,52.996127726547684],[90,51.137063007282784],[120,49.997772698458974],[150,48.76684776970903],[180,47.66024683496343],[210,46.2558202132234],[240,44.719637528174665],[270,43.34564654803088],[300,42.01755190830062],[330,40.24386862626715],[360,38.84535319494755],[390,37.6892275802389],[420,36.23466099302202],[450,34.851719482200664],[480,33.71933840416318],[510,32.427810752027426],[540,31.22851135729266],[570,29.688179451840476],[600,28.476001635459458]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (40, '[-1.4420925143210672,-2.2459100305470443,1.8443102770425097,-2.551227775287633]', '[[30,56.02359904789614],[60,54.53006125587197],[90,53.22815566219048],[120,51.38914943889418],[150,49.60462817460608],[180,48.02821936118623],[210,46.75307673317925],[240,45.481066414722555],[270,44.04282886048436],[300,42.38153178154023],[330,40.96306172131422],[360,39.705917137779615],[390,38.45790457989456],[420,36.772455018140164],[450,35.382318909411694],[480,34.17298333102349],[510,33.23827199102736],[540,32.33575775551202],[570,30.81935712888471],[600,29.109418481854384]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (55, '[-0.47421155312370117,3.012775551552222,-2.455987968849877,3.1474109921503346]', '[[30,69.05908238122186],[60,67.2048032811616],[90,64.64470035906845],[120,62.91367959043414],[150,61.46027492156877],[180,60.25832326843301],[210,58.97714413429547],[240,57.370461795549],[270,55.507510349256094],[300,54.187316764208575],[330,52.05134231148707],[360,50.271517193337885],[390,49.23427922174132],[420,47.52614561591359],[450,45.72700518094926],[480,44.32880132806251],[510,42.981172792645715],[540,41.26692429552736],[570,39.17909783616716],[600,37.6072256794847]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (56, '[-1.2607965124522036,-1.2101229762610888,1.9945316742696348,-2.7045670187384823]', '[[30,22.3281407181034],[60,21.621304784238305],[90,20.63394347501052],[120,19.331869095694575],[150,18.366165722775744],[180,17.570034354093217],[210,16.870708038100283],[240,16.03146192327229],[270,15.114871596219855],[300,14.242256014160443],[330,13.514393904258394],[360,12.626492907727684],[390,12.006091496358955],[420,11.012128781835607],[450,10.272751755894738],[480,9.788939132857392],[510,9.289411508771007],[540,8.747499673020133],[570,7.979767643718109],[600,7.150196047372485]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (77, '[0.29308221877563323,-1.1145629636484402,-0.6379961125721948]', '[[30,85.89535282965537],[60,82.356840541095],[90,81.90105434097948],[120,79.99473087018005],[150,79.88243262359971],[240,79.5024092503149],[510,79.49250448890956],[570,79.49080329304195]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (78, '[0.22792713214575192,-1.1338790633084792,-0.6671399725342528]', '[[30,84.0702432436253],[60,83.62734846953173],[90,80.70891817008891],[120,79.71180236703121],[270,79.59174466582911],[390,79.49093660696532],[600,79.48437709161752]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (45, '[0.4338623968233477,-2.011327267039363,-1.5566434951801562,1.44946641424395]', '[[30,12.854632311288512],[60,8.779539357974096],[90,7.63623163888557],[120,6.868086432256069],[150,2.889057772450111],[210,1.10677188643107],[240,0.8679713752778566],[360,0.22204681701266346],[420,0.17804643149204863],[510,0.17415388580042346],[540,0.17399748616514815],[570,0.1685024077843554],[600,0.10058444965771807]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (114, '[8]', '[[30,0.0],[60,10.749026],[120,10.927643],[720,12.643819]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (46, '[0.5574187462688236,-1.8726186868302195,-1.091863845538839,1.5836729244538625]', '[[30,4.124502815101478],[120,2.832863618920612],[150,2.0414381962562524],[240,1.9701990664929898],[270,0.7004851906565119],[330,0.5880069027611057],[360,0.5152864087873399],[480,0.10196775170993791],[570,0.06353390863483578]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (83, '[0.2703167383271664,-1.1389218566141612,-0.7298351470902613]', '[[20,86.67302516809679],[40,79.93677315453634],[100,79.82804456092776],[160,79.79164988747559],[180,79.67416432211694],[220,79.55180591271038],[280,79.52400445810599],[320,79.4930428375225],[360,79.48996668628259],[400,79.48598177492991],[440,79.48322285690803],[520,79.4812855580306],[560,79.48110509312124],[600,79.48066051307411]]', '{"mean_f":0.6329071772027217,"mean_cr":0.5175351723073076}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (84, '[0.2444539220026753,-1.162618175155564,-0.7295842893590503]', '[[20,84.0702432436253],[60,81.4871297577066],[80,79.97823843036778],[120,79.56468513432989],[260,79.49183787302451],[320,79.48693619858552],[340,79.48354750445117],[360,79.48182244244397],[440,79.48156723096078],[460,79.48064766962862],[520,79.4805940189489],[540,79.48013469246773]]', '{"mean_f":0.6035822947102819,"mean_cr":0.49170463149856447}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (51, '[0.480202247123599,-1.939716205998242,-1.2299875639392976,1.417918031355499]', '[[20,13.246788315193296],[60,12.331210083745471],[80,9.113352133139104],[100,3.9241638652509137],[120,3.2193497133522135],[140,1.5010037147264585],[160,1.164412478368648],[220,1.107827155271646],[240,0.07009891612546211],[360,0.05677038081027317],[420,0.013353431709077584],[460,0.01205923988063418],[540,0.005441040638456539],[580,0.0027451024839141966],[600,0.0014525559962780034]]', '{"mean_f":0.5820777928585361,"mean_cr":0.5228725924362942}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (52, '[0.4616512153349788,-1.9330024102604368,-1.254561276863943,1.4373582848508148]', '[[20,4.124502815101478],[80,1.9617875161048053],[120,1.8445518488974528],[140,0.1461607698330679],[260,0.09939927103528079],[340,0.02318659219467906],[360,0.009903698957392942],[460,0.0010460223911890939],[540,0.0009023679114784657],[560,0.00020656588097283917]]', '{"mean_f":0.5872122792626298,"mean_cr":0.4947772094803628}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (53, '[0.47405293680022165,-1.9232518109569237,-1.2855318883457694,1.4530013871067584]', '[[72,1.739589016669213],[200,0.9483339295505586],[293,0.05260075461109388],[520,0.052075148729954446],[572,0.0492163888516544],[579,0.010474089383927179],[585,0.0025316215704676293]]', '{"memory_f":[0.708382341451007,0.5825660666532192,0.6028815228569284,0.6147903800010681,0.6774252653121948,0.697550020472364],"memory_cr":[0.5492300482335734,0.44351260358011557,0.3846637686124457,0.2228529453277588,0.32771140336990356,0.6099644785347764]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (54, '[0.40985845507242397,-1.9049301122166378,-1.3066148491078695,1.280011945860134]', '[[72,4.124502815101478],[144,0.8144544768373596],[293,0.7516873963095394],[397,0.30444350458092095],[448,0.11036784181413493],[520,0.07323770390975032],[545,0.05159755234373776],[572,0.04089296667499301],[596,0.028941767401360625]]', '{"memory_f":[1.0,0.15470671653747559,0.5748720625541471,0.79995816327292,0.5377614498138428,0.8086913038609423],"memory_cr":[0.44821399450302124,0.567630410194397,0.5112280976692856,0.6177003511881534,0.5936550498008728,0.4653400681871157]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (43, '[0.25283311667278047,-1.4092245767723754,-1.3689394745969934,1.5686954722132542]', '[[1,11.998485705844509],[3,6.299468960001521],[6,3.069304200499818],[17,2.9367555871494315],[42,2.6486440024431483],[53,1.5103007894971363],[67,0.6570056578659299],[441,0.605724685895034],[490,0.3509143557586746]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (44, '[0.6035756835487017,-1.6042093031744022,-0.7519272429592346,1.4698882554633554]', '[[1,16.21633249765028],[2,15.83190220003009],[4,8.671743080628586],[8,3.5668337536392776],[49,1.603053717654867],[107,0.5073855467402641],[335,0.38314126000899634]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (81, '[0.24159172006397028,-1.1542256732129221,-0.7327400847016797]', '[[20,86.67302516809679],[60,82.84134674611217],[80,81.0976381396112],[120,79.95762144008818],[140,79.75403111147514],[160,79.51278802455332],[240,79.48054013961342],[560,79.48020864177813]]', '{"fp":0.5,"crm":0.5068628466127543,"shares":[0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (82, '[0.26565169456835047,-1.1450883257691584,-0.6717248541687498]', '[[20,84.0702432436253],[40,83.79501498316941],[60,82.02628641966761],[80,80.77186677103474],[160,80.52031078684071],[180,79.92034650178167],[200,79.8683242271365],[220,79.72734991584841],[240,79.62038159404467],[260,79.61691866419405],[280,79.57259571264669],[320,79.55183587835988],[360,79.50909883367082],[420,79.50903770362075],[520,79.4923140997143],[580,79.48441335527893],[600,79.48303502023825]]', '{"fp":0.5,"crm":0.5360334040897645,"shares":[0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (49, '[0.5125731973338645,-1.996608810159365,-1.0391244215033617,1.5022953870161317]', '[[20,13.246788315193296],[40,12.1618345355787],[60,2.568397504409462],[100,2.084697853062305],[160,2.067434059735924],[200,1.8597689708098066],[220,1.785150327968551],[240,1.2432549597026656],[300,0.9635975083623998],[380,0.6012531702225229],[440,0.5584129297584772],[460,0.47036726346292723],[480,0.37495812224652486],[500,0.1642285390533887],[520,0.07530653566481205],[540,0.06645732745811113],[600,0.05655038441672643]]', '{"fp":0.5,"crm":0.49802360921675515,"shares":[0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (50, '[0.4890976900659868,-1.875603649150526,-1.3158109337803605,1.309330720068261]', '[[20,4.124502815101478],[40,2.5884733231369457],[120,1.5558866896011017],[140,1.4647617439200304],[180,0.9749648529824216],[220,0.582556835141401],[240,0.48692129841799386],[280,0.47522575206087886],[300,0.3380258103374575],[340,0.09699105112757585],[440,0.05262113194802872],[460,0.029426070611647374],[600,0.024664485433803642]]', '{"fp":0.5,"crm":0.5433283337939807,"shares":[0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (93, '[-0.5776318185926346,-1.1281561542911258,-0.8844647526417008]', '[[30,679.6298387007794],[60,354.08109912177997],[120,288.9765223012097],[210,173.5975546210087],[270,161.84209102021185],[450,150.15807831309533]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (94, '[-0.2636638052606471,-0.6318871905872065,-0.5786552736434151]', '[[30,507.29478614484674],[60,220.24687102965498],[120,176.04567643666982],[210,153.75010494532148],[360,153.49763799377342],[450,153.28130532174492],[540,152.59383127187976]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (61, '[-0.22060874650630222,-0.590266576851968,0.9654535785745617,-0.47367506001632675]', '[[30,14.432920047880113],[60,3.99630296919884],[120,3.236940774624777],[210,0.8145600846312941],[390,0.06757855562576076]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (62, '[-0.444766257540881,-0.47230741715339136,0.7908820232770706,-0.6769158315239487]', '[[30,6.5930093399945235],[60,3.923224190531636],[120,1.354935499940947],[270,1.2103536168272788],[360,0.6259804134150329],[420,0.4085775322111087],[450,0.10580627302222648]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (67, '[-0.4874265178766918,-0.5528139937002129,0.9829564722592935,-0.4353375372936449]', '[[20,23.944661479529977],[40,7.603788416638412],[60,5.419947054798987],[120,2.413997796867682],[140,0.6012502454932469],[280,0.4312146350037445],[300,0.23805784134052035],[340,0.07406501320058287],[360,0.024318865894292815],[500,0.002852429446170931],[560,0.0005553063621052954]]', '{"mean_f":0.5763841011315446,"mean_cr":0.4954731655004703}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (131, '[0,0,1,1,0,1,0,0,0,0,0,0,0,0,1,0,0,1,0,0,0,0,0,0,1,0,1,0,0,0]', '[[30,424.0],[60,456.0],[330,471.0],[690,534.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (71, '[0.2000399152871975,2.7903349689617967,-2.2837879823084903]', '[[30,118.22298540926037],[60,117.13008777914595],[90,115.89985301171254],[120,114.48948997143478],[150,113.2264025342045],[180,111.94662326185238],[210,110.74048304112168],[240,109.50347787871564],[270,108.2831590668318],[300,107.34231844454337],[330,106.41039606145993],[360,105.17435258880536],[390,104.31827684585912],[420,103.19389288906913],[450,102.04921184376775],[480,101.03615748370204],[510,100.04161853085162],[540,99.19734279419554],[570,98.19516202017829],[600,97.49559663949394]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (72, '[-1.1191679315587908,-1.5162380496132202,1.4437803269653522]', '[[30,101.20006354637307],[60,100.25220797283082],[90,99.24195680342032],[120,98.19918999373051],[150,97.19544903527955],[180,96.35495058075134],[210,95.46268422261981],[240,94.69985267779228],[270,93.91275397001864],[300,93.0990662633447],[330,92.21732122752405],[360,91.35286622141024],[390,90.85844556328246],[420,89.9758460457517],[450,89.24892531232388],[480,88.5012802957697],[510,87.76106059887209],[540,87.13663384940949],[570,86.73783457029722],[600,86.19076326271347]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (85, '[0.28092053864844285,-1.1580308628401963,-0.6403576551663245]', '[[54,85.89535282965537],[108,81.564682863274],[153,79.78610919005347],[267,79.64456708767787],[328,79.62499771394604],[474,79.59279576418068],[489,79.58486887600917],[544,79.5046287818739],[575,79.4982872167681],[581,79.49371882667465],[592,79.48778832156648]]', '{"memory_f":[0.7117047261617246,0.4894084930419922,0.5423825534033939,0.5332722565766503,0.5963456750683978,0.5936827659606934],"memory_cr":[0.5729812721005045,0.42298972606658936,0.5060316943958809,0.40884184685772607,0.5591080796719181,0.5266600251197815]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (86, '[0.25645439210510096,-1.1890017502821475,-0.7313502297584938]', '[[54,80.58664321984587],[108,79.87689354923933],[153,79.73954433497168],[232,79.7107952439092],[267,79.69637006532722],[299,79.58983998973247],[355,79.53196584434505],[401,79.52418460888046],[474,79.51184324840594],[489,79.48922087101111],[502,79.48371261243467],[561,79.48256198148047],[587,79.4811043331804]]', '{"memory_f":[0.5224206617797191,0.23308232426643372,0.2433199136849132,0.19190537929534912,1.0,0.36356576283304726],"memory_cr":[0.6095699350550199,0.7151474952697754,0.642626523389234,0.6206527948379517,0.6442914605140686,0.7457323329435165]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (75, '[0.21621709929377367,-0.9509666171141162,-0.6043847778560458]', '[[1,86.8028877764244],[2,81.52322628595691],[6,79.81111209020436],[31,79.77851615556777],[39,79.7489255182133],[82,79.61833443513859],[320,79.53801349150288]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (76, '[0.39217754242625485,-1.137129498165958,-0.8095599436820379]', '[[1,83.94877931992238],[3,81.25793956436766],[7,79.91445354393889],[83,79.50713353193807]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (79, '[0.17746931910809863,-1.0759280828081141,-0.6366604411161563]', '[[30,85.89535282965537],[60,84.3494669675254],[90,81.90105434097948],[150,80.43926097319142],[180,80.35727953391222],[240,79.74614673675266],[300,79.726877728762],[420,79.67123884416624],[450,79.59434872136974],[480,79.50111407251798],[600,79.49984317701995]]', '{"fp":0.5,"crm":0.5,"shares":[0.5,0.5],"successes":[107,101],"trials":[276,294]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (80, '[0.23366874837286902,-0.9836387477039379,-0.6607766436130397]', '[[30,84.0702432436253],[90,82.85239205102839],[120,81.53937937979451],[180,81.18637803187059],[210,80.17920213924461],[300,80.1735201556871],[360,80.03144585438982],[390,79.64663767303944],[420,79.61047459256991],[480,79.5157534992163],[510,79.5148747602117],[600,79.5143480168784]]', '{"fp":0.5,"crm":0.5,"shares":[0.5,0.5],"successes":[109,106],"trials":[276,294]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (47, '[0.3899560119875129,-1.936793273778278,-1.3193556098173242,1.4336716588515306]', '[[30,12.854632311288512],[60,7.336883344970062],[120,6.225335801482576],[150,5.213359844141419],[180,3.593454960361992],[210,2.0523972769856687],[270,1.6752312654152346],[300,1.1203371090695966],[360,0.8348698227283537],[390,0.3700190187060567],[450,0.16811564023741427],[540,0.053001890326808423],[600,0.008571607124558843]]', '{"fp":0.5,"crm":0.5,"shares":[0.5,0.5],"successes":[126,105],"trials":[276,294]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (48, '[0.4329774593925697,-2.098604555035869,-1.2528038886991801,1.3347276027491752]', '[[30,4.124502815101478],[60,2.544093827465866],[120,1.5583300904265802],[270,1.3052542487090015],[390,1.1698169873541058],[420,0.593193010438519],[450,0.19894489824513803],[510,0.03574412532839034]]', '{"fp":0.5,"crm":0.5,"shares":[0.5,0.5],"successes":[116,112],"trials":[276,294]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (41, '[0.36137124079225347,-1.9412508483761122,-1.2701081388492457,1.4597416546744233]', '[[30,47.38498364965637],[60,41.14033494240118],[90,33.650555781926236],[120,28.796934779894347],[150,24.415728240504983],[180,20.790141322901512],[210,16.414246574229853],[240,12.526326741384004],[270,9.39733644017647],[300,6.138143042999496],[330,3.4204108916841003],[360,1.9852672713975685],[390,0.8789754398905694],[420,0.2728531382437774],[450,0.009168532582857963]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (42, '[0.42831107110636957,-1.7788622561591358,-1.258703810989385,1.239390121476562]', '[[30,49.68082816815545],[60,42.75674083583441],[90,37.35725756625207],[120,30.054217958475146],[150,23.615528440790392],[180,18.691664633032058],[210,15.43885732359298],[240,12.560588488811707],[270,8.450812743746631],[300,5.332853016356687],[330,3.372483818925411],[360,1.744320250940921],[390,0.7994874455276869],[420,0.26374046516791927],[450,0.07727922084840655],[510,0.07235845635572584],[540,0.06257616667219906]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (87, '[0.34145816210781754,2.694445975266431,-2.7446985411468754]', '[[30,131228.90727920484],[60,124574.06852405609],[90,117063.52281617248],[120,109755.52566397392],[150,103758.0059599169],[180,96884.54188957252],[210,90595.96763394217],[240,84697.96454790725],[270,79105.69429230802],[300,74341.35260885618],[330,69546.00151129194],[360,64180.64797599279],[390,59966.66813710606],[420,55475.170895861665],[450,51186.37620387745],[480,47176.2523420613],[510,43703.55140507628],[540,40350.28218559888],[570,36922.60477673056],[600,34058.714311196]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (88, '[-1.0121273493580385,-3.0046839876987037,2.1196226976087087]', '[[30,1928.5663417056294],[60,1734.9311901680155],[90,1595.3246233240327],[120,1505.9425651955664],[150,1362.3055958333732],[180,1237.1725840162514],[210,1098.1414827380104],[240,980.603889674783],[270,866.1091263944232],[300,796.5119940198063],[330,738.6023253272496],[360,674.2883248246964],[390,623.5010485976625],[420,556.129664645374],[450,517.0252219460679],[480,490.14711210724374],[510,468.66532550105217],[540,454.7620349352794],[570,450.8328818729208],[600,443.1301526470893]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (99, '[-0.49297411635166627,-0.9898358931450799,-0.9018846425576528]', '[[20,679.6298387007794],[80,325.78368544684383],[100,283.58312802937735],[120,212.86986740414986],[140,192.0629409619895],[160,183.59679599047277],[220,158.71751841304888],[380,153.61411150430374],[440,153.4049612068277],[500,152.5009306303437],[560,150.59279397507618],[600,150.5840997554856]]', '{"mean_f":0.6286872025248046,"mean_cr":0.4966859052478036}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (147, '[0,0,0,1,1,1,0,0,0,0,0,1,0,0,1,1,0,0,0,0,0,0,1,0,0,1,0,1,0,0,0,0,0,0,0,0,0,0,0,1]', '[[30,9.0],[570,10.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (115, '[8]', '[[30,0.0],[690,10.927643],[900,12.643819]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (100, '[-1.1560485149552533,-1.3277408616836415,-0.9813381942054494]', '[[20,507.29478614484674],[40,413.5419613941988],[60,265.7080285017412],[100,190.58588044622377],[160,172.55522931206104],[220,165.80923853488875],[240,154.71598833093014],[260,153.9936124154614],[340,152.49281307075748],[360,152.40929308729986],[440,152.35508768544582],[460,151.6361243296459],[560,151.3863423274424]]', '{"mean_f":0.5805086873856918,"mean_cr":0.47836842015377656}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (101, '[-0.4754883939394342,-0.9889724114507321,-0.8352636437953093]', '[[54,387.7767903939287],[108,354.8059455761552],[153,211.83713279836184],[194,163.303264666324],[267,155.90945117452455],[328,152.10646032647315],[458,151.44251543326234],[535,149.91820246744481]]', '{"memory_f":[0.41006648540496826,0.4635115082763949,0.41549551486968994,0.5329579807830161,0.6184025389158625,0.6108379364013672],"memory_cr":[0.49728357791900635,0.5070490342010194,0.4834536910057068,0.6916795995704905,0.5678861180803815,0.3124096691608429]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (102, '[-0.7538391984259182,-1.267008828242289,-0.9854642071736178]', '[[54,507.29478614484674],[108,261.31746368073453],[153,160.3132277158216],[299,157.82497736915983],[355,150.9114317071219],[401,150.74054912795285],[441,150.6978894391829],[544,150.48194597286937]]', '{"memory_f":[0.40594913548952816,0.46536856602423526,0.6627611940138742,0.10326331853866577,0.18728941679000854,0.5315399169921875],"memory_cr":[0.7326332491405725,0.7613829106575746,0.7706514805887116,0.9549099206924438,0.7989499568939209,0.5772433280944824]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (69, '[-0.5033175512208938,-0.3930029794864929,1.0743192265703367,-0.5911645167785131]', '[[72,1.1417757637537846],[249,0.767384197959948],[448,0.27212363023798414],[520,0.2614259246392064],[533,0.061751637321687994]]', '{"memory_f":[0.5596564412117004,0.48149711623343205,0.5493483543395996,0.490133413051214,0.49548098420113845,0.6568647226704191],"memory_cr":[0.4722261428833008,0.6743314552156146,0.44334036111831665,0.6850432019973761,0.5131905647785212,0.544074884752402]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (70, '[-0.4166039241623648,-0.5626197896451741,0.9604668929165204,-0.4059145640328531]', '[[72,6.5930093399945235],[144,1.3924173000229816],[293,1.2285355014538855],[332,0.9103297644800122],[366,0.9102884633809466],[397,0.4713796301712917],[424,0.27093996028206946],[448,0.10713232679964921],[505,0.009573140273590977],[564,0.005891174062667498]]', '{"memory_f":[0.2899494171142578,0.6227700710296631,0.7217349770695892,0.4279176415961886,0.21892129581013137,0.6560613512992859],"memory_cr":[0.403761088848114,0.4872288107872009,0.4557042677887641,0.39182742503186624,0.6027020201632947,0.5313960909843445]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (59, '[-0.5540405209563981,-0.6039992243535094,0.9774869078645475,-0.6045775025771337]', '[[1,13.048635036459014],[2,0.15204714287745405],[178,0.03364113140780952]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (60, '[-0.1921500917419182,-0.5741996886087425,1.0764871020737696,-0.07740073030969198]', '[[1,0.9564978576609091],[26,0.5352502438233033],[308,0.5021300279335087],[384,0.2829446312575983],[416,0.22134484481314048]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (95, '[-0.43816617078457865,-0.8515103257663256,-0.6011540043762882]', '[[30,679.6298387007794],[60,245.87465808295104],[150,240.29744529486453],[180,216.14264952465697],[210,156.0891723248298],[270,155.88988798275082],[480,154.02550237578737],[510,153.0352063241967],[540,152.65725623535522]]', '{"fp":0.5,"crm":0.5,"shares":[0.5,0.5],"successes":[78,85],"trials":[276,294]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (96, '[-0.022918740245275585,-0.2710073144754047,0.2397816721509928]', '[[30,507.29478614484674],[60,362.8469198798827],[120,276.88235489363797],[180,200.3344673962029],[360,168.03813120378675],[390,164.56963799648395],[450,163.97973198953383],[480,150.23879652461304],[510,149.29006631271662]]', '{"fp":0.5,"crm":0.5,"shares":[0.5,0.5],"successes":[89,83],"trials":[276,294]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (63, '[-0.688258584924738,-0.5397651129865855,0.8944106011273278,-0.5446656698321494]', '[[30,14.432920047880113],[60,6.625980028948007],[120,4.623858529766228],[150,3.0934206586834088],[240,1.0729243918522688],[270,0.9481377698202922],[360,0.921997396507925],[390,0.2554497340960551],[420,0.16773415647664852],[450,0.07766732702354381],[570,0.06549839978010753]]', '{"fp":0.5,"crm":0.5,"shares":[0.5,0.5],"successes":[112,101],"trials":[276,294]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (64, '[-0.5750185190442879,-0.6107467491636036,0.898679769147148,-0.43844049624567516]', '[[30,6.5930093399945235],[60,5.823181420934737],[150,4.6941602779812595],[180,3.0896228422151517],[210,1.8202765188147687],[240,1.1107558131366064],[330,0.15695874196694154],[450,0.09264339487066171],[510,0.05589177664510949],[570,0.019658626769717177]]', '{"fp":0.5,"crm":0.5,"shares":[0.5,0.5],"successes":[117,112],"trials":[276,294]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (65, '[-0.5807815089453491,-0.502683592450379,0.9946527085672046,-0.4819704726127255]', '[[20,23.944661479529977],[40,10.279874906941584],[60,4.0765668635301],[80,3.4222996837192126],[120,1.5100837903700757],[140,1.4893011482665466],[180,1.1099974818644522],[260,0.7257693082763736],[280,0.4995800260080965],[300,0.3401007849354412],[400,0.05728376462420998],[520,0.034444794624624936],[540,0.01714283186276789]]', '{"fp":0.5,"crm":0.49301498941068966,"shares":[0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (66, '[-0.5000814182709286,-0.6191772525389732,1.0632934908625618,-0.38131761226375904]', '[[20,6.5930093399945235],[60,5.240630793518257],[100,5.029646479903328],[120,2.8397820920257946],[140,1.4142170828171816],[240,0.7168933129765104],[260,0.6750148431798074],[280,0.5866043140445021],[300,0.47505875244553497],[380,0.3593381584841739],[420,0.3372201108843987],[440,0.08735871056062201],[500,0.04133577691305805],[520,0.011836255703593]]', '{"fp":0.5,"crm":0.5318824381288831,"shares":[0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (73, '[0.22617290989278627,-1.1073127333226958,-0.5983003828428947]', '[[30,113.10514144591602],[60,108.46177433456057],[90,103.49630122733195],[120,97.93267336566396],[150,93.93672959423319],[180,90.59573898979724],[210,87.34338612390167],[240,84.88577099332782],[270,83.18307512929721],[300,81.54475648485047],[330,80.51227195673766],[360,79.76626602298805],[390,79.51797644402188],[450,79.51534091857519],[480,79.50021266750495],[570,79.49895838524421]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (74, '[0.277014364534113,-1.0475015946598365,-0.7599324609599157]', '[[30,97.73241407805622],[60,93.66529136320884],[90,90.02438886521752],[120,86.82818088677354],[150,84.24538719270762],[180,82.6006733429589],[210,80.9632133302712],[240,80.13200345265473],[270,79.61405507775376],[300,79.52142421049867],[360,79.50862732363775],[450,79.50622494022174],[540,79.4998668060582],[570,79.49382361861034]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (89, '[0.017046971781012443,-0.2467750383967966,0.32070498680811]', '[[30,100797.7139304442],[60,75630.73600587725],[90,52686.167634485675],[120,35042.30950263084],[150,23497.140027854086],[180,14793.50949159794],[210,8144.603987090817],[240,3819.526482847244],[270,1716.1660454119537],[300,652.7004955924058],[330,256.70838617678123],[360,152.10828045566652],[390,149.7311435223979],[420,149.38154663047683]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (90, '[-0.2363441169481033,-0.7493148228991017,-0.6345425522223989]', '[[30,1253.9658071707681],[60,617.0328044555007],[90,476.31577390363714],[120,426.59805835834163],[180,364.3737995776248],[210,311.47478073933394],[240,281.6718415226862],[270,226.82477522295903],[300,185.45566871718404],[330,152.72239030753582],[360,150.52289387204308],[390,149.72646770474674]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (68, '[-0.46858326287922447,-0.5458308533424676,0.9621585504364968,-0.4310865576380986]', '[[20,6.5930093399945235],[40,5.630046750367919],[60,5.583126329014439],[80,2.5506339524313404],[180,1.6373807511104668],[200,1.0039057104162823],[220,0.283561566006394],[240,0.06089907158367754],[340,0.034286857203785576],[400,0.02664617063102633],[460,0.02555717152361593],[480,0.015226873525625498],[500,0.00821846218731771],[540,0.002320832816251299],[560,0.0016320649195737055]]', '{"mean_f":0.6298582111222382,"mean_cr":0.4939424702263516}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (91, '[-0.003377366521110021,-0.25170414984312706,0.2522664456484458]', '[[1,7577.159756457773],[2,3472.039419568995],[3,1405.1501042323378],[6,233.64904615489405],[16,156.8559418971269],[66,152.17828965281757],[102,149.22044796622848]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (92, '[-0.659972692876531,-1.3628940754237049,-0.8813631687311504]', '[[1,426.43350081709343],[3,157.37927861890262],[77,153.74541698708208],[172,153.6942530088386],[251,153.6867767974984]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (97, '[0.0410920384966229,-0.1669942992083221,0.4758813292878648]', '[[20,679.6298387007794],[80,571.570757298651],[100,150.56536550300694],[420,149.36905783259695],[560,149.20686381858772]]', '{"fp":0.5,"crm":0.49853793583234485,"shares":[0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (98, '[-0.48372411988586184,-1.0467888870244908,-0.7655417748960869]', '[[20,507.29478614484674],[40,212.70149216865005],[120,185.63946736400152],[200,170.33737842572324],[240,157.97687278165026],[420,155.60214777800485],[540,152.4150239466766],[560,151.00731430902428]]', '{"fp":0.5,"crm":0.5557456289366972,"shares":[0.5,0.5]}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (57, '[-0.3341500214052132,-0.5609193622266652,1.0107869820821946,-0.3591744155871712]', '[[30,61.30722204998253],[60,52.7668933088063],[90,42.05470078606006],[120,35.556485541613334],[150,30.34545519592653],[180,26.203284480159134],[210,22.34517439591967],[240,17.714836000699062],[270,12.93669750377534],[300,9.911203541428474],[330,5.912892253713386],[360,3.246253095042171],[390,2.1438925235574477],[420,1.1285802879918698],[450,0.28159103263696117],[480,0.09300171283921277],[510,0.07101462682646312],[540,0.027710502134498473]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (58, '[-0.5116110140456109,-0.564528852206951,1.020746562907263,-0.4429134077534116]', '[[30,17.6745289617401],[60,14.683950920214404],[90,10.857189072900638],[120,6.717171685540953],[150,4.236268664579117],[180,2.639305948726299],[210,1.5844095079342582],[240,0.764219488776064],[270,0.07827642331141171],[330,0.019382991805879848],[420,0.0021814839700888505]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (103, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (119, '[1,0,1,1,0,0,0,0,0,0,0,1,1,0,0,1,0,1,0,1,1,0,0,0,0,0,1,0,0,0]', '[[30,384.0],[120,635.0],[150,649.0],[180,653.0],[300,695.0],[360,705.0],[390,758.0],[840,817.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (135, '[1,1,0,1,1,1,0,1,1,1,1,1,0,1,1,1,1,1,1,0,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]', '[[30,29.0],[240,30.0],[300,31.0],[570,34.0],[810,35.0],[870,36.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (123, '[1,0,0,0,0,1,1,0,0,0,0,1,1,0,0,1,1,1,0,1,1,0,0,0,0,0,1,0,0,1]', '[[60,536.0],[90,577.0],[120,719.0],[180,721.0],[240,725.0],[300,804.0],[570,810.0],[720,855.0],[870,879.0],[900,884.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (139, '[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]', '[[30,28.0],[60,29.0],[120,32.0],[150,33.0],[210,35.0],[240,36.0],[300,37.0],[420,39.0],[510,40.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (107, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (127, '[0,0,0,1,0,1,0,0,0,0,0,0,0,0,1,0,0,0,0,0,0,0,0,0,1,0,1,0,0,0]', '[[30,220.0],[60,223.0],[90,232.0],[120,242.0],[150,287.0],[570,370.0],[690,387.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (143, '[0,0,0,0,1,0,0,0,0,0,0,1,0,0,0,0,0,0,0,0,0,1,0,0,0,0,0,0,1,0,0,1,0,0,1,1,0,0,0,0]', '[[30,5.0],[90,6.0],[120,7.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (111, '[1]', '[[30,9.12085],[240,9.663763]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (104, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (120, '[1,0,1,0,0,1,1,0,0,0,0,1,0,0,0,1,1,1,0,0,1,0,0,0,0,0,1,0,1,1]', '[[30,354.0],[90,603.0],[120,681.0],[180,707.0],[300,728.0],[360,776.0],[780,804.0],[810,819.0],[930,862.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (136, '[0,1,1,1,1,0,1,1,0,1,1,1,1,1,1,1,0,0,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,0,1]', '[[30,26.0],[60,28.0],[180,30.0],[510,31.0],[570,33.0],[780,34.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (124, '[1,1,0,0,0,0,1,1,0,0,0,1,1,0,0,1,1,1,0,1,1,0,0,0,0,0,0,0,1,1]', '[[30,473.0],[60,594.0],[120,617.0],[180,666.0],[240,694.0],[270,756.0],[300,824.0],[690,841.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (140, '[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]', '[[30,27.0],[60,31.0],[120,33.0],[240,36.0],[270,38.0],[450,39.0],[480,40.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (108, '[6,9]', '[[750,21.676669]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (105, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (121, '[1,0,0,0,0,0,0,0,0,0,0,1,1,0,0,0,1,1,0,1,1,0,0,1,1,0,1,0,1,1]', '[[30,636.0],[90,680.0],[180,705.0],[480,729.0],[630,790.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (137, '[1,1,0,1,1,1,1,1,1,0,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,0,1,1,1,1,1,1,0,1,1,1,1]', '[[30,27.0],[240,28.0],[300,29.0],[330,30.0],[390,32.0],[570,35.0],[870,36.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (125, '[1,0,0,0,0,0,1,0,0,0,0,1,1,1,0,0,1,1,0,1,1,0,0,0,1,0,1,1,1,0]', '[[30,571.0],[60,586.0],[90,593.0],[120,678.0],[180,706.0],[210,756.0],[300,766.0],[330,774.0],[390,778.0],[510,841.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (141, '[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]', '[[30,26.0],[90,28.0],[120,31.0],[210,32.0],[240,33.0],[270,34.0],[300,35.0],[330,36.0],[360,37.0],[390,39.0],[540,40.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (109, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (129, '[1,0,0,0,0,0,1,0,0,0,0,0,0,0,0,1,0,0,0,0,0,0,0,0,0,0,1,0,0,0]', '[[30,259.0],[60,266.0],[180,271.0],[390,305.0],[420,310.0],[510,358.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (145, '[0,0,0,0,0,1,0,0,1,1,0,0,0,0,0,0,1,0,0,0,0,0,0,0,0,0,0,0,0,1,0,0,0,0,0,1,0,0,1,0]', '[[30,4.0],[60,6.0],[90,7.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (113, '[8]', '[[30,0.0],[210,9.12085],[270,10.749026],[360,12.643819]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (106, '[]', '[]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (122, '[1,0,0,1,0,0,0,0,0,0,0,1,0,0,1,0,0,1,0,1,1,1,0,1,0,0,1,0,1,1]', '[[90,424.0],[120,551.0],[150,607.0],[180,626.0],[360,746.0],[570,773.0],[690,783.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (138, '[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,0,1,1,1,1,1,0,1,1,0,0,1,1,0,1,1,0,1,1,1,1,1,1]', '[[30,29.0],[360,30.0],[540,31.0],[600,33.0],[690,34.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (126, '[1,1,1,0,0,0,1,0,0,0,0,1,1,0,0,1,1,1,0,1,1,0,0,0,0,0,0,1,0,1]', '[[30,462.0],[60,748.0],[180,763.0],[210,764.0],[240,768.0],[330,772.0],[390,848.0],[510,858.0],[780,883.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (142, '[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]', '[[30,28.0],[90,29.0],[150,33.0],[300,35.0],[330,36.0],[420,37.0],[570,38.0],[600,40.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (110, '[1,6,12]', '[[570,15.817638],[720,26.566664]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (130, '[1,0,0,1,0,0,0,1,0,0,0,0,1,0,1,0,0,1,0,0,0,0,0,0,0,0,0,0,0,1]', '[[30,231.0],[60,265.0],[90,283.0],[210,337.0],[570,358.0],[810,476.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.run_details VALUES (146, '[1,0,0,0,0,1,0,0,0,0,0,0,0,0,0,1,0,0,1,1,0,0,0,0,0,0,0,0,0,0,0,1,0,0,1,0,0,0,0,1]', '[[30,5.0],[90,6.0],[600,7.0],[810,8.0]]', '{}', 'vm', 'avx2', '0.2.0');
INSERT INTO public.runs VALUES (5, 1, 2, 1, 'done', NULL, NULL, 1, 0, false, 32, 1230, 0.00242531499998222, 1798126804.005029, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (6, 1, 2, 2, 'done', NULL, NULL, 1, 0, false, 15, 1230, 0.00028064600007837726, 1798126804.005224, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (11, 1, 5, 1, 'done', NULL, NULL, 1, 0, true, 0, 7380, 0.003271521999977267, 1798126804.011346, NULL, 51.736272, 0, NULL, NULL);
INSERT INTO public.runs VALUES (12, 1, 5, 2, 'done', NULL, NULL, 1, 0, true, 0, 7380, 0.0009522939999442315, 1798126804.0116, NULL, 51.736272, 0, NULL, NULL);
INSERT INTO public.runs VALUES (17, 1, 8, 1, 'done', NULL, NULL, 1, 0, true, 0, 1, 0.0009190620000936178, 1798126804.01953, NULL, 51.736272, 0, NULL, NULL);
INSERT INTO public.runs VALUES (18, 1, 8, 2, 'done', NULL, NULL, 1, 0, true, 0, 1, 0.00032198299993524415, 1798126804.019899, NULL, 51.736272, 0, NULL, NULL);
INSERT INTO public.runs VALUES (19, 1, 9, 1, 'done', NULL, NULL, 1, 0, true, 29, 1230, 0.002644726999960767, 1798126804.024709, NULL, 12.643819, 0, NULL, NULL);
INSERT INTO public.runs VALUES (20, 1, 9, 2, 'done', NULL, NULL, 1, 0, true, 8, 1230, 0.0012120009999989634, 1798126804.024936, NULL, 12.643819, 0, NULL, NULL);
INSERT INTO public.runs VALUES (15, 1, 7, 1, 'done', NULL, NULL, 1, 0, true, 0, 1230, 0.0006352109999170352, 1798126804.029749, NULL, 51.736272, 0, NULL, NULL);
INSERT INTO public.runs VALUES (16, 1, 7, 2, 'done', NULL, NULL, 1, 0, true, 0, 1230, 0.0003920849999303755, 1798126804.030056, NULL, 51.736272, 0, NULL, NULL);
INSERT INTO public.runs VALUES (9, 1, 4, 1, 'done', NULL, NULL, 1, 0, false, 32, 1230, 0.00035385300009238563, 1798126804.039441, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (10, 1, 4, 2, 'done', NULL, NULL, 1, 0, false, 31, 1230, 0.00025482800003828743, 1798126804.039799, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (13, 1, 6, 1, 'done', NULL, NULL, 1, 0, true, 15, 1230, 0.004584141999998792, 1798126804.040433, NULL, 26.023751, 0, NULL, NULL);
INSERT INTO public.runs VALUES (14, 1, 6, 2, 'done', NULL, NULL, 1, 0, false, 27, 1230, 0.003937439000083032, 1798126804.040658, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (23, 2, 2, 1, 'done', NULL, NULL, 1, 0, false, 26, 1230, 0.0005122400000345806, 1798126804.052581, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (24, 2, 2, 2, 'done', NULL, NULL, 1, 0, false, 26, 1230, 0.00018952499999613792, 1798126804.052809, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (29, 2, 5, 1, 'done', NULL, NULL, 1, 0, true, 0, 4428, 0.0009331090000159747, 1798126804.065824, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (30, 2, 5, 2, 'done', NULL, NULL, 1, 0, true, 0, 4428, 0.0005325690000290706, 1798126804.066102, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (35, 2, 8, 1, 'done', NULL, NULL, 1, 0, true, 0, 1, 0.0002568620000147348, 1798126804.073123, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (36, 2, 8, 2, 'done', NULL, NULL, 1, 0, true, 0, 1, 0.0001484079999727328, 1798126804.073384, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (37, 2, 9, 1, 'done', NULL, NULL, 1, 0, true, 0, 1230, 0.0013817000000244661, 1798126804.082326, NULL, 9.600048, 0, NULL, NULL);
INSERT INTO public.runs VALUES (38, 2, 9, 2, 'done', NULL, NULL, 1, 0, true, 22, 1230, 0.0011336350000874518, 1798126804.08261, NULL, 17.841659, 0, NULL, NULL);
INSERT INTO public.runs VALUES (33, 2, 7, 1, 'done', NULL, NULL, 1, 0, true, 0, 1230, 0.00045937100003357045, 1798126804.090188, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (34, 2, 7, 2, 'done', NULL, NULL, 1, 0, true, 0, 1230, 0.0002630530000260478, 1798126804.090487, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (31, 2, 6, 1, 'done', NULL, NULL, 1, 0, true, 11, 1230, 0.004481088000034106, 1798126804.107867, NULL, 24.989094, 0, NULL, NULL);
INSERT INTO public.runs VALUES (32, 2, 6, 2, 'done', NULL, NULL, 1, 0, true, 13, 1230, 0.0036114690000204064, 1798126804.108116, NULL, 24.989094, 0, NULL, NULL);
INSERT INTO public.runs VALUES (27, 2, 4, 1, 'done', NULL, NULL, 1, 0, true, 23, 1230, 0.0002903139999261839, 1798126804.116328, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (28, 2, 4, 2, 'done', NULL, NULL, 1, 0, false, 33, 1230, 0.0001788959999657891, 1798126804.116618, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (1, 1, 1, 0, 'done', NULL, NULL, 1, 0, true, 0, 0, 0.06806435999999394, 1798126804.119678, NULL, 51.736272, 0, NULL, NULL);
INSERT INTO public.runs VALUES (3, 1, 1, 1, 'done', NULL, NULL, 1, 0, true, 0, 0, 0.0004056500000615415, 1798126804.119843, NULL, 51.736272, 0, NULL, NULL);
INSERT INTO public.runs VALUES (4, 1, 1, 2, 'done', NULL, NULL, 1, 0, true, 0, 0, 0.0003625300000749121, 1798126804.119968, NULL, 51.736272, 0, NULL, NULL);
INSERT INTO public.runs VALUES (7, 1, 3, 1, 'done', NULL, NULL, 1, 0, false, 21, 1230, 0.00031666400002450246, 1798126804.142503, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (8, 1, 3, 2, 'done', NULL, NULL, 1, 0, false, 29, 1230, 0.0002131090000148106, 1798126804.142856, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (25, 2, 3, 1, 'done', NULL, NULL, 1, 0, true, 26, 1230, 0.0007951000000048225, 1798126804.153744, NULL, 10.376048, 0, NULL, NULL);
INSERT INTO public.runs VALUES (26, 2, 3, 2, 'done', NULL, NULL, 1, 0, true, 39, 1230, 0.00024142199993093527, 1798126804.154047, NULL, 19.976096, 0, NULL, NULL);
INSERT INTO public.runs VALUES (2, 2, 1, 0, 'done', NULL, NULL, 1, 0, true, 0, 0, 0.053661585999975614, 1798126804.188063, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (21, 2, 1, 1, 'done', NULL, NULL, 1, 0, true, 0, 0, 0.002195755000002464, 1798126804.188279, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (22, 2, 1, 2, 'done', NULL, NULL, 1, 0, true, 0, 0, 0.0020012509999105532, 1798126804.188416, NULL, 33.230705, 0, NULL, NULL);
INSERT INTO public.runs VALUES (39, 3, 10, 1, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.006297392999954354, 1798126806.656389, NULL, 28.476001635459458, 0, NULL, NULL);
INSERT INTO public.runs VALUES (40, 3, 10, 2, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.0034194790000583453, 1798126806.656902, NULL, 29.109418481854384, 0, NULL, NULL);
INSERT INTO public.runs VALUES (55, 4, 10, 1, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.016483885000070586, 1798126806.682198, NULL, 37.6072256794847, 0, NULL, NULL);
INSERT INTO public.runs VALUES (56, 4, 10, 2, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.009734484999967208, 1798126806.68235, NULL, 7.150196047372485, 0, NULL, NULL);
INSERT INTO public.runs VALUES (45, 3, 13, 1, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.002766373999975258, 1798126806.723197, NULL, 0.10058444965771807, 0, NULL, NULL);
INSERT INTO public.runs VALUES (46, 3, 13, 2, 'done', NULL, NULL, 1, 0, true, 18, 600, 0.0024741969999695357, 1798126806.723347, NULL, 0.06353390863483578, 0, NULL, NULL);
INSERT INTO public.runs VALUES (51, 3, 16, 1, 'done', NULL, NULL, 1, 0, true, 29, 600, 0.0033339389999582636, 1798126806.748471, NULL, 0.0014525559962780034, 0, NULL, NULL);
INSERT INTO public.runs VALUES (52, 3, 16, 2, 'done', NULL, NULL, 1, 0, true, 27, 600, 0.003227519000006396, 1798126806.748692, NULL, 0.00020656588097283917, 0, NULL, NULL);
INSERT INTO public.runs VALUES (53, 3, 17, 1, 'done', NULL, NULL, 1, 0, true, 20, 600, 0.0028024620000905998, 1798126806.762625, NULL, 0.0025316215704676293, 0, NULL, NULL);
INSERT INTO public.runs VALUES (43, 3, 12, 1, 'done', NULL, NULL, 1, 0, true, 16, 600, 0.0369873939999934, 1798126806.839975, NULL, 0.3509143557586746, 0, NULL, NULL);
INSERT INTO public.runs VALUES (44, 3, 12, 2, 'done', NULL, NULL, 1, 0, true, 11, 600, 0.03200652900000023, 1798126806.840273, NULL, 0.38314126000899634, 0, NULL, NULL);
INSERT INTO public.runs VALUES (47, 3, 14, 1, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.00407737199998337, 1798126806.854036, NULL, 0.008571607124558843, 0, NULL, NULL);
INSERT INTO public.runs VALUES (48, 3, 14, 2, 'done', NULL, NULL, 1, 0, true, 16, 600, 0.003927310999984002, 1798126806.854356, NULL, 0.03574412532839034, 0, NULL, NULL);
INSERT INTO public.runs VALUES (49, 3, 15, 1, 'done', NULL, NULL, 1, 0, true, 29, 600, 0.002748902000007547, 1798126806.86401, NULL, 0.05655038441672643, 0, NULL, NULL);
INSERT INTO public.runs VALUES (50, 3, 15, 2, 'done', NULL, NULL, 1, 0, true, 29, 600, 0.0025027109999200547, 1798126806.864269, NULL, 0.024664485433803642, 0, NULL, NULL);
INSERT INTO public.runs VALUES (41, 3, 11, 1, 'done', NULL, NULL, 1, 0, true, 14, 600, 0.005192842999917957, 1798126806.872916, NULL, 0.009168532582857963, 0, NULL, NULL);
INSERT INTO public.runs VALUES (77, 5, 13, 1, 'done', NULL, NULL, 1, 0, true, 18, 600, 0.017341602999977113, 1798126806.705169, NULL, 79.49080329304195, 0, NULL, NULL);
INSERT INTO public.runs VALUES (78, 5, 13, 2, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.0005028120000361014, 1798126806.705399, NULL, 79.48437709161752, 0, NULL, NULL);
INSERT INTO public.runs VALUES (83, 5, 16, 1, 'done', NULL, NULL, 1, 0, true, 29, 600, 0.0009154360000138695, 1798126806.733332, NULL, 79.48066051307411, 0, NULL, NULL);
INSERT INTO public.runs VALUES (84, 5, 16, 2, 'done', NULL, NULL, 1, 0, true, 26, 600, 0.0005808390000083818, 1798126806.733606, NULL, 79.48013469246773, 0, NULL, NULL);
INSERT INTO public.runs VALUES (71, 5, 10, 1, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.018094995000069503, 1798126806.739724, NULL, 97.49559663949394, 0, NULL, NULL);
INSERT INTO public.runs VALUES (72, 5, 10, 2, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.0016274409999823547, 1798126806.739943, NULL, 86.19076326271347, 0, NULL, NULL);
INSERT INTO public.runs VALUES (85, 5, 17, 1, 'done', NULL, NULL, 1, 0, true, 27, 600, 0.000999653999997463, 1798126806.749879, NULL, 79.48778832156648, 0, NULL, NULL);
INSERT INTO public.runs VALUES (86, 5, 17, 2, 'done', NULL, NULL, 1, 0, true, 26, 600, 0.0006178580000550937, 1798126806.750093, NULL, 79.4811043331804, 0, NULL, NULL);
INSERT INTO public.runs VALUES (54, 3, 17, 2, 'done', NULL, NULL, 1, 0, true, 22, 600, 0.0025393089999852236, 1798126806.762939, NULL, 0.028941767401360625, 0, NULL, NULL);
INSERT INTO public.runs VALUES (75, 5, 12, 1, 'done', NULL, NULL, 1, 0, true, 10, 600, 0.03399335200003861, 1798126806.826589, NULL, 79.53801349150288, 0, NULL, NULL);
INSERT INTO public.runs VALUES (76, 5, 12, 2, 'done', NULL, NULL, 1, 0, true, 2, 600, 0.03378459099997144, 1798126806.826835, NULL, 79.50713353193807, 0, NULL, NULL);
INSERT INTO public.runs VALUES (79, 5, 14, 1, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.0006275560000403857, 1798126806.836018, NULL, 79.49984317701995, 0, NULL, NULL);
INSERT INTO public.runs VALUES (80, 5, 14, 2, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.0005259260000229915, 1798126806.836304, NULL, 79.5143480168784, 0, NULL, NULL);
INSERT INTO public.runs VALUES (81, 5, 15, 1, 'done', NULL, NULL, 1, 0, true, 27, 600, 0.0007441950000384168, 1798126806.848649, NULL, 79.48020864177813, 0, NULL, NULL);
INSERT INTO public.runs VALUES (82, 5, 15, 2, 'done', NULL, NULL, 1, 0, true, 29, 600, 0.0006806760000017675, 1798126806.848945, NULL, 79.48303502023825, 0, NULL, NULL);
INSERT INTO public.runs VALUES (42, 3, 11, 2, 'done', NULL, NULL, 1, 0, true, 17, 600, 0.00504967399990619, 1798126806.873221, NULL, 0.06257616667219906, 0, NULL, NULL);
INSERT INTO public.runs VALUES (93, 6, 13, 1, 'done', NULL, NULL, 1, 0, true, 14, 600, 0.0006872180000527806, 1798126806.87351, NULL, 150.15807831309533, 0, NULL, NULL);
INSERT INTO public.runs VALUES (94, 6, 13, 2, 'done', NULL, NULL, 1, 0, true, 17, 600, 0.0005179309999903126, 1798126806.873731, NULL, 152.59383127187976, 0, NULL, NULL);
INSERT INTO public.runs VALUES (87, 6, 10, 1, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.0017734439999230744, 1798126806.887162, NULL, 34058.714311196, 0, NULL, NULL);
INSERT INTO public.runs VALUES (88, 6, 10, 2, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.0014933190000192553, 1798126806.887428, NULL, 443.1301526470893, 0, NULL, NULL);
INSERT INTO public.runs VALUES (61, 4, 13, 1, 'done', NULL, NULL, 1, 0, true, 12, 600, 0.004044741000029717, 1798126806.891896, NULL, 0.06757855562576076, 0, NULL, NULL);
INSERT INTO public.runs VALUES (62, 4, 13, 2, 'done', NULL, NULL, 1, 0, true, 14, 600, 0.004006268000011914, 1798126806.892203, NULL, 0.10580627302222648, 0, NULL, NULL);
INSERT INTO public.runs VALUES (99, 6, 16, 1, 'done', NULL, NULL, 1, 0, true, 29, 600, 0.0011000419999618316, 1798126806.897079, NULL, 150.5840997554856, 0, NULL, NULL);
INSERT INTO public.runs VALUES (100, 6, 16, 2, 'done', NULL, NULL, 1, 0, true, 27, 600, 0.0008674550000478121, 1798126806.897385, NULL, 151.3863423274424, 0, NULL, NULL);
INSERT INTO public.runs VALUES (101, 6, 17, 1, 'done', NULL, NULL, 1, 0, true, 19, 600, 0.0009565029999976105, 1798126806.90819, NULL, 149.91820246744481, 0, NULL, NULL);
INSERT INTO public.runs VALUES (102, 6, 17, 2, 'done', NULL, NULL, 1, 0, true, 20, 600, 0.0008012819999976273, 1798126806.908469, NULL, 150.48194597286937, 0, NULL, NULL);
INSERT INTO public.runs VALUES (67, 4, 16, 1, 'done', NULL, NULL, 1, 0, true, 27, 600, 0.0060348399999838875, 1798126806.913625, NULL, 0.0005553063621052954, 0, NULL, NULL);
INSERT INTO public.runs VALUES (68, 4, 16, 2, 'done', NULL, NULL, 1, 0, true, 27, 600, 0.004886338999995132, 1798126806.913911, NULL, 0.0016320649195737055, 0, NULL, NULL);
INSERT INTO public.runs VALUES (69, 4, 17, 1, 'done', NULL, NULL, 1, 0, true, 14, 600, 0.004261757999984184, 1798126806.926838, NULL, 0.061751637321687994, 0, NULL, NULL);
INSERT INTO public.runs VALUES (70, 4, 17, 2, 'done', NULL, NULL, 1, 0, true, 17, 600, 0.004045281999992767, 1798126806.927121, NULL, 0.005891174062667498, 0, NULL, NULL);
INSERT INTO public.runs VALUES (59, 4, 12, 1, 'done', NULL, NULL, 1, 0, true, 5, 600, 0.03754775400000199, 1798126807.04312, NULL, 0.03364113140780952, 0, NULL, NULL);
INSERT INTO public.runs VALUES (60, 4, 12, 2, 'done', NULL, NULL, 1, 0, true, 13, 600, 0.06954588700000386, 1798126807.043682, NULL, 0.22134484481314048, 0, NULL, NULL);
INSERT INTO public.runs VALUES (95, 6, 14, 1, 'done', NULL, NULL, 1, 0, true, 17, 600, 0.00097979600002418, 1798126807.053339, NULL, 152.65725623535522, 0, NULL, NULL);
INSERT INTO public.runs VALUES (96, 6, 14, 2, 'done', NULL, NULL, 1, 0, true, 16, 600, 0.0007483430000547742, 1798126807.053655, NULL, 149.29006631271662, 0, NULL, NULL);
INSERT INTO public.runs VALUES (63, 4, 14, 1, 'done', NULL, NULL, 1, 0, true, 18, 600, 0.00465300100006516, 1798126807.070954, NULL, 0.06549839978010753, 0, NULL, NULL);
INSERT INTO public.runs VALUES (91, 6, 12, 1, 'done', NULL, NULL, 1, 0, true, 3, 600, 0.049192530000027546, 1798126807.071125, NULL, 149.22044796622848, 0, NULL, NULL);
INSERT INTO public.runs VALUES (64, 4, 14, 2, 'done', NULL, NULL, 1, 0, true, 18, 600, 0.004401119000021936, 1798126807.071296, NULL, 0.019658626769717177, 0, NULL, NULL);
INSERT INTO public.runs VALUES (92, 6, 12, 2, 'done', NULL, NULL, 1, 0, true, 8, 600, 0.09871504799991726, 1798126807.071551, NULL, 153.6867767974984, 0, NULL, NULL);
INSERT INTO public.runs VALUES (97, 6, 15, 1, 'done', NULL, NULL, 1, 0, true, 27, 600, 0.0009492789999967499, 1798126807.080463, NULL, 149.20686381858772, 0, NULL, NULL);
INSERT INTO public.runs VALUES (98, 6, 15, 2, 'done', NULL, NULL, 1, 0, true, 27, 600, 0.0007533420000527258, 1798126807.080744, NULL, 151.00731430902428, 0, NULL, NULL);
INSERT INTO public.runs VALUES (65, 4, 15, 1, 'done', NULL, NULL, 1, 0, true, 26, 600, 0.0025620320000143693, 1798126807.083869, NULL, 0.01714283186276789, 0, NULL, NULL);
INSERT INTO public.runs VALUES (66, 4, 15, 2, 'done', NULL, NULL, 1, 0, true, 25, 600, 0.002385181000022385, 1798126807.084094, NULL, 0.011836255703593, 0, NULL, NULL);
INSERT INTO public.runs VALUES (73, 5, 11, 1, 'done', NULL, NULL, 1, 0, true, 18, 600, 0.0016591400000152134, 1798126807.093017, NULL, 79.49895838524421, 0, NULL, NULL);
INSERT INTO public.runs VALUES (74, 5, 11, 2, 'done', NULL, NULL, 1, 0, true, 18, 600, 0.0015348970000559348, 1798126807.093308, NULL, 79.49382361861034, 0, NULL, NULL);
INSERT INTO public.runs VALUES (57, 4, 11, 1, 'done', NULL, NULL, 1, 0, true, 17, 600, 0.00687902300001042, 1798126807.103471, NULL, 0.027710502134498473, 0, NULL, NULL);
INSERT INTO public.runs VALUES (58, 4, 11, 2, 'done', NULL, NULL, 1, 0, true, 13, 600, 0.007250128000009681, 1798126807.103824, NULL, 0.0021814839700888505, 0, NULL, NULL);
INSERT INTO public.runs VALUES (89, 6, 11, 1, 'done', NULL, NULL, 1, 0, true, 13, 600, 0.0017392299999983152, 1798126807.105285, NULL, 149.38154663047683, 0, NULL, NULL);
INSERT INTO public.runs VALUES (90, 6, 11, 2, 'done', NULL, NULL, 1, 0, true, 12, 600, 0.0014621200000419776, 1798126807.105538, NULL, 149.72646770474674, 0, NULL, NULL);
INSERT INTO public.runs VALUES (107, 1, 19, 1, 'done', NULL, NULL, 1, 0, false, 18, 930, 0.005209963999959655, 1798126810.514313, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (111, 1, 20, 1, 'done', NULL, NULL, 1, 0, true, 7, 930, 0.001959342000077413, 1798126810.561335, NULL, 9.663763, 0, NULL, NULL);
INSERT INTO public.runs VALUES (108, 1, 19, 3, 'done', NULL, NULL, 1, 0, true, 24, 930, 0.009144379000076697, 1798126810.65373, NULL, 21.676669, 0, NULL, NULL);
INSERT INTO public.runs VALUES (112, 1, 20, 3, 'failed', NULL, NULL, 1, 0, NULL, NULL, NULL, NULL, 1798126811.014716, 'too sparse', NULL, NULL, 'vm', NULL);
INSERT INTO public.runs VALUES (113, 1, 20, 4, 'done', NULL, NULL, 1, 0, true, 11, 930, 0.0011549050000212446, 1798126811.134604, NULL, 12.643819, 0, NULL, NULL);
INSERT INTO public.runs VALUES (116, 1, 21, 3, 'queued', 3, '138bcad3-a811-49de-84f3-7d0f5df8955b', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (117, 1, 21, 4, 'queued', 3, '9e178065-54ab-4bd1-9420-5b1a61fbad79', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (118, 1, 21, 9, 'queued', 3, 'dc3376a3-d57d-406c-9ca0-c266ced04411', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (133, 7, 21, 4, 'queued', 3, 'b5e41538-ce79-4553-b728-59c1fbfbd43c', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (134, 7, 21, 9, 'queued', 3, 'c1f8fee6-17ee-4d0f-a4e6-e1cba8ce069e', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (103, 1, 18, 1, 'done', NULL, NULL, 1, 0, false, 23, 930, 0.0030248190000747854, 1798126810.347995, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (148, 8, 21, 3, 'queued', 3, 'e173ef4e-9953-4331-999b-9eee0835c923', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (149, 8, 21, 4, 'queued', 3, 'ae948078-3109-4c5c-be74-a7d57a959dae', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (150, 8, 21, 9, 'queued', 3, '13a68b0c-5693-469f-8202-fa4eb73f7057', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (119, 7, 18, 1, 'done', NULL, NULL, 1, 0, true, 27, 930, 0.03618686400000115, 1798126810.424615, NULL, 817, 0, NULL, NULL);
INSERT INTO public.runs VALUES (135, 8, 18, 1, 'done', NULL, NULL, 1, 0, true, 28, 930, 0.012506109000014476, 1798126810.454552, NULL, 36, 0, NULL, NULL);
INSERT INTO public.runs VALUES (123, 7, 19, 1, 'done', NULL, NULL, 1, 0, true, 29, 930, 0.008921551999947042, 1798126810.477401, NULL, 884, 0, NULL, NULL);
INSERT INTO public.runs VALUES (139, 8, 19, 1, 'done', NULL, NULL, 1, 0, true, 16, 930, 0.006542863000049692, 1798126810.497149, NULL, 40, 0, NULL, NULL);
INSERT INTO public.runs VALUES (127, 7, 20, 1, 'done', NULL, NULL, 1, 0, true, 22, 930, 0.004035252999983641, 1798126810.529324, NULL, 387, 0, NULL, NULL);
INSERT INTO public.runs VALUES (143, 8, 20, 1, 'done', NULL, NULL, 1, 0, true, 3, 930, 0.002504935000047226, 1798126810.544266, NULL, 7, 0, NULL, NULL);
INSERT INTO public.runs VALUES (104, 1, 18, 3, 'done', NULL, NULL, 1, 0, false, 23, 930, 0.0004592609999463093, 1798126810.571661, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (120, 7, 18, 3, 'done', NULL, NULL, 1, 0, true, 30, 930, 0.0032298339999670134, 1798126810.585857, NULL, 862, 0, NULL, NULL);
INSERT INTO public.runs VALUES (136, 8, 18, 3, 'done', NULL, NULL, 1, 0, true, 25, 930, 0.001676251999924716, 1798126810.60071, NULL, 34, 0, NULL, NULL);
INSERT INTO public.runs VALUES (124, 7, 19, 3, 'done', NULL, NULL, 1, 0, true, 22, 930, 0.008570574000032138, 1798126810.619809, NULL, 841, 0, NULL, NULL);
INSERT INTO public.runs VALUES (140, 8, 19, 3, 'done', NULL, NULL, 1, 0, true, 15, 930, 0.006787049999957162, 1798126810.636169, NULL, 40, 0, NULL, NULL);
INSERT INTO public.runs VALUES (128, 7, 20, 3, 'failed', NULL, NULL, 1, 0, NULL, NULL, NULL, NULL, 1798126810.782538, 'too sparse', NULL, NULL, 'vm', NULL);
INSERT INTO public.runs VALUES (144, 8, 20, 3, 'failed', NULL, NULL, 1, 0, NULL, NULL, NULL, NULL, 1798126810.902734, 'too sparse', NULL, NULL, 'vm', NULL);
INSERT INTO public.runs VALUES (105, 1, 18, 4, 'done', NULL, NULL, 1, 0, false, 17, 930, 0.00030762599999434315, 1798126811.023775, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (121, 7, 18, 4, 'done', NULL, NULL, 1, 0, true, 20, 930, 0.0020942549999745097, 1798126811.036159, NULL, 790, 0, NULL, NULL);
INSERT INTO public.runs VALUES (137, 8, 18, 4, 'done', NULL, NULL, 1, 0, true, 28, 930, 0.0013365040000508088, 1798126811.048179, NULL, 36, 0, NULL, NULL);
INSERT INTO public.runs VALUES (125, 7, 19, 4, 'done', NULL, NULL, 1, 0, true, 16, 930, 0.007480138999994779, 1798126811.064519, NULL, 841, 0, NULL, NULL);
INSERT INTO public.runs VALUES (141, 8, 19, 4, 'done', NULL, NULL, 1, 0, true, 17, 930, 0.005955522000022029, 1798126811.0801, NULL, 40, 0, NULL, NULL);
INSERT INTO public.runs VALUES (109, 1, 19, 4, 'done', NULL, NULL, 1, 0, false, 12, 930, 0.005238518000055592, 1798126811.094769, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (129, 7, 20, 4, 'done', NULL, NULL, 1, 0, true, 16, 930, 0.003603303999966556, 1798126811.107715, NULL, 358, 0, NULL, NULL);
INSERT INTO public.runs VALUES (145, 8, 20, 4, 'done', NULL, NULL, 1, 0, true, 2, 930, 0.001752214000021013, 1798126811.12172, NULL, 7, 0, NULL, NULL);
INSERT INTO public.runs VALUES (106, 1, 18, 9, 'done', NULL, NULL, 1, 0, false, 22, 930, 0.00021148600001197337, 1798126811.142923, NULL, 0, 0, NULL, NULL);
INSERT INTO public.runs VALUES (122, 7, 18, 9, 'done', NULL, NULL, 1, 0, true, 22, 930, 0.0019786780000004, 1798126811.150898, NULL, 783, 0, NULL, NULL);
INSERT INTO public.runs VALUES (138, 8, 18, 9, 'done', NULL, NULL, 1, 0, true, 22, 930, 0.0008904890000849264, 1798126811.157722, NULL, 34, 0, NULL, NULL);
INSERT INTO public.runs VALUES (126, 7, 19, 9, 'done', NULL, NULL, 1, 0, true, 25, 930, 0.005223279999995611, 1798126811.170402, NULL, 883, 0, NULL, NULL);
INSERT INTO public.runs VALUES (142, 8, 19, 9, 'done', NULL, NULL, 1, 0, true, 19, 930, 0.005992682000055538, 1798126811.185236, NULL, 40, 0, NULL, NULL);
INSERT INTO public.runs VALUES (110, 1, 19, 9, 'done', NULL, NULL, 1, 0, true, 23, 930, 0.004957731999979842, 1798126811.19757, NULL, 26.566664, 0, NULL, NULL);
INSERT INTO public.runs VALUES (130, 7, 20, 9, 'done', NULL, NULL, 1, 0, true, 26, 930, 0.0035321999999951004, 1798126811.211106, NULL, 476, 0, NULL, NULL);
INSERT INTO public.runs VALUES (146, 8, 20, 9, 'done', NULL, NULL, 1, 0, true, 26, 930, 0.002751075999981367, 1798126811.226742, NULL, 8, 0, NULL, NULL);
INSERT INTO public.runs VALUES (114, 1, 20, 9, 'done', NULL, NULL, 1, 0, true, 23, 930, 0.006391849999999977, 1798126811.245815, NULL, 12.643819, 0, NULL, NULL);
INSERT INTO public.runs VALUES (131, 7, 21, 1, 'done', NULL, NULL, 1, 0, true, 22, 930, 0.00399725199997647, 1798126811.258545, NULL, 534, 0, NULL, NULL);
INSERT INTO public.runs VALUES (147, 8, 21, 1, 'done', NULL, NULL, 1, 0, true, 18, 930, 0.002781303000006119, 1798126811.272346, NULL, 10, 0, NULL, NULL);
INSERT INTO public.runs VALUES (115, 1, 21, 1, 'done', NULL, NULL, 1, 0, true, 29, 930, 0.0018740220000381669, 1798126811.284753, NULL, 12.643819, 0, NULL, NULL);
INSERT INTO public.runs VALUES (132, 7, 21, 3, 'running', 3, 'cb18c806-983b-428a-829a-95986f94197a', 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (155, 1, 18, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (160, 1, 19, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (165, 1, 20, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (170, 1, 21, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (175, 7, 18, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (180, 7, 19, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (185, 7, 20, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (190, 7, 21, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (195, 8, 18, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (200, 8, 19, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (205, 8, 20, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (210, 8, 21, 12, 'pending', 3, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.services VALUES ('d20d624fae4c4ccd9d52cc01ad794f1f', 'worker', 'local-489c61@vm', 'vm', '{"de":"1","sansde":"1","sansde2008":"1","jade":"1","lshade":"1","greedy":"1","local":"1","exact":"1","pso":"1","ga":"1","guess":"a1fa4a4b0ce5"}', '{"guess":{"spaces":["bits"],"parameters":[["density","float",0.1]]}}', 1798126820.20641, '{"ridesharing":"1","bbob":"1","pbo":"1","bowl":"e29eeaebd99d","knapsack":"baf70df0c30e"}', '0.2.0', NULL);
INSERT INTO public.services VALUES ('scheduler-f4ecb45b6fd848c99ff37a28accd380c', 'scheduler', 'scheduler-f4ecb45b6fd848c99ff37a28accd380c', 'vm', '{}', '{}', 1798126820.870024, '{}', '0.2.0', NULL);
INSERT INTO public.store VALUES ('6f0c0ddd');
INSERT INTO public.tasks VALUES ('138bcad3-a811-49de-84f3-7d0f5df8955b', 3, 1, 21, '["builtin:8x14","guess","seed 3"]', 0.0029435, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('9e178065-54ab-4bd1-9420-5b1a61fbad79', 3, 1, 21, '["builtin:8x14","guess","seed 4"]', 0.0029435, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('dc3376a3-d57d-406c-9ca0-c266ced04411', 3, 1, 21, '["builtin:8x14","guess","seed 9"]', 0.0029435, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('e173ef4e-9953-4331-999b-9eee0835c923', 3, 8, 21, '["pbo(function=1,size=40)","guess","seed 3"]', 0.0034549999999999997, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('ae948078-3109-4c5c-be74-a7d57a959dae', 3, 8, 21, '["pbo(function=1,size=40)","guess","seed 4"]', 0.0034549999999999997, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('13a68b0c-5693-469f-8202-fa4eb73f7057', 3, 8, 21, '["pbo(function=1,size=40)","guess","seed 9"]', 0.0034549999999999997, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('b5e41538-ce79-4553-b728-59c1fbfbd43c', 3, 7, 21, '["knapsack","guess","seed 4"]', 0.00299, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('c1f8fee6-17ee-4d0f-a4e6-e1cba8ce069e', 3, 7, 21, '["knapsack","guess","seed 9"]', 0.00299, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('cb18c806-983b-428a-829a-95986f94197a', 3, 7, 21, '["knapsack","guess","seed 3"]', 0.00299, 1798126826.290256, NULL, 'vm', 'local-489c61@vm', 1798126811.290256);
SELECT pg_catalog.setval('public.algorithms_id_seq', 21, true);
SELECT pg_catalog.setval('public.campaigns_id_seq', 4, true);
SELECT pg_catalog.setval('public.cases_id_seq', 8, true);
SELECT pg_catalog.setval('public.run_details_run_id_seq', 1, false);
SELECT pg_catalog.setval('public.runs_id_seq', 210, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.algorithms
    ADD CONSTRAINT algorithms_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.algorithms
    ADD CONSTRAINT algorithms_spec_revision_key UNIQUE (spec, revision);
ALTER TABLE ONLY public.campaign_algorithms
    ADD CONSTRAINT campaign_algorithms_pkey PRIMARY KEY (campaign_id, algorithm_id);
ALTER TABLE ONLY public.campaign_cases
    ADD CONSTRAINT campaign_cases_pkey PRIMARY KEY (campaign_id, "position");
ALTER TABLE ONLY public.campaign_seeds
    ADD CONSTRAINT campaign_seeds_pkey PRIMARY KEY (campaign_id, seed);
ALTER TABLE ONLY public.campaigns
    ADD CONSTRAINT campaigns_name_key UNIQUE (name);
ALTER TABLE ONLY public.campaigns
    ADD CONSTRAINT campaigns_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.cases
    ADD CONSTRAINT cases_digest_key UNIQUE (digest);
ALTER TABLE ONLY public.cases
    ADD CONSTRAINT cases_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.host_failures
    ADD CONSTRAINT host_failures_pkey PRIMARY KEY (host, family, revision, kind, kind_revision);
ALTER TABLE ONLY public.parameters
    ADD CONSTRAINT parameters_pkey PRIMARY KEY (algorithm_id, name);
ALTER TABLE ONLY public.run_details
    ADD CONSTRAINT run_details_pkey PRIMARY KEY (run_id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_case_id_algorithm_id_seed_key UNIQUE (case_id, algorithm_id, seed);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.services
    ADD CONSTRAINT services_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.store
    ADD CONSTRAINT store_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.tasks
    ADD CONSTRAINT tasks_pkey PRIMARY KEY (id);
CREATE INDEX campaign_cases_by_case ON public.campaign_cases USING btree (campaign_id, case_id);
CREATE INDEX runs_by_task ON public.runs USING btree (task_id);
CREATE INDEX runs_to_dispatch ON public.runs USING btree (state, campaign_id, algorithm_id, case_id, seed);
ALTER TABLE ONLY public.campaign_algorithms
    ADD CONSTRAINT campaign_algorithms_algorithm_id_fkey FOREIGN KEY (algorithm_id) REFERENCES public.algorithms(id);
ALTER TABLE ONLY public.campaign_algorithms
    ADD CONSTRAINT campaign_algorithms_campaign_id_fkey FOREIGN KEY (campaign_id) REFERENCES public.campaigns(id);
ALTER TABLE ONLY public.campaign_cases
    ADD CONSTRAINT campaign_cases_campaign_id_fkey FOREIGN KEY (campaign_id) REFERENCES public.campaigns(id);
ALTER TABLE ONLY public.campaign_cases
    ADD CONSTRAINT campaign_cases_case_id_fkey FOREIGN KEY (case_id) REFERENCES public.cases(id);
ALTER TABLE ONLY public.campaign_seeds
    ADD CONSTRAINT campaign_seeds_campaign_id_fkey FOREIGN KEY (campaign_id) REFERENCES public.campaigns(id);
ALTER TABLE ONLY public.campaigns
    ADD CONSTRAINT campaigns_exact_id_fkey FOREIGN KEY (exact_id) REFERENCES public.algorithms(id);
ALTER TABLE ONLY public.parameters
    ADD CONSTRAINT parameters_algorithm_id_fkey FOREIGN KEY (algorithm_id) REFERENCES public.algorithms(id);
