FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -DskipTests package \
    && mkdir /opt/afluente \
    && tar -xzf cli/target/afluente-*.tar.gz --strip-components=1 -C /opt/afluente

FROM eclipse-temurin:17-jre
RUN useradd --create-home --uid 10001 afluente && mkdir /home/afluente/afluente-data \
    && chown afluente /home/afluente/afluente-data
COPY --from=build /opt/afluente /opt/afluente
USER 10001
WORKDIR /home/afluente
ENTRYPOINT ["/opt/afluente/bin/afluente"]
CMD ["--help"]
