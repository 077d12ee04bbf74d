package io.sluice.gateway.ruleset;

import java.util.ArrayList;
import java.util.List;

/** What the gateway gives libnftables, for a test to give to another version. */
public final class RulesetCommands {

    private RulesetCommands() {}

    /** The transactions of an installation, and of one renewal. */
    public static List<String> of(RulesetOptions options, GateTable gates) {
        Ruleset ruleset = new Ruleset(options, 1, true, "meta l4proto 17 tproxy to :1");
        List<String> transactions = new ArrayList<>(List.of(ruleset.declareSets()));
        gates.forEachBatch(batch -> transactions.add(batch.commands(1)));
        transactions.addAll(List.of(ruleset.replaceRules(false), ruleset.renewLease(true)));
        return transactions;
    }
}
