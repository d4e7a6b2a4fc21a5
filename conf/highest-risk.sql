-- One result: the 20 people with the highest bound on ever being infected.
--   submit/epibound sql results/town --file conf/highest-risk.sql
SELECT id, degree, risk, exact
FROM people
ORDER BY risk DESC, id
LIMIT 20
