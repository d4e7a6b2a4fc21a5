-- A folder of dated results: whose bound rose most in the week up to the latest run. The earlier
-- run is the last one that is at least seven days older. Someone who was not in it counts from 0.
--   submit/epibound sql results/nightly --file conf/risk-rose.sql
WITH latest AS (SELECT max(run) AS run FROM runs WHERE try_cast(run AS DATE) IS NOT NULL),
earlier AS (
  SELECT max(runs.run) AS run FROM runs, latest
  WHERE try_cast(runs.run AS DATE) <= date_sub(try_cast(latest.run AS DATE), 7)),
recent AS (SELECT id, risk FROM people JOIN latest USING (run)),
past AS (SELECT id, risk FROM people JOIN earlier USING (run))
SELECT id, past.risk AS risk_before, recent.risk, recent.risk - coalesce(past.risk, 0) AS rise
FROM recent LEFT JOIN past USING (id)
WHERE recent.risk > coalesce(past.risk, 0) AND (SELECT run FROM earlier) IS NOT NULL
ORDER BY rise DESC, id
LIMIT 20
