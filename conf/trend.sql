-- A folder of dated results: the bound on the attack rate, run by run.
--   submit/epibound sql results/nightly --file conf/trend.sql
SELECT run, people, contacts, attack_rate,
       attack_rate - lag(attack_rate) OVER (ORDER BY run) AS change
FROM runs
ORDER BY run
