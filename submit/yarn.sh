#!/usr/bin/env bash
# Template: epibound on YARN in cluster mode. See docs/cluster.md.
#   submit/yarn.sh run --config hdfs:///epi/nightly.conf --resume
# With --resume, YARN's second attempt continues from the first one's checkpoints.
exec "${SPARK_HOME:?}/bin/spark-submit" \
  --master yarn --deploy-mode cluster \
  --queue "${QUEUE:-default}" \
  --driver-memory "${DRIVER_MEMORY:-4g}" \
  --executor-memory "${EXECUTOR_MEMORY:-16g}" \
  --executor-cores "${EXECUTOR_CORES:-4}" \
  --num-executors "${EXECUTORS:-4}" \
  --conf spark.dynamicAllocation.enabled=false \
  --class org.epibound.cli.Main \
  "${EPIBOUND_JAR:-$(dirname "$0")/../lib/epibound.jar}" "$@"
