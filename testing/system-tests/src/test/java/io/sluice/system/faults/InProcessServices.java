package io.sluice.system.faults;

import io.sluice.pdf.PdfApplication;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import io.sluice.testing.RedisProcess;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.builder.SpringApplicationBuilder;

/** Services in this process, on free ports. */
final class InProcessServices {
    private InProcessServices() {}

    /** An adapter and a PDF. */
    static RunningServices adapterAndPdf(List<String> redis, String... more) {
        return start(StandaloneApplication.temporary(), redis, more);
    }

    static RunningServices pdf(List<String> redis, String... more) {
        return start(pdfAlone(), redis, more);
    }

    static RunningServices pdf(Clock clock, List<String> redis) {
        return start(
                pdfAlone().initializers(context -> context.getBeanFactory().registerSingleton("testClock", clock)),
                redis);
    }

    static List<String> redisArguments(RedisProcess redis) {
        return List.of("--spring.data.redis.host=127.0.0.1", "--spring.data.redis.port=" + redis.port());
    }

    private static SpringApplicationBuilder pdfAlone() {
        return PdfApplication.application()
                .properties("sluice.go.port=0", "management.server.port=-1", "logging.level.io.sluice=ERROR");
    }

    private static RunningServices start(SpringApplicationBuilder application, List<String> redis, String... more) {
        return RunningServices.start(
                application, Stream.concat(redis.stream(), Stream.of(more)).toList());
    }
}
