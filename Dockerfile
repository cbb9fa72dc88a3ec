FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=dev
RUN make build VERSION=$VERSION && mkdir -m 700 /data

# The program needs nothing but root certificates: zones and fonts are inside it.
FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /src/templates/chart/internal/canvas/fonts/OFL.txt /Inter-font-license.txt
COPY --from=build /src/planbot /bin/planbot
COPY --from=build --chown=65532:65532 /data /data
USER 65532:65532
WORKDIR /data
VOLUME /data
ENTRYPOINT ["planbot"]
CMD ["serve"]
