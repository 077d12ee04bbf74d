package io.sluice.standalone.inspect;

import io.netty.util.NetUtil;
import io.sluice.go.Binding;
import io.sluice.go.Capabilities;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.Gate;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.MalformedTokenException;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.Token;
import io.sluice.go.Usage;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Go message described in words.
 *
 * @param headline a summary short enough for an arrow of the ladder diagram
 * @param details what the message decides or reports
 * @param envelope the handle and other fields that {@code decode} prints and the ladder diagram leaves out
 */
public record GoMessageText(String headline, List<String> details, List<String> envelope) {
    private static final int TCP = 6;
    private static final int UDP = 17;

    public static GoMessageText of(GoMessage message) {
        if (message instanceof GoMessage.DecisionMessage decided) {
            return decision(decided.decision())
                    .withHandle(decided.handle())
                    .withEnvelopeLine(decided.solicited() ? "solicited" : "unsolicited");
        } else if (message instanceof GoMessage.AuthorizationRequest request) {
            return request(request.bindings()).withHandle(request.handle());
        } else if (message instanceof GoMessage.Report report) {
            return report(report).withHandle(report.handle());
        } else if (message instanceof GoMessage.UsageReport report) {
            return headlineOnly(report.usage() == Usage.TO_ZERO ? "RPT to 0 kbit/s" : "RPT from 0 kbit/s")
                    .withHandle(report.handle());
        } else if (message instanceof GoMessage.Delete delete) {
            return headlineOnly("DRQ " + words(delete.reason())).withHandle(delete.handle());
        } else if (message instanceof GoMessage.CapabilityRequest request) {
            Capabilities stated = request.capabilities();
            return headlineOnly("REQ capabilities")
                    .withHandle(request.handle())
                    .withEnvelopeLine("device \"" + printable(stated.device()) + "\", "
                            + stated.supportedClasses().size() + " supported classes, messages up to "
                            + stated.maxMessageBytes() + " bytes")
                    .withEnvelopeLine("bindings " + limit(stated.maxBindings()) + ", flows " + limit(stated.maxFlows())
                            + ", ICIDs " + limit(stated.maxIcids()));
        }
        return connectionMessage(message);
    }

    static List<String> token(Token token) {
        return List.of(
                "Token (AUTH_SESSION)",
                "  PDF " + token.pdfName(),
                "  session id " + token.sessionId().hex());
    }

    private static GoMessageText connectionMessage(GoMessage message) {
        if (message instanceof GoMessage.Open open) {
            return headlineOnly("OPN " + open.pepId())
                    .of(open.clientType(), open.startTls())
                    .withEnvelopeLine("last PDP ", open.lastPdp());
        } else if (message instanceof GoMessage.Accept accept) {
            return headlineOnly("CAT keep-alive " + accept.keepAliveSeconds() + " s")
                    .of(accept.clientType(), accept.startTls());
        } else if (message instanceof GoMessage.Close close) {
            return headlineOnly("CC " + words(close.error()))
                    .of(close.clientType(), false)
                    .withEnvelopeLine("error " + close.error().code() + ", sub-code " + close.subCode())
                    .withEnvelopeLine("redirect to ", close.redirect());
        } else if (message instanceof GoMessage.SynchronizeRequest request) {
            return headlineOnly("SSQ").withHandle(request.handle());
        } else if (message instanceof GoMessage.SynchronizeComplete complete) {
            return headlineOnly("SSC").withHandle(complete.handle());
        }
        return headlineOnly("KA");
    }

    private static GoMessageText request(List<Binding> bindings) {
        List<String> details = new ArrayList<>();
        List<String> tokens = new ArrayList<>();
        for (Binding binding : bindings) {
            details.add("flows "
                    + binding.flows().stream()
                            .map(flow -> "<" + flow.component() + "," + flow.flow() + ">")
                            .collect(Collectors.joining(" ")));
            try {
                tokens.addAll(token(Token.parse(binding.token())));
            } catch (MalformedTokenException e) {
                tokens.add("an unreadable token: " + e.getMessage());
            }
        }
        return new GoMessageText("REQ authorization", details, tokens);
    }

