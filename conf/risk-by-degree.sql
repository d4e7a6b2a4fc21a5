-- One result: how risk grows with the number of contacts, in bands that double.
--   submit/epibound sql results/town --file conf/risk-by-degree.sql
SELECT min(degree) AS from_degree, max(degree) AS to_degree, count(*) AS people,
       avg(risk) AS mean_risk, sum(risk) AS infected_at_most
FROM people
GROUP BY floor(log2(degree))
ORDER BY from_degree
