package io.sluice.adapter.negotiation;

import static java.util.Objects.requireNonNull;

import io.sluice.store.format.FormatReader;
import io.sluice.store.format.FormatWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stored facts that follow all that the first release writes, in the order of the dialogs and offers that they belong
 * to. A replica of that release does not read them, and drops them when it next writes.
 */
final class NegotiationAdditions {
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
                    new ExchangeHistory(in.list(from -> new ExchangeHistory.Entry(readLabel(from), from.integer())))));
        }
        return new DialogSet(firstOffer, all, dialogs.confirmed(), dialogs.endedTags(), dialogs.lastGeneration());
    }

    private static void writeOffer(FormatWriter out, @Nullable Offer offer) {
        if (offer != null) {
            out.optional(offer.label(), (to, label) -> to.fixed(label.digest()));
        }
    }

    private static @Nullable Offer readOffer(FormatReader in, @Nullable Offer offer) {
        return offer == null
                ? null
                : new Offer(offer.from(), offer.sdp(), in.optional(NegotiationAdditions::readLabel));
    }

    private static void writeExchange(FormatWriter out, @Nullable Exchange exchange) {
        if (exchange != null) {
            writeOffer(out, exchange.offer());
        }
    }

    private static @Nullable Exchange readExchange(FormatReader in, @Nullable Exchange exchange) {
        return exchange == null ? null : exchange.with(requireNonNull(readOffer(in, exchange.offer())));
    }

    private static ExchangeLabel readLabel(FormatReader in) {
        return new ExchangeLabel(in.fixed());
    }
}
