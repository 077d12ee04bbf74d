package io.sluice.gateway.ruleset;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.GatewaySettings;
import io.sluice.gateway.kernel.LinkReader;
import java.util.List;
import org.junit.jupiter.api.Test;

/** VRFs and flowtables, which not every kernel that runs the tests can make. */
class InterfaceCheckTest {

    private static final RulesetOptions OPTIONS =
            GatewaySettings.of("interfaces=ue0").rulesetOptions();

    @Test
    void anInterfaceInAVrfIsRefusedWithTheRemedy() {
        LinkReader.Link port = new LinkReader.Link("ue0", "", new LinkReader.Link("blue", "vrf", null));

        assertThat(InterfaceCheck.of(OPTIONS, OPTIONS, name -> port, List.of()).fault())
                .contains("VRF", "network namespace");
    }

    @Test
    void aFlowtableIsRefusedByName() {
        assertThat(InterfaceCheck.of(
                                OPTIONS,
                                OPTIONS,
                                name -> new LinkReader.Link(name, "", null),
                                List.of("ft of the table fw4"))
                        .fault())
                .contains("ft of the table fw4", "remove it");
    }
}
