package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.client.PcscfClient;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeRestartIT {
    @Test
    void serveKilledWithSigkillComesBackWithItsCallsAndLeavesNoRedisBehind(@TempDir Path data) {
        try (ReplicaProcess serve = new ReplicaProcess("serve", List.of("--sluice.data-dir=" + data)).ready();
                Ggsn ggsn = Ggsn.builder().pdf(VoiceCall.PDF_NAME, serve.go()).build()) {
            VoiceCall call = new VoiceCall(new RetryingPcscf(serve.rest()))
                    .activate(ggsn)
                    .confirm()
                    .awaitGates();
            call.expectEvents("bearer-authorized");
            List<ProcessHandle> children =
                    new ArrayList<>(serve.handle().descendants().toList());
            assertThat(children)
                    .anyMatch(child -> child.info().command().orElse("").contains("redis-server"));

            serve.kill();
            serve.restart();
            serve.ready();

            assertThat(PcscfClient.binding(call.session())).isEqualTo(call.binding);
            call.assertGates();
            call.holdOrResume().awaitGates().expectEvents("bearer-authorized");
            assertThat(call.context().isActive()).isTrue();

            children.addAll(serve.handle().descendants().toList());
            serve.kill();
            // An orphan that has ended has no command, even where no init process reaps it.
            awaiting()
                    .until(() -> children.stream()
                            .noneMatch(child ->
                                    child.isAlive() && child.info().command().isPresent()));
        }
    }
}
