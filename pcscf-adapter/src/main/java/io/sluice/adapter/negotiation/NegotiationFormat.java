package io.sluice.adapter.negotiation;

import io.sluice.session.Bytes;
import io.sluice.store.format.Reader;
import io.sluice.store.format.Writer;

/** The stored form of a {@link Negotiation}. Later releases must read every version that was ever written. */
public final class NegotiationFormat {
    private static final int VERSION = 1;
    private static final int TYPICAL_LENGTH = 256;
    private static final Party[] PARTIES = Party.values();
    private static final Directions[] DIRECTIONS = Directions.values();

    private NegotiationFormat() {}

    public static Bytes write(Negotiation negotiation) {
        Writer out = new Writer(TYPICAL_LENGTH).number(VERSION).code(negotiation.caller());
        Dialogs dialogs = negotiation.dialogs();
        out.optional(dialogs.firstOffer(), NegotiationFormat::writeOffer)
                .list(dialogs.all(), NegotiationFormat::writeDialog);
        out.flag(dialogs.confirmed()).list(dialogs.ended(), Writer::text).number(dialogs.generations());
        out.list(negotiation.groups().numbers(), SdpFormat::writeNumbers)
                .flag(negotiation.groups().explicit());
        writeScope(out, negotiation.overrides().uplink());
        writeScope(out, negotiation.overrides().downlink());
        return out.toBytes();
    }

    public static Negotiation read(Bytes bytes) {
        Reader in = new Reader(bytes);
        in.version(VERSION);
        return new Negotiation(
                in.code(PARTIES),
                new Dialogs(
                        in.optional(NegotiationFormat::readOffer),
                        in.list(NegotiationFormat::readDialog),
                        in.flag(),
                        in.list(Reader::text),
                        in.integer()),
                new Groups(in.list(SdpFormat::readNumbers), in.flag()),
                new Overrides(readScope(in), readScope(in)));
    }

    private static void writeDialog(Writer out, Dialog dialog) {
        out.text(dialog.tag()).optional(dialog.pending(), NegotiationFormat::writeOffer);
        out.optional(dialog.current(), NegotiationFormat::writeExchange);
        out.optional(dialog.committed(), NegotiationFormat::writeExchange);
        out.list(dialog.earlyMedia().values(), Writer::code);
    }

    private static Dialog readDialog(Reader in) {
        return new Dialog(
                in.text(),
                in.optional(NegotiationFormat::readOffer),
                in.optional(NegotiationFormat::readExchange),
                in.optional(NegotiationFormat::readExchange),
                new EarlyMedia(in.list(from -> from.code(EarlyMedia.Value.values()))));
    }

    private static void writeOffer(Writer out, Offer offer) {
        SdpFormat.write(out.code(offer.from()), offer.sdp());
    }

    private static Offer readOffer(Reader in) {
        return new Offer(in.code(PARTIES), SdpFormat.read(in));
    }

    private static void writeExchange(Writer out, Exchange exchange) {
        writeOffer(out, exchange.offer());
        SdpFormat.write(out, exchange.answer());
        out.number(exchange.linesBefore()).list(exchange.live(), NegotiationFormat::writeLive);
    }

    private static Exchange readExchange(Reader in) {
        return new Exchange(readOffer(in), SdpFormat.read(in), in.integer(), in.list(NegotiationFormat::readLive));
    }

    private static void writeLive(Writer out, Exchange.Live live) {
        MediaStream stream = live.stream();
        out.number(stream.number())
                .number(stream.generation())
                .code(stream.authorized())
                .flag(stream.conversational());
        writeKept(out, live.ue());
        writeKept(out, live.network());
    }

    private static Exchange.Live readLive(Reader in) {
        return new Exchange.Live(
                new MediaStream(in.integer(), in.integer(), in.code(DIRECTIONS), in.flag()),
                readKept(in),
                readKept(in));
    }

    private static void writeKept(Writer out, KeptAddresses kept) {
        out.optional(kept.media(), Writer::address).optional(kept.rtcp(), Writer::address);
    }

    private static KeptAddresses readKept(Reader in) {
        return new KeptAddresses(in.optional(Reader::address), in.optional(Reader::address));
    }

    private static void writeScope(Writer out, Overrides.Scope scope) {
        SdpFormat.writeNumbers(out.flag(scope.everything()), scope.exceptions());
    }

    private static Overrides.Scope readScope(Reader in) {
        return new Overrides.Scope(in.flag(), SdpFormat.readNumbers(in));
    }
}
