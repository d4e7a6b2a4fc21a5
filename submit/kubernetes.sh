#!/usr/bin/env bash
# Template: epibound on Kubernetes in cluster mode. See docs/cluster.md.
#   SPARK_MASTER=k8s://https://HOST:6443 IMAGE=IMAGE submit/kubernetes.sh run --config s3a://epi/nightly.conf
# IMAGE is Spark 4 with your store's Hadoop connector, and the jar at /opt/epibound/epibound.jar.
exec "${SPARK_HOME:?}/bin/spark-submit" \
  --master "${SPARK_MASTER:?}" --deploy-mode cluster \
  --name epibound \
  --conf spark.kubernetes.container.image="${IMAGE:?}" \
  --conf spark.kubernetes.namespace="${NAMESPACE:-default}" \
  --conf spark.kubernetes.authenticate.driver.serviceAccountName="${SERVICE_ACCOUNT:-spark}" \
  --conf spark.executor.instances="${EXECUTORS:-4}" \
  --conf spark.executor.cores="${EXECUTOR_CORES:-4}" \
  --driver-memory "${DRIVER_MEMORY:-4g}" \
  --executor-memory "${EXECUTOR_MEMORY:-16g}" \
  --class org.epibound.cli.Main \
  "${EPIBOUND_JAR:-local:///opt/epibound/epibound.jar}" "$@"
