FROM python:3.12-slim AS build
RUN apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev
COPY . /src
RUN python -m venv /opt/twoheads \
 && /opt/twoheads/bin/pip install --no-cache-dir -c /src/constraints.txt "/src[cec,ioh,postgres]"

FROM python:3.12-slim
COPY --from=build /opt/twoheads /opt/twoheads
ENV PATH=/opt/twoheads/bin:$PATH
RUN useradd --create-home --uid 10001 twoheads
USER twoheads
WORKDIR /home/twoheads
CMD ["twoheads", "--help"]
