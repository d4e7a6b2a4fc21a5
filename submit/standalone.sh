#!/usr/bin/env bash
# Template: epibound on a standalone cluster, with the driver on this machine. See docs/cluster.md.
#   SPARK_MASTER=spark://HOST:7077 submit/standalone.sh run --config hdfs:///epi/nightly.conf
exec "${SPARK_HOME:?}/bin/spark-submit" \
  --master "${SPARK_MASTER:?}" \
  --driver-memory "${DRIVER_MEMORY:-4g}" \
  --executor-memory "${EXECUTOR_MEMORY:-16g}" \
  --executor-cores "${EXECUTOR_CORES:-4}" \
  --total-executor-cores "${TOTAL_CORES:-16}" \
  --class org.epibound.cli.Main \
  "${EPIBOUND_JAR:-$(dirname "$0")/../lib/epibound.jar}" "$@"
