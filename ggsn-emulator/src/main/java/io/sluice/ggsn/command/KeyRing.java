package io.sluice.ggsn.command;

import io.sluice.go.IntegrityKey;
import io.sluice.go.Keys;
import java.util.Comparator;
import java.util.List;

/** The integrity keys given on the command line. The first signs. */
final class KeyRing implements Keys {
    private volatile List<IntegrityKey> keys;

    KeyRing(List<IntegrityKey> keys) {
        this.keys = List.copyOf(keys);
    }

    @Override
    public List<IntegrityKey> of(String pepId) {
        return keys;
    }

    boolean isEmpty() {
        return keys.isEmpty();
    }

    /** Makes the key with this id the signing key. Returns false if there is no such key. */
    boolean signWith(long id) {
        keys = keys.stream().sorted(Comparator.comparing(key -> key.id() != id)).toList();
        return !isEmpty() && keys.get(0).id() == id;
    }
}
