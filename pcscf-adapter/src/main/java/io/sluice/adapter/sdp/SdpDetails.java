package io.sluice.adapter.sdp;

import java.util.List;

/**
 * The facts of an SDP that the first release does not store.
 *
 * @param originOwner a hash of the user name and the address in the {@code o=} line
 * @param sections one for each {@code m=} line
 */
public record SdpDetails(int originOwner, List<SectionDetails> sections) {}
