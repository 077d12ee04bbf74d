package io.sluice.pdf.decision;

import static io.sluice.pdf.decision.HandleFixture.SETTINGS;
import static io.sluice.pdf.decision.HandleFixture.audio;
import static io.sluice.pdf.decision.HandleFixture.component;
import static io.sluice.pdf.decision.HandleFixture.openUplinkPorts;
import static io.sluice.pdf.decision.HandleFixture.video;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.FlowId;
import io.sluice.go.QosClass;
import io.sluice.session.AuthorizedQos;
import io.sluice.session.BoundFlow;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.session.media.FlowDirection;
import io.sluice.session.media.IpFlow;
import io.sluice.session.media.MediaComponent;
import java.util.List;
import org.junit.jupiter.api.Test;

/** TS 29.207 5.2.1.1: a bearer gets the highest class of its flows, and the sum of their rates. */
class QosAggregatorTest {
    @Test
    void ratesAddUpUnderTheHighestClass() {
        assertThat(aggregate(video(true), audio(true)).qos(SETTINGS))
                .isEqualTo(new AuthorizedQos(QosClass.A, 564_000, 564_000, false));
    }

    @Test
    void theSumIsCutToTheOperatorsLimit() {
        assertThat(aggregate(component(1, QosClass.C, 600_000, true), video(true))
                        .qos(SETTINGS))
                .isEqualTo(new AuthorizedQos(QosClass.B, 1_000_000, 1_000_000, true));
    }

    @Test
    void aSharedFilterAppearsOnceAndIsOpenIfAnyOfItsFlowsIs() {
        Authorization authorization = aggregate(audio(true), audio(false)).authorization(SETTINGS);

        assertThat(authorization.directions().get(0).gates()).hasSize(1);
        assertThat(openUplinkPorts(authorization)).containsExactly(1000);
    }

    @Test
    void aDirectionWithNoFilterIsLeftOut() {
        IpFlow downlinkOnly = new IpFlow(
                1,
                IpFlow.Kind.MEDIA,
                FlowDirection.NONE,
                audio(true).flows().get(0).downlink());

        assertThat(aggregate(new MediaComponent(1, 0, "audio", QosClass.B, List.of(downlinkOnly)))
                        .authorization(SETTINGS)
                        .directions())
                .extracting(DirectionPolicy::direction)
                .containsExactly(Direction.DOWNLINK);
    }

    /** Each component belongs to a session of its own. */
    private static QosAggregator aggregate(MediaComponent... components) {
        QosAggregator aggregator = new QosAggregator();
        for (MediaComponent component : components) {
            aggregator.add(
                    List.of(BoundFlow.of(new FlowId(component.number(), 1), 0)),
                    new AuthorizedMedia(true, List.of(component), List.of()));
        }
        return aggregator;
    }
}
