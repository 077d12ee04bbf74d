# One image for every command: docker run sluice adapter, pdf, demo, ...
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY . .
RUN mvn -q -B -Dquick -Dmaven.test.skip -pl standalone -am package
RUN java -Djarmode=tools -jar standalone/target/sluice.jar extract --layers --destination /layers

FROM eclipse-temurin:25-jre
WORKDIR /app
# The libraries change less often than Sluice, so they come first.
COPY --from=build /layers/dependencies/ ./
COPY --from=build /layers/application/ ./
COPY --from=build /build/standalone/src/main/resources/jvm.options /app/
# The AOT cache has the loaded classes and the compiler's profiles of real calls, made here as a pod of the chart makes them.
# The heap is fixed because a cache made with a very large one would not fit a pod.
RUN java -Xmx1g -XX:AOTCacheOutput=/app/sluice.aot -Xlog:aot=error -jar /app/sluice.jar \
    bench --only=calls --seconds=2 --api-key=training-only --sluice.api.keys=training-only --key-secret=training-only \
    '--sluice.go.integrity.keys[0].pep=sluice-emulator' '--sluice.go.integrity.keys[0].id=1' \
    '--sluice.go.integrity.keys[0].secret=training-only' \
    --management.server.port=0 --logging.structured.format.console=ecs --spring.data.redis.timeout=30s
# With those profiles, the optimizing compiler would start on everything at once and take the cores that the first calls need.
# Holding it back until a method is really hot more than triples the calls of a pod's first ten seconds.
RUN echo -XX:Tier2InvokeNotifyFreqLog=16 -XX:Tier2BackedgeNotifyFreqLog=19 -XX:Tier4InvocationThreshold=100000 \
    -XX:Tier4MinInvocationThreshold=20000 -XX:Tier4CompileThreshold=300000 -XX:Tier4BackEdgeThreshold=1000000 >> /app/jvm.options
# For the embedded Redis of serve. The group is root's, to which a UID that OpenShift assigns belongs.
RUN install -d -o 10001 -g 0 -m 770 /app/data
USER 10001:10001
# REST, the adapter's management port, the PDF's, and COPS.
EXPOSE 8080 8081 8082 3288
ENTRYPOINT ["java", "@/app/jvm.options", "-XX:AOTCache=/app/sluice.aot", "-jar", "/app/sluice.jar"]
CMD ["--help"]
