package io.sluice.testing;

import java.util.List;
import java.util.stream.Stream;

/** The move of one slot of a Cluster, step by step as {@code redis-cli} makes it, so that a test can stop half way. */
public final class SlotMigration {
    private final int slot;
    private final RedisProcess source;
    private final RedisProcess target;
    private final List<RedisProcess> otherPrimaries;

    SlotMigration(int slot, RedisProcess source, List<RedisProcess> otherPrimaries) {
        this.slot = slot;
        this.source = source;
        this.otherPrimaries = otherPrimaries;
        target = otherPrimaries.get(0);
        target.command("CLUSTER SETSLOT " + slot + " IMPORTING " + source.command("CLUSTER MYID"));
        source.command("CLUSTER SETSLOT " + slot + " MIGRATING " + target.command("CLUSTER MYID"));
    }

    /** Moves the keys whose names have this text. */
    public SlotMigration move(String text) {
        source.command("CLUSTER GETKEYSINSLOT " + slot + " 1000")
                .lines()
                .filter(key -> key.contains(text))
                .forEach(key -> source.command("MIGRATE " + target.hostAndPort() + " " + key + " 0 20000"));
        return this;
    }

    /** How often the two shards have turned a command away so far. */
    public long refusals() {
        return Stream.of(source, target)
                .mapToLong(node -> node.statistic("errorstat_TRYAGAIN") + node.statistic("errorstat_ASK"))
                .sum();
    }

    public void finish() {
        move("");
        String assignment = "CLUSTER SETSLOT " + slot + " NODE " + target.command("CLUSTER MYID");
        Stream.of(target, source, otherPrimaries.get(1)).forEach(node -> node.command(assignment));
    }
}
