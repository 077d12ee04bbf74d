package io.sluice.gateway.link;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.gateway.kernel.Iproute2;
import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.ruleset.LinkQueue;
import io.sluice.gateway.ruleset.RulesetOptions;
import io.sluice.go.Direction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the {@link LinkQueue}s on the link's interface, for the uplink, and on each UE interface, for the downlink. Each is a little
 * slower than the link, so that packets wait here, in order of urgency, and not in the modem.
 */
public final class LinkQueues implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(LinkQueues.class);
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(2);
    private static final Pattern ROOT = Pattern.compile("^qdisc (\\S+) (\\S+) dev (\\S+) root", Pattern.MULTILINE);

    /** The handle of a queue that the kernel has made by default. */
    private static final String DEFAULT_HANDLE = "0:";

    private static final int UPLINK_PERCENT = 96;

    /** The downlink is shaped behind its bottleneck, where senders must be slowed earlier. At 94%, calls still waited 50 ms in the modem. */
    private static final int DOWNLINK_PERCENT = 90;

    private static final int FRAME_BYTES = 1514;
    /** A queue holds 100 ms, or this much. */
    private static final int LEAST_BYTES = 8 * FRAME_BYTES;

    private final List<Shaper> shapers = new ArrayList<>();
    private final boolean replaces;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("gateway-queues", true));
    private boolean failing;

    private record Shaper(String device, long bitRate, Direction direction) {}

    /** Changes nothing, and throws a {@link KernelException} if the queues could not be set up. */
    public LinkQueues(RulesetOptions options) {
        RulesetOptions.ShapedLink link = options.link();
        replaces = link != null && link.replaces();
        if (link != null) {
            shapers.add(new Shaper(link.device(), link.uplink() * UPLINK_PERCENT / 100, Direction.UPLINK));
            options.interfaces()
                    .forEach(name -> shapers.add(
                            new Shaper(name, link.downlink() * DOWNLINK_PERCENT / 100, Direction.DOWNLINK)));
            String listing = listing();
            shapers.forEach(shaper -> requireReplaceable(shaper.device(), listing));
        }
    }

    /** Removes the gateway's queues from every interface. Returns whether there were any. */
    public static boolean removeAll() {
        String listing;
        try {
            listing = listing();
        } catch (KernelException noTc) {
            return false;
        }
        List<String> commands = ROOT.matcher(listing)
                .results()
                .filter(root -> root.group(2).equals(LinkQueue.HANDLE))
                .map(root -> "qdisc del dev " + root.group(3) + " root")
                .toList();
        if (!commands.isEmpty()) {
            Iproute2.run("tc", commands);
        }
        return !commands.isEmpty();
    }

    /** Replaces the queues of an earlier run, and from now on puts them back if they vanish. Reports whether they are in place. */
    public void start(Consumer<Boolean> inPlace) {
        removeAll();
        if (!shapers.isEmpty()) {
            shapers.forEach(shaper -> install(shaper, listing()));
            thread.scheduleWithFixedDelay(
                    () -> inPlace.accept(restore()),
                    CHECK_INTERVAL.toMillis(),
                    CHECK_INTERVAL.toMillis(),
                    TimeUnit.MILLISECONDS);
        }
    }

    /** Leaves the queues as they are. */
    @Override
    public void close() {
        thread.shutdown();
        try {
            thread.awaitTermination(10, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean restore() {
        try {
            String listing = listing();
            for (Shaper shaper : shapers) {
                if (!Stream.of(LinkQueue.values())
                        .allMatch(queue ->
                                listing.contains("dev " + shaper.device() + " parent " + queue.classId() + " "))) {
                    install(shaper, listing);
                    LOG.warn("The queues of {} had been removed. They are back.", shaper.device());
                }
            }
            failing = false;
        } catch (KernelException e) {
            if (!failing) {
                LOG.error("Calls have no priority on the link: {}.", e.getMessage());
            }
            failing = true;
        }
        return !failing;
    }

    private void install(Shaper shaper, String listing) {
        requireReplaceable(shaper.device(), listing);
        String dev = " dev " + shaper.device() + " ";
        String top = LinkQueue.HANDLE + "1";
        long rate = shaper.bitRate();
        List<String> commands = new ArrayList<>();
        root(shaper.device(), listing)
                .filter(root -> !root.group(2).equals(DEFAULT_HANDLE))
                .ifPresent(root -> commands.add("qdisc del" + dev + "root"));
        // A packet that the rules have put in no class is data on the link, and is not shaped towards a UE.
        commands.add("qdisc add" + dev + "root handle " + LinkQueue.HANDLE + " htb default "
                + (shaper.direction() == Direction.UPLINK
                        ? LinkQueue.DATA.classId().substring(LinkQueue.HANDLE.length())
                        : "0"));
        commands.add("class add" + dev + "parent " + LinkQueue.HANDLE + " classid " + top + " htb rate " + rate
                + " quantum " + FRAME_BYTES);
        for (LinkQueue queue : LinkQueue.values()) {
            commands.add("class add" + dev + "parent " + top + " classid " + queue.classId() + " htb "
                    + rates(shaper, queue) + " prio " + queue.rank + " quantum " + FRAME_BYTES);
            // A limit in packets would let the acknowledgments of a download crowd an upload out.
            commands.add("qdisc add" + dev + "parent " + queue.classId() + " bfifo limit "
                    + Math.max(LEAST_BYTES, rate / Byte.SIZE / 10));
        }
        Iproute2.run("tc", commands);
        try {
            Iproute2.run(
                    "tc",
                    List.of("qdisc replace" + dev + "parent " + LinkQueue.DATA.classId() + " handle 51cf: fq_codel"));
        } catch (KernelException e) {
            LOG.info("Data on {} waits in a plain queue, since this kernel has no fq_codel.", shaper.device());
        }
    }

    private static String rates(Shaper shaper, LinkQueue queue) {
        long rate = shaper.bitRate();
        if (queue == LinkQueue.VOICE && shaper.direction() == Direction.DOWNLINK) {
            return "rate "
                    + 2 * rate; // It has crossed the link already. It is counted against the others, and never held
            // back.
        }
        // Signaling cannot have the whole link, or a UE could starve all data by sending to SIP's port.
        return "rate " + rate * queue.guaranteedPercent / 100 + " ceil "
                + (queue == LinkQueue.SIGNALING ? rate / 2 : rate);
    }

    private void requireReplaceable(String device, String listing) {
        root(device, listing)
                .filter(root ->
                        !replaces && !List.of(DEFAULT_HANDLE, LinkQueue.HANDLE).contains(root.group(2)))
                .ifPresent(root -> {
                    throw new KernelException(device + " has a queue that someone else has set up (" + root.group(1)
                            + "); remove it, or set sluice.gateway.link.replace=true");
                });
    }

    private static Optional<MatchResult> root(String device, String listing) {
        return ROOT.matcher(listing)
                .results()
                .filter(root -> root.group(3).equals(device))
                .findAny();
    }

    private static String listing() {
        return Iproute2.run("tc", List.of("qdisc show"));
    }
}
