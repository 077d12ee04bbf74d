package io.sluice.go;

import java.util.List;

/** The policy for one bearer: one direction, or both. Uplink is put first. */
public record Authorization(List<DirectionPolicy> directions) {
    public Authorization {
        boolean both = directions.size() == 2
                && directions.get(0).direction() != directions.get(1).direction();
        if (!both && directions.size() != 1) {
            throw new IllegalArgumentException("an authorization has one direction, or one of each");
        }
        directions = both && directions.get(0).direction() == Direction.DOWNLINK
                ? List.of(directions.get(1), directions.get(0))
                : List.copyOf(directions);
    }

    int gateCount() {
        int count = 0;
        for (DirectionPolicy policy : directions) {
            count += policy.gates().size();
        }
        return count;
    }
}
