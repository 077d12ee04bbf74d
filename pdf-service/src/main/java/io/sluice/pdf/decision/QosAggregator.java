package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Gate;
import io.sluice.go.QosClass;
import io.sluice.session.AuthorizedQos;
import io.sluice.session.BoundFlow;
import io.sluice.session.media.AuthorizedFlow;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.session.media.FlowDirection;
import io.sluice.session.media.FlowFilter;
import io.sluice.session.media.QosClasses;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sums flows into one bearer's authorization: the highest class, and per direction the rates and gates (TS 29.207 5.2.1.1). */
final class QosAggregator {

    private final DirectionSum uplink = new DirectionSum();
    private final DirectionSum downlink = new DirectionSum();
    private QosClass qosClass = QosClass.F;

    void add(List<BoundFlow> flows, AuthorizedMedia media) {
        for (BoundFlow held : flows) {
            AuthorizedFlow found = held.resolve(media);
            if (found != null) {
                qosClass = QosClasses.higher(qosClass, found.qosClass());
                uplink.add(found.flow().uplink());
                downlink.add(found.flow().downlink());
            }
        }
    }

    /** Whether there is no filter to install. */
    boolean isEmpty() {
        return uplink.gates.isEmpty() && downlink.gates.isEmpty();
    }

    AuthorizedQos qos(DecisionSettings settings) {
        long cap = settings.maxBearerRate();
        return new AuthorizedQos(
                qosClass,
                Math.min(uplink.rate, cap),
                Math.min(downlink.rate, cap),
                uplink.rate > cap || downlink.rate > cap);
    }

    /** A direction with no filter is left out. */
    Authorization authorization(DecisionSettings settings) {
        AuthorizedQos qos = qos(settings);

        List<DirectionPolicy> directions = new ArrayList<>(2);
        if (!uplink.gates.isEmpty()) {
            directions.add(new DirectionPolicy(Direction.UPLINK, qosClass, qos.uplink(), uplink.gates()));
        }
        if (!downlink.gates.isEmpty()) {
            directions.add(new DirectionPolicy(Direction.DOWNLINK, qosClass, qos.downlink(), downlink.gates()));
        }
        return new Authorization(directions);
    }

    private static final class DirectionSum {
        /** A filter appears once, and is open if any flow that shares it is. */
        private final Map<FlowFilter, Boolean> gates = new LinkedHashMap<>();

        private long rate;

        void add(FlowDirection flowDirection) {
            rate += flowDirection.rate();
            flowDirection.gates().forEach(gate -> gates.merge(gate.filter(), gate.open(), Boolean::logicalOr));
        }

        List<Gate> gates() {
            List<Gate> list = new ArrayList<>(gates.size());
            gates.forEach((filter, open) -> list.add(new Gate(filter.toFilter(), open)));
            return list;
        }
    }
}
