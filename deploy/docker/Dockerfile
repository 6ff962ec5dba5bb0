# From the root of the checkout:
#   docker build -f deploy/docker/Dockerfile -t manyfront:local .
FROM --platform=$BUILDPLATFORM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETARCH
ARG VERSION=local
RUN make dist-archives PLATFORMS=linux/$TARGETARCH VERSION=$VERSION \
 && tar -xzf dist/*.tar.gz -C dist --strip-components=1 \
 && install -D -t /image/usr/local/bin dist/manyfront \
 && install -D -t /image/usr/local/share/doc/manyfront -m 644 dist/LICENSE dist/THIRD_PARTY_LICENSES \
 && install -d -m 1777 /image/tmp \
 && install -d /owned/runs /owned/secret

FROM scratch
COPY --from=build /image/ /
# A new volume takes its owner from the folder that it is mounted on.
COPY --from=build --chown=65532:65532 /owned/ /
USER 65532:65532
WORKDIR /runs
ENTRYPOINT ["/usr/local/bin/manyfront"]
