FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
# Every audit record names the version that wrote it.
ARG VERSION=development
RUN CGO_ENABLED=0 go build -trimpath -buildvcs=false \
    -ldflags "-s -w -X github.com/costwright/costwright/internal/version.release=$VERSION" -o /out/engine ./cmd/engine \
    && mkdir /out/empty

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/engine /usr/local/bin/engine
COPY --from=build --chown=65532:65532 /out/empty /data
COPY --from=build --chown=65532:65532 /out/empty /tmp
USER 65532:65532
# The checkpoint key, the plugins and, unless ENGINE_DB is set, the database go in /data/costwright.
ENV PATH=/usr/local/bin XDG_DATA_HOME=/data ENGINE_LISTEN=:8080 ENGINE_ACTOR=operator
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["engine"]
CMD ["serve"]
