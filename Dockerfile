FROM python:3.11-slim AS base
ENV PATH=/opt/rotafront/bin:$PATH \
    NUMBA_CACHE_DIR=/opt/kernels \
    PYTHONUNBUFFERED=1

FROM base AS build
WORKDIR /source
COPY . .
# The solvers are compiled now, so that a new worker is ready within seconds.
RUN python -m venv /opt/rotafront \
    && pip install --no-cache-dir --constraint constraints.txt . \
    && python -P -c "from solvers.search.warm_up import warm_up; warm_up()"

FROM base
RUN useradd --uid 10001 --create-home rotafront
COPY --from=build /opt/rotafront /opt/rotafront
# Writable, as a worker must compile again on a processor unlike the one that built the image.
COPY --from=build --chown=10001 /opt/kernels /opt/kernels
USER 10001
WORKDIR /home/rotafront
EXPOSE 8000
ENTRYPOINT ["rotafront"]
CMD ["--help"]
