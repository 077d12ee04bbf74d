package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.authorization;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.QosClass;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QosLimitTest {
    private static final UmtsQos GREEDY =
            new UmtsQos(TrafficClass.CONVERSATIONAL, new BitRates(900, 900), new BitRates(500, 500));

    @ParameterizedTest
    @CsvSource({
        "A, CONVERSATIONAL, 0, EF",
        "B, STREAMING, 0, AF41",
        "C, INTERACTIVE_1, 1, AF31",
        "D, INTERACTIVE_2, 2, AF21",
        "E, INTERACTIVE_3, 3, AF11",
        "F, BACKGROUND, 0, BE"
    })
    void eachQosClassMapsToItsTrafficClassHandlingPriorityAndPhb(
            QosClass qosClass, TrafficClass expected, int priority, String phb) {
        TrafficClass granted = limit(qosClass).downgrade(GREEDY).trafficClass();

        assertThat(granted).isEqualTo(expected);
        assertThat(granted.handlingPriority()).isEqualTo(priority);
        assertThat(granted.phb()).isEqualTo(phb);
    }

    @Test
    void theRateLimitsTheGuaranteedBitRateOfARealTimeBearer() {
        assertThat(limit(QosClass.A).downgrade(GREEDY))
                .isEqualTo(new UmtsQos(TrafficClass.CONVERSATIONAL, new BitRates(900, 900), new BitRates(100, 200)));
    }

    @Test
    void theRateLimitsTheMaximumBitRateOfAnyOtherBearer() {
        assertThat(limit(QosClass.D).downgrade(GREEDY)).isEqualTo(UmtsQos.of(TrafficClass.INTERACTIVE_2, 100, 200));
    }

    @Test
    void aBearerThatAsksForALowerClassKeepsItAndHasItsMaximumBitRateLimited() {
        assertThat(limit(QosClass.A).downgrade(UmtsQos.of(TrafficClass.BACKGROUND, 900, 150)))
                .isEqualTo(UmtsQos.of(TrafficClass.BACKGROUND, 100, 150));
    }

    private static QosLimit limit(QosClass qosClass) {
        return QosLimit.of(authorization(qosClass, 100, 200));
    }
}
