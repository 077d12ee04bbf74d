package io.sluice.standalone;

/** The files with the offer and the answer of a voice call. Each asks for 41 kbit/s, and 2600 bit/s of RTCP. */
final class VoiceSdp {

    static final String OFFER = "src/test/resources/voice.offer.sdp";
    static final String ANSWER = "src/test/resources/voice.answer.sdp";

    private VoiceSdp() {}
}
