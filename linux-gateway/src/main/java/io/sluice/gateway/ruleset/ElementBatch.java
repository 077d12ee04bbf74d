package io.sluice.gateway.ruleset;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Changes to elements, for one transaction. Only the first and last state of each element count, and each set gets one
 * delete and one add: nftables cannot overwrite an element, and fails the transaction on deleting an absent one.
 */
public final class ElementBatch {
    /** An unprivileged process cannot enlarge the netlink buffer, and this many elements fit the default one. */
    private static final int FULL = 1200;

    private final Map<ElementSet, Map<String, Change>> sets = new EnumMap<>(ElementSet.class);
    private int size;

    private record Change(boolean existed, @Nullable String value) {}

    public boolean isFull() {
        return size >= FULL;
    }

    /**
     * Records an element's next state.
     *
     * @param exists whether the element is there before this change
     * @param value the text that follows the key, or null to delete the element
     */
    void put(ElementSet set, String key, boolean exists, @Nullable String value) {
        size++;
        sets.computeIfAbsent(set, unused -> new LinkedHashMap<>())
                .merge(key, new Change(exists, value), (first, last) -> new Change(first.existed(), last.value()));
    }

    String commands(int generation) {
        StringBuilder commands = new StringBuilder();
        sets.forEach((set, changes) -> {
            String target = " element " + Ruleset.TABLE + " " + set.nameIn(generation) + " { ";
            StringJoiner deleted = new StringJoiner(", ", "delete" + target, " }\n").setEmptyValue("");
            StringJoiner added = new StringJoiner(", ", "add" + target, " }\n").setEmptyValue("");
            changes.forEach((key, change) -> {
                if (change.existed()) {
                    deleted.add(key);
                }
                if (change.value() != null) {
                    added.add(key + change.value());
                }
            });
            commands.append(deleted).append(added);
        });
        return commands.toString();
    }
}
