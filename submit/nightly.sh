#!/usr/bin/env bash
# Template: writes RESULTS/DAY for yesterday, or for DAY, and fails unless its summary.json appears.
#   submit/nightly.sh CONFIG RESULTS [DAY]
# SUBMIT names what starts the job; the default is the launcher. In a crontab:
#   SPARK_HOME=/opt/spark
#   SUBMIT=/opt/epibound/submit/yarn.sh
#   30 2 * * * /opt/epibound/submit/nightly.sh hdfs:///epi/nightly.conf hdfs:///epi/results >/dev/null
set -euo pipefail
config=${1:?Give the config file.}
day=${3:-$(date -d yesterday +%F 2>/dev/null || date -v-1d +%F)}
out=${2:?Give the folder of results.}/$day

is_complete() {
  case $out in
    *://*) "${HADOOP_HOME:+$HADOOP_HOME/bin/}hadoop" fs -test -s "$out/summary.json" ;;
    *) test -s "$out/summary.json" ;;
  esac
}

# In cluster mode spark-submit can exit 0 for a driver that failed, so only the summary counts.
for attempt in 1 2 3; do
  is_complete && exit 0
  status=0
  "${SUBMIT:-$(dirname "$0")/epibound}" run --config "$config" --date "$day" --out "$out" --resume 2>&1 || status=$?
  is_complete && exit 0
  echo "epibound: attempt $attempt left no $out/summary.json (exit status $status)." >&2
  # Bad input, or no convergence: another attempt would end the same way.
  [[ $status != [23] ]] || exit "$status"
done
exit 1
