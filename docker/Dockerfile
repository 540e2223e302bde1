# Build from the project's root: docker build -f docker/Dockerfile -t graphsieve .

FROM debian:bookworm-slim AS build
ARG DEBIAN_FRONTEND=noninteractive
WORKDIR /src
COPY packages.txt .
RUN apt-get update -qq \
 && awk '/^\[/ {wanted = /^\[(build|package)\]/; next} wanted && !/^#/' packages.txt \
  | xargs apt-get install -y -qq --no-install-recommends \
 && rm -rf /var/lib/apt/lists/*
COPY . .
ARG JOBS=
# The cache outlives the build, so the next one compiles only what has changed.
RUN --mount=type=cache,id=graphsieve-ccache,target=/ccache \
    export CCACHE_DIR=/ccache \
 && cmake -S . -B build -G Ninja -DGRAPHSIEVE_TESTS=OFF \
 && cmake --build build --parallel "${JOBS:-$(nproc)}" \
 && cpack --config build/CPackConfig.cmake -B build \
 && mkdir /package && mv build/*.deb /package/graphsieve.deb \
 && dpkg-deb --field /package/graphsieve.deb Depends >/package/depends \
 && rm -rf build

FROM debian:bookworm-slim AS server
ARG DEBIAN_FRONTEND=noninteractive
# The libraries are a layer of their own, as they seldom change.
COPY --from=build /package/depends /tmp/
RUN apt-get update -qq \
 && apt-get satisfy -y -qq --no-install-recommends "$(cat /tmp/depends)" ca-certificates \
 && rm -rf /var/lib/apt/lists/* /var/cache/apt/*.bin /var/cache/apt/archives/*.deb /tmp/depends \
 && groupadd --gid 10001 graphsieve \
 && useradd --uid 10001 --gid graphsieve --home-dir /var/lib/graphsieve graphsieve \
 && install -d -o graphsieve -g graphsieve /var/lib/graphsieve
# Copied, as Podman would reuse this step although a mounted package had changed.
COPY --from=build /package/graphsieve.deb /tmp/
RUN dpkg -i /tmp/graphsieve.deb && rm /tmp/graphsieve.deb
COPY --chmod=755 docker/health.sh /usr/local/bin/graphsieve-health
USER 10001:10001
WORKDIR /var/lib/graphsieve
ENV GRAPHSIEVE_DB=/var/lib/graphsieve/db \
    GRAPHSIEVE_LISTEN=0.0.0.0:50051 \
    GRAPHSIEVE_METRICS_LISTEN=0.0.0.0:9464
EXPOSE 50051 9464
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["graphsieve-health"]
ENTRYPOINT ["graphsieve"]
CMD ["serve"]

FROM debian:bookworm-slim AS python-tools
ARG DEBIAN_FRONTEND=noninteractive
RUN apt-get update -qq && apt-get install -y -qq --no-install-recommends python3-venv ca-certificates \
 && python3 -m venv /opt/venv

FROM python-tools AS wheel-build
COPY proto /src/proto
COPY client/python /src/client/python
# Dask wants the same version on its clients. Without this, it is the newest.
ARG DASK_VERSION=
RUN /opt/venv/bin/pip wheel --wheel-dir /wheels '/src/client/python[dask]' \
    "dask${DASK_VERSION:+==$DASK_VERSION}"

# Where the builder cannot reach a package index, `--build-context wheels=FOLDER` replaces this.
FROM scratch AS wheels
COPY --from=wheel-build /wheels /

FROM python-tools AS environment
COPY --from=wheels / /wheels
RUN /opt/venv/bin/pip install -q --no-cache-dir --no-index /wheels/*.whl

FROM server AS dask
ARG DEBIAN_FRONTEND=noninteractive
USER root
RUN apt-get update -qq && apt-get install -y -qq --no-install-recommends python3 \
 && rm -rf /var/lib/apt/lists/* /var/cache/apt/*.bin /var/cache/apt/archives/*.deb \
 && install -d -o graphsieve -g graphsieve /shared
COPY --from=environment /opt/venv /opt/venv
USER 10001:10001
WORKDIR /shared
ENV PATH=/opt/venv/bin:$PATH
HEALTHCHECK NONE
ENTRYPOINT ["dask"]
CMD ["--help"]

# The last stage is what a build without --target gives.
FROM server
