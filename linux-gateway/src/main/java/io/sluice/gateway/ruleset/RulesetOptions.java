package io.sluice.gateway.ruleset;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the operator has chosen for the user plane.
 *
 * @param interfaces the names of the interfaces that face UEs
 * @param headroomPercent what is added to a bearer's rate before it is policed; null to count the excess and pass it
 * @param passUnmatched whether a packet that matches no filter passes as best effort
 * @param holdTime how long gates stay open after the gateway's last sign of life
 */
public record RulesetOptions(
        List<String> interfaces,
        @Nullable Integer headroomPercent,
        boolean passUnmatched,
        List<AllowedService> allowed,
        Duration holdTime) {
    public RulesetOptions {
        for (String name : interfaces) {
            if (!name.matches("[A-Za-z0-9_.@-]{1,15}")) {
                throw new IllegalArgumentException("'" + name + "' is not the name of an interface");
            }
        }
    }

    boolean polices() {
        return headroomPercent != null;
    }
}
