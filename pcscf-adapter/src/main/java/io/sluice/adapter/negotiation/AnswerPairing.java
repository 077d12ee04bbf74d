package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpAttributes;
import io.sluice.adapter.sdp.SdpDetails;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.adapter.sdp.SectionDetails;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Puts an answer's {@code m=} lines at the positions of the offer's. RFC 3264 6 asks the answerer to do so, but some
 * equipment sorts its lines, or leaves out those that it does not want.
 */
final class AnswerPairing {
    /** The line number of a section that stands in for one that the answer does not have. */
    private static final int ABSENT = 0;

    private AnswerPairing() {}

    /** The answer itself, unless a live line has another media type than the offer has there. */
    static Sdp inOrderOf(Sdp offer, Sdp answer) {
        if (fitsByPosition(offer, answer)) {
            return answer;
        }
        int[] partners = partners(offer, answer);
        List<MediaSection> sections = new ArrayList<>();
        List<SectionDetails> details = new ArrayList<>();
        for (int i = 0; i < partners.length; i++) {
            boolean paired = partners[i] >= 0;
            sections.add(
                    paired
                            ? answer.sections().get(partners[i])
                            : absent(offer.sections().get(i).media()));
            details.add(paired ? answer.detailsOf(partners[i]) : SectionDetails.NONE);
        }
        List<List<Integer>> groups = answer.reservationGroups().stream()
                .map(group -> renumbered(group, partners))
                .toList();
        SdpDetails written = answer.details();
        return new Sdp(
                answer.origin(),
                answer.bandwidths(),
                List.copyOf(sections),
                groups,
                written == null ? null : new SdpDetails(written.originOwner(), List.copyOf(details)),
                answer.tagged());
    }

    /** Whether {@link #inOrderOf} had to pair by type to make this. Its line numbers then do not rise. */
    static boolean wasPairedByType(Sdp paired) {
        int last = ABSENT;
        for (MediaSection section : paired.sections()) {
            if (section.media().line() <= last) {
                return true;
            }
            last = section.media().line();
        }
        return false;
    }

    private static boolean fitsByPosition(Sdp offer, Sdp answer) {
        for (int i = 0; i < Math.min(offer.sections().size(), answer.sections().size()); i++) {
            if (answer.isLive(i) && typeAt(answer, i) != typeAt(offer, i)) {
                return false;
            }
        }
        return true;
    }

    /** For each line of the offer, the position of its partner in the answer, or -1. Lines of one type pair in order. */
    private static int[] partners(Sdp offer, Sdp answer) {
        int[] partners =
                IntStream.range(0, offer.sections().size()).map(i -> -1).toArray();
        for (MediaType type : MediaType.values()) {
            List<Integer> offered = positions(offer, type);
            List<Integer> answered = positions(answer, type);
            if (answered.size() < offered.size()) {
                // An answer that leaves lines out has left out first those that the offer had removed.
                offered = offered.stream().filter(offer::isLive).toList();
            }
            if (answered.size() > offered.size()) {
                answered = answered.stream().filter(answer::isLive).toList();
            }
            for (int i = 0; i < Math.min(offered.size(), answered.size()); i++) {
                partners[offered.get(i)] = answered.get(i);
            }
        }
        return partners;
    }

    private static List<Integer> positions(Sdp sdp, MediaType type) {
        return IntStream.range(0, sdp.sections().size())
                .filter(i -> typeAt(sdp, i) == type)
                .boxed()
                .toList();
    }

    private static List<Integer> renumbered(List<Integer> group, int[] partners) {
        return IntStream.range(0, partners.length)
                .filter(i -> group.contains(partners[i] + 1))
                .mapToObj(i -> i + 1)
                .toList();
    }

    private static MediaType typeAt(Sdp sdp, int index) {
        return sdp.sections().get(index).media().type();
    }

    private static MediaSection absent(SdpFact.Media offered) {
        return new MediaSection(
                new SdpFact.Media(ABSENT, offered.type(), 0, 1, offered.transport()),
                null,
                null,
                new SdpAttributes(List.of()));
    }
}