    private static GoMessageText report(GoMessage.Report report) {
        List<String> details = new ArrayList<>();
        Charging charging = report.charging();
        if (charging != null) {
            details.add(
                    "GCID " + charging.gcid().hex() + " at GGSN " + NetUtil.toAddressString(charging.ggsnAddress()));
        }
        if (report.error() != null) {
            details.add(String.valueOf(report.error()));
        }
        return new GoMessageText(report.success() ? "RPT success" : "RPT failure", details, List.of());
    }

    private static GoMessageText decision(Decision decision) {
        if (decision instanceof Decision.Authorize authorize) {
            List<String> details = new ArrayList<>();
            authorize.icids().forEach(icid -> details.add("ICID " + printable(icid)));
            for (DirectionPolicy policy : authorize.authorization().directions()) {
                details.add(words(policy.direction()) + ": class " + policy.qosClass() + ", " + policy.bitRate()
                        + " bit/s");
                policy.gates().forEach(gate -> details.add("  " + gate(gate)));
            }
            return new GoMessageText("DEC authorize", details, List.of());
        } else if (decision instanceof Decision.ChangeGates gates) {
            long opened = gates.changes().stream()
                    .filter(change -> change.gate().open())
                    .count();
            int all = gates.changes().size();
            String verb = opened == all ? "open " : opened == 0 ? "close " : "change ";
            List<String> details = gates.changes().stream()
                    .map(change -> String.format("%-8s %s", words(change.direction()), gate(change.gate())))
                    .toList();
            return new GoMessageText("DEC " + verb + all + (all == 1 ? " gate" : " gates"), details, List.of());
        } else if (decision instanceof Decision.ChangeRows change) {
            return new GoMessageText("DEC change rows", List.of(change.rows().toString()), List.of());
        } else if (decision instanceof Decision.Refuse refuse) {
            return new GoMessageText(
                    "DEC refuse", List.of("reason " + refuse.reason().pibName()), List.of());
        } else if (decision instanceof Decision.Provision provision) {
            return headlineOnly("DEC provision")
                    .withEnvelopeLine("handler " + (provision.enabled() ? "enabled" : "disabled") + ", bindings "
                            + limit(provision.maxBindings()));
        } else if (decision instanceof Decision.Failure failure) {
            return new GoMessageText(
                    "DEC error " + failure.error().code(),
                    List.of(words(failure.error()) + ", sub-code " + failure.subCode()),
                    List.of());
        }
        return headlineOnly(decision instanceof Decision.Revoke ? "DEC revoke" : "DEC null");
    }

    private static String gate(Gate gate) {
        Filter filter = gate.filter();
        String protocol =
                filter.protocol() == UDP ? "UDP" : filter.protocol() == TCP ? "TCP" : "protocol " + filter.protocol();
        return (gate.open() ? "open   " : "closed ") + protocol + " " + endpoint(filter.source(), filter.sourcePorts())
                + " > " + endpoint(filter.destination(), filter.destinationPorts());
    }

    private static String endpoint(Prefix prefix, PortRange ports) {
        boolean host = prefix.length() == Byte.SIZE * prefix.address().getAddress().length;
        String address =
                prefix.length() == 0 ? "any" : host ? NetUtil.toAddressString(prefix.address()) : prefix.toString();
        return ports.equals(PortRange.ANY)
                ? address
                : address + " port " + ports.min() + (ports.max() == ports.min() ? "" : "-" + ports.max());
    }

    private static String limit(long limit) {
        return limit == 0 ? "unlimited" : "at most " + limit;
    }

    private static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static String printable(String text) {
        return text.replaceAll("\\p{C}", "?");
    }

    private static GoMessageText headlineOnly(String headline) {
        return new GoMessageText(headline, List.of(), List.of());
    }

    private GoMessageText withHandle(@Nullable Handle handle) {
        return handle == null
                ? this
                : new GoMessageText(
                        headline,
                        details,
                        Stream.concat(Stream.of("handle " + handle.hex()), envelope.stream())
                                .toList());
    }

    private GoMessageText of(int clientType, boolean startTls) {
        return withEnvelopeLine(String.format("client type 0x%04X%s", clientType, startTls ? ", StartTLS" : ""));
    }

    private GoMessageText withEnvelopeLine(String label, @Nullable InetSocketAddress address) {
        return address == null ? this : withEnvelopeLine(label + NetUtil.toSocketAddressString(address));
    }

    private GoMessageText withEnvelopeLine(String line) {
        return new GoMessageText(
                headline,
                details,
                Stream.concat(envelope.stream(), Stream.of(line)).toList());
    }
}
