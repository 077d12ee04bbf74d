package io.sluice.adapter.negotiation;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.sdp.Sdp;
import io.sluice.store.format.FormatReader;
import io.sluice.store.format.FormatWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The facts that 0.2.0 appended to what 0.1.0 writes, in the order of the dialogs and offers that they belong to. 0.2.0
 * reads them here, so this part never changes: a new fact is a {@link io.sluice.session.TaggedField}.
 */
final class NegotiationAdditions {
    private static final Party[] PARTIES = Party.values();
    private static final TransportAddress.Source[] SOURCES = TransportAddress.Source.values();

    private NegotiationAdditions() {}

    static void write(FormatWriter out, DialogSet dialogs) {
        writeOffer(out, dialogs.firstOffer());
        for (Dialog dialog : dialogs.all()) {
            writeOffer(out, dialog.pending());
            writeExchange(out, dialog.current());
            writeExchange(out, dialog.committed());
            out.list(
                    dialog.history().entries(),
                    (to, entry) -> to.fixed(entry.label().digest()).number(entry.milestones()));
        }
    }

    /** The dialogs, with the additions that were written for them. */
    static DialogSet read(FormatReader in, DialogSet dialogs) {
        Offer firstOffer = readOffer(in, dialogs.firstOffer());
        List<Dialog> all = new ArrayList<>(dialogs.all().size());
        for (Dialog dialog : dialogs.all()) {
            all.add(new Dialog(
                    dialog.tag(),
                    readOffer(in, dialog.pending()),
                    readExchange(in, dialog.current()),
                    readExchange(in, dialog.committed()),
                    dialog.earlyMedia(),
                    new ExchangeHistory(in.list(from -> new ExchangeHistory.Entry(readLabel(from), from.integer()))),
                    dialog.tagged()));
        }
        return new DialogSet(firstOffer, all, dialogs.confirmed(), dialogs.endedTags(), dialogs.lastGeneration());
    }

    private static void writeOffer(FormatWriter out, @Nullable Offer offer) {
        if (offer != null) {
            out.optional(offer.sdp().details(), SdpDetailsFormat::write);
            out.optional(offer.label(), (to, label) -> to.fixed(label.digest()));
        }
    }

    private static @Nullable Offer readOffer(FormatReader in, @Nullable Offer offer) {
        return offer == null
                ? null
                : new Offer(offer.from(), readSdp(in, offer.sdp()), in.optional(NegotiationAdditions::readLabel));
    }

    private static Sdp readSdp(FormatReader in, Sdp sdp) {
        return sdp.with(in.optional(SdpDetailsFormat::read));
    }

    private static void writeExchange(FormatWriter out, @Nullable Exchange exchange) {
        if (exchange != null) {
            writeOffer(out, exchange.offer());
            out.optional(exchange.answer().details(), SdpDetailsFormat::write);
            exchange.live().forEach(component -> writeTransport(out, component.transport()));
        }
    }

    private static @Nullable Exchange readExchange(FormatReader in, @Nullable Exchange exchange) {
        if (exchange == null) {
            return null;
        }
        Offer offer = requireNonNull(readOffer(in, exchange.offer()));
        Sdp answer = readSdp(in, exchange.answer());
        List<Exchange.LiveComponent> live = new ArrayList<>(exchange.live());
        live.replaceAll(component -> component.with(readTransport(in)));
        return new Exchange(offer, answer, exchange.linesBefore(), live);
    }

    private static void writeTransport(FormatWriter out, ResolvedTransport transport) {
        out.optional(transport.ue(), NegotiationAdditions::writeAddress)
                .optional(transport.network(), NegotiationAdditions::writeAddress)
                .optional(transport.active(), FormatWriter::code);
    }

    private static ResolvedTransport readTransport(FormatReader in) {
        return new ResolvedTransport(
                in.optional(NegotiationAdditions::readAddress),
                in.optional(NegotiationAdditions::readAddress),
                in.optional(from -> from.code(PARTIES)));
    }

    private static void writeAddress(FormatWriter out, TransportAddress address) {
        out.code(address.source()).address(address.address()).number(address.port());
        out.optional(address.rtcp(), SdpFormat::writeRtcp).flag(address.rtcpMux());
    }

    private static TransportAddress readAddress(FormatReader in) {
        return new TransportAddress(
                in.code(SOURCES), in.address(), in.integer(), in.optional(SdpFormat::readRtcp), in.flag());
    }

    private static ExchangeLabel readLabel(FormatReader in) {
        return new ExchangeLabel(in.fixed());
    }
}
