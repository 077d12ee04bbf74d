package io.sluice.system.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs every procedure test again, with a Redis Cluster in place of the single Redis. */
@ExtendWith(SharedSluiceExtension.class)
class RedisClusterIT {
    @RegisterExtension
    static final BeforeAllCallback CLUSTER = SharedSluiceExtension::useRedisCluster;

    @BeforeEach
    void theServicesUseTheCluster(SluiceUnderTest sluice) {
        assertThat(sluice.services.context().getEnvironment().getProperty("spring.data.redis.cluster.nodes"))
                .isNotBlank();
    }

    @Nested
    class BearerAuthorization extends BearerAuthorizationTest {}

    @Nested
    class SessionModification extends SessionModificationTest {}

    @Nested
    class GoConnection extends GoConnectionTest {}

    @Nested
    class BearerRelease extends BearerReleaseTest {}

    @Nested
    class LateReport extends LateReportTest {}

    @Nested
    class StrayReport extends StrayReportTest {}

    @Nested
    class ReportContent extends ReportContentTest {}

    @Nested
    class ClientType extends ClientTypeTest {}

    @Nested
    class Capability extends CapabilityTest {}

    @Nested
    class EmulatedGgsn extends EmulatedGgsnTest {}
}
