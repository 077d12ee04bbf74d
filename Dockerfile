# One image for every command: docker run sluice adapter, pdf, demo, ...
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY . .
RUN mvn -q -B -Dquick -Dmaven.test.skip -pl standalone -am package
RUN java -Djarmode=tools -jar standalone/target/sluice.jar extract --layers --destination /layers

FROM eclipse-temurin:17-jre
WORKDIR /app
# The libraries change less often than Sluice, so they come first.
COPY --from=build /layers/dependencies/ ./
COPY --from=build /layers/application/ ./
COPY --from=build /build/standalone/src/main/resources/jvm.options /app/
# An archive of the classes that a start loads, which cuts the time to readiness. It is written even if the check fails.
RUN java -XX:ArchiveClassesAtExit=/app/sluice.jsa -Xlog:cds=off -jar /app/sluice.jar check || true
# For the embedded Redis of serve. The group is root's, to which a UID that OpenShift assigns belongs.
RUN install -d -o 10001 -g 0 -m 770 /app/data
USER 10001:10001
# REST, the adapter's management port, the PDF's, and COPS.
EXPOSE 8080 8081 8082 3288
ENTRYPOINT ["java", "@/app/jvm.options", "-XX:SharedArchiveFile=/app/sluice.jsa", "-jar", "/app/sluice.jar"]
CMD ["--help"]
