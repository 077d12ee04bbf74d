package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.MediaEndpoint;
import io.sluice.adapter.sdp.SdpFact;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rule that settled something, and the SDP lines it read. It becomes text only when somebody asks. */
public record Reason(PolicyRule rule, List<Citation> lines) {
    /** A line, and the end whose SDP has it. */
    public record Citation(MediaEndpoint end, SdpFact fact) {}

    static Reason of(PolicyRule rule) {
        return new Reason(rule, List.of());
    }

    /** Also cites the fact, if there is one. */
    Reason citing(MediaEndpoint endpoint, @Nullable SdpFact fact) {
        return fact == null ? this : citing(List.of(new Citation(endpoint, fact)));
    }

    Reason citing(List<Citation> more) {
        if (lines.isEmpty()) {
            return new Reason(rule, more);
        }
        List<Citation> all = new ArrayList<>(lines);
        for (Citation citation : more) {
            if (!all.contains(citation)) {
                all.add(citation);
            }
        }
        return new Reason(rule, all);
    }
}
