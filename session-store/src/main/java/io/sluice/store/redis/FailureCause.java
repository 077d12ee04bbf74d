package io.sluice.store.redis;

import io.lettuce.core.RedisCommandExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Why a command failed. The names in capitals that Redis itself uses are kept, so that operators can search for them. */
enum FailureCause {
    OOM("Redis is at its maxmemory (OOM), and takes no new sessions"),
    MISCONF("Redis cannot write to its disk (MISCONF), and takes no writes"),
    NOREPLICAS("Redis has fewer replicas than its min-replicas-to-write (NOREPLICAS), and takes no writes"),
    LOADING("Redis is still loading its data (LOADING)"),
    READONLY("Redis has become a replica (READONLY)"),
    CLUSTERDOWN("the Redis Cluster is down (CLUSTERDOWN)"),
    TRYAGAIN("a slot of the Redis Cluster is still moving (TRYAGAIN)"),
    UNACKNOWLEDGED("too few Redis replicas acknowledged the write"),
    /** Any other error reply. */
    REFUSED("Redis refused a command"),
    /** No connection, or no answer in time. */
    UNREACHABLE("Redis is unavailable");

    /** The code starts a reply, or follows the place in a script at which Redis 6.2 met it. */
    private static final Pattern CODE =
            Pattern.compile("(?:^|: -?)(OOM|MISCONF|NOREPLICAS|LOADING|READONLY|CLUSTERDOWN|TRYAGAIN|MOVED|ASK) ");

    final String sentence;

    FailureCause(String sentence) {
        this.sentence = sentence;
    }

    static FailureCause of(Throwable failure) {
        if (failure instanceof ReplicatedWriter.UnacknowledgedException) {
            return UNACKNOWLEDGED;
        }
        if (!(failure instanceof RedisCommandExecutionException)) {
            return UNREACHABLE;
        }
        Matcher code = CODE.matcher(String.valueOf(failure.getMessage()));
        if (!code.find()) {
            return REFUSED;
        }
        return switch (code.group(1)) {
            case "MOVED", "ASK" -> TRYAGAIN;
            default -> valueOf(code.group(1));
        };
    }
}
