#!/bin/bash
# usage: graphsieve-health [HOST [SECONDS]]
# Succeeds if the server's /healthz says that it serves, or does so within SECONDS.
host=${1:-127.0.0.1}
patience=${2:-0}

is_serving() {
  local status
  exec 3<>"/dev/tcp/$host/${GRAPHSIEVE_METRICS_LISTEN##*:}" &&
    printf 'GET /healthz HTTP/1.0\r\n\r\n' >&3 &&
    read -r -t 4 _ status _ <&3 &&
    [[ $status == 200 ]]
}

until (is_serving) 2>/dev/null; do
  if ((SECONDS >= patience)); then
    echo "graphsieve is not serving on $host" >&2
    exit 1
  fi
  sleep 0.2
done
