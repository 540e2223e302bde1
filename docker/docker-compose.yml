# docs/operations.md says how to use this.

x-confined: &confined
  pull_policy: never
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges"]

services:
  graphsieve:
    <<: *confined
    image: ${GRAPHSIEVE_IMAGE:-graphsieve}
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      # Each flag of `graphsieve serve` is such a variable.
      GRAPHSIEVE_TOKEN_FILE: /run/secrets/token
      GRAPHSIEVE_DRAIN_TIMEOUT: "20"
    # Longer than the drain, so that the database closes in order.
    stop_grace_period: 60s
    restart: unless-stopped
    secrets: [token]
    ports: ["127.0.0.1:${GRAPHSIEVE_PORT:-50051}:50051"]
    volumes: ["data:/var/lib/graphsieve"]

  # `run --rm ingest COLLECTION FILE...`, with files and folders of the input folder.
  ingest:
    <<: *confined
    profiles: [ingest]
    image: ${GRAPHSIEVE_IMAGE:-graphsieve}
    depends_on: [graphsieve]
    # It waits by itself, as not every engine runs health checks.
    entrypoint:
      - sh
      - -c
      - graphsieve-health graphsieve 60 && exec graphsieve ingest --server graphsieve:50051 "$$@"
      - ingest
    command: [--help]
    environment:
      GRAPHSIEVE_TOKEN_FILE: /run/secrets/token
    healthcheck: {disable: true}
    secrets: [token]
    working_dir: /input
    volumes: ["${GRAPHSIEVE_INPUT:-./input}:/input:ro"]

  # Dask runs any code for whoever reaches it, so it has a network of its own and no token.
  dask-scheduler:
    <<: *confined
    profiles: [dask]
    image: ${GRAPHSIEVE_IMAGE:-graphsieve}-dask
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: dask
      args: {DASK_VERSION: "${DASK_VERSION:-}"}
    command: [scheduler, --no-dashboard]
    restart: unless-stopped
    networks: [dask]
    ports: ["127.0.0.1:${GRAPHSIEVE_DASK_PORT:-8786}:8786"]

  dask-worker:
    <<: *confined
    profiles: [dask]
    image: ${GRAPHSIEVE_IMAGE:-graphsieve}-dask
    depends_on: [dask-scheduler]
    command: [worker, "dask-scheduler:8786", --nthreads, "${GRAPHSIEVE_DASK_THREADS:-2}", --no-dashboard]
    deploy: {replicas: 2}
    restart: unless-stopped
    networks: [dask]
    volumes: ["shared:/shared", "${GRAPHSIEVE_INPUT:-./input}:/input:ro"]

networks:
  dask:

volumes:
  data:
  shared:

secrets:
  # Compose mounts the file with its own owner and mode, and the server runs as user 10001. So the
  # file must be readable by all, and its folder's mode keeps the host's other users out.
  token:
    file: ${GRAPHSIEVE_SECRETS:-./secrets}/token
