package io.sluice.adapter.negotiation;

import io.sluice.go.Octets;
import io.sluice.store.format.FormatReader;
import io.sluice.store.format.FormatWriter;

/** The stored form of a {@link Negotiation}. Later releases must read every version that was ever written. */
public final class NegotiationFormat {
    private static final int VERSION = 1;
    private static final int TYPICAL_LENGTH = 256;
    private static final Party[] PARTIES = Party.values();
    private static final DirectionSet[] DIRECTIONS = DirectionSet.values();

    private NegotiationFormat() {}

    public static Octets write(Negotiation negotiation) {
        FormatWriter out = new FormatWriter(TYPICAL_LENGTH).number(VERSION).code(negotiation.caller());
        DialogSet dialogs = negotiation.dialogs();
        out.optional(dialogs.firstOffer(), NegotiationFormat::writeOffer)
                .list(dialogs.all(), NegotiationFormat::writeDialog);
        out.flag(dialogs.confirmed())
                .list(dialogs.endedTags(), FormatWriter::text)
                .number(dialogs.lastGeneration());
        out.list(negotiation.groups().numbers(), SdpFormat::writeNumbers)
                .flag(negotiation.groups().explicit());
        writeScope(out, negotiation.overrides().uplink());
        writeScope(out, negotiation.overrides().downlink());
        NegotiationAdditions.write(out.tagged(negotiation.tagged()), dialogs);
        return out.toBytes();
    }

    public static Negotiation read(Octets bytes) {
        return FormatReader.read(bytes.toByteArray(), NegotiationFormat::readNegotiation);
    }

    private static Negotiation readNegotiation(FormatReader in) {
        in.version(VERSION);
        Negotiation negotiation = new Negotiation(
                in.code(PARTIES),
                new DialogSet(
                        in.optional(NegotiationFormat::readOffer),
                        in.list(NegotiationFormat::readDialog),
                        in.flag(),
                        in.list(FormatReader::text),
                        in.integer()),
                new ReservationGroups(in.list(SdpFormat::readNumbers), in.flag()),
                new GateOverrides(readScope(in), readScope(in)),
                in.tagged());
        return in.hasMore() ? negotiation.with(NegotiationAdditions.read(in, negotiation.dialogs())) : negotiation;
    }

    private static void writeDialog(FormatWriter out, Dialog dialog) {
        out.text(dialog.tag()).optional(dialog.pending(), NegotiationFormat::writeOffer);
        out.optional(dialog.current(), NegotiationFormat::writeExchange);
        out.optional(dialog.committed(), NegotiationFormat::writeExchange);
        out.list(dialog.earlyMedia().values(), FormatWriter::code).tagged(dialog.tagged());
    }

    private static Dialog readDialog(FormatReader in) {
        return new Dialog(
                in.text(),
                in.optional(NegotiationFormat::readOffer),
                in.optional(NegotiationFormat::readExchange),
                in.optional(NegotiationFormat::readExchange),
                new EarlyMedia(in.list(from -> from.code(EarlyMedia.Value.values()))),
                ExchangeHistory.EMPTY,
                in.tagged());
    }

    private static void writeOffer(FormatWriter out, Offer offer) {
        SdpFormat.write(out.code(offer.from()), offer.sdp());
    }

    private static Offer readOffer(FormatReader in) {
        return new Offer(in.code(PARTIES), SdpFormat.read(in), null);
    }

    private static void writeExchange(FormatWriter out, Exchange exchange) {
        writeOffer(out, exchange.offer());
        SdpFormat.write(out, exchange.answer());
        out.number(exchange.linesBefore()).list(exchange.live(), NegotiationFormat::writeLive);
    }

    private static Exchange readExchange(FormatReader in) {
        return new Exchange(readOffer(in), SdpFormat.read(in), in.integer(), in.list(NegotiationFormat::readLive));
    }

    private static void writeLive(FormatWriter out, Exchange.LiveComponent live) {
        MediaStream stream = live.stream();
        out.number(stream.number())
                .number(stream.generation())
                .code(stream.authorized())
                .flag(stream.conversational());
        writePrevious(out, live.ue());
        writePrevious(out, live.network());
    }

    private static Exchange.LiveComponent readLive(FormatReader in) {
        return new Exchange.LiveComponent(
                new MediaStream(in.integer(), in.integer(), in.code(DIRECTIONS), in.flag()),
                readPrevious(in),
                readPrevious(in),
                ResolvedTransport.NONE);
    }

    private static void writePrevious(FormatWriter out, PreviousAddresses kept) {
        out.optional(kept.media(), FormatWriter::address).optional(kept.rtcp(), FormatWriter::address);
    }

    private static PreviousAddresses readPrevious(FormatReader in) {
        return new PreviousAddresses(in.optional(FormatReader::address), in.optional(FormatReader::address));
    }

    private static void writeScope(FormatWriter out, GateOverrides.Scope scope) {
        SdpFormat.writeNumbers(out.flag(scope.everything()), scope.exceptions());
    }

    private static GateOverrides.Scope readScope(FormatReader in) {
        return new GateOverrides.Scope(in.flag(), SdpFormat.readNumbers(in));
    }
}
