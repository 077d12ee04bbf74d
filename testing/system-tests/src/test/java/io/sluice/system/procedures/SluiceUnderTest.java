package io.sluice.system.procedures;

import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import io.sluice.testing.TestClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Both services on a given Redis, under a clock that moves only when told to. */
final class SluiceUnderTest implements AutoCloseable {
    static final Duration REPORT_TIMEOUT = Duration.ofSeconds(5);
    static final Duration SESSION_RELEASE_TIMER = Duration.ofSeconds(10);
    static final Duration MEDIA_REMOVAL_TIMER = Duration.ofSeconds(30);
    static final Duration SESSION_LIFETIME = Duration.ofMinutes(2);
    static final Duration PEP_GRACE = Duration.ofMinutes(10);

    final TestClock clock = new TestClock();
    final RunningServices services;
    final PcscfClient pcscf;

    SluiceUnderTest(List<String> redis, String... more) {
        List<String> settings = new ArrayList<>(redis);
        settings.addAll(List.of(
                "--sluice.go.keep-alive=0s",
                "--sluice.go.report-timeout=" + REPORT_TIMEOUT,
                "--sluice.timers.session-lifetime=" + SESSION_LIFETIME,
                "--sluice.timers.pep-grace=" + PEP_GRACE,
                "--sluice.go.peps[0].id=old-revision",
                "--sluice.go.peps[0].unused-attributes=zero-length",
                "--spring.data.redis.timeout=30s"));
        settings.addAll(List.of(more));
        services = RunningServices.start(
                StandaloneApplication.temporary()
                        .initializers(context -> context.getBeanFactory().registerSingleton("testClock", clock)),
                settings);
        pcscf = new PcscfClient(services.rest(), null);
    }

    <T> T bean(Class<T> type) {
        return services.context().getBean(type);
    }

    @Override
    public void close() {
        services.close();
    }
}
