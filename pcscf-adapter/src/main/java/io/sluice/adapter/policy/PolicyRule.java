package io.sluice.adapter.policy;

/** The rules that can settle a rate, a class, a filter or a gate. */
public enum PolicyRule {
    RATE_RECEIVER_AS("the receiver's b=AS, in kbit/s"),
    RATE_RECEIVER_TIAS("the receiver's b=TIAS plus packet headers"),
    RATE_SENDER_AS("the sender's b=AS, in kbit/s, as the receiver states no bandwidth"),
    RATE_SENDER_TIAS("the sender's b=TIAS plus packet headers, as the receiver states no bandwidth"),
    RATE_SESSION_AS("the session-level b=AS, in kbit/s, as neither side states a bandwidth for the component"),
    RATE_SESSION_AS_SHARE("a share of the session-level b=AS, as several components have no bandwidth of their own"),
    RATE_DEFAULT("the operator's default for the media type, as neither side states a bandwidth"),
    RATE_CODEC("what the most demanding codec needs with its packet headers, as neither side states a bandwidth"),
    RATE_NO_ROOM("less than the SDP asks for, as the network or the UE had no room for more"),
    RATE_RTCP_STATED("b=RS plus b=RR"),
    RATE_RTCP_ONE_STATED("the larger of the one RTCP bandwidth stated and 5% of the media rate"),
    RATE_RTCP_SHARE("5% of the media rate"),
    RATE_MULTIPLEXED("the media rate plus the RTCP rate, as both share one port"),

    CLASS_CONVERSATIONAL("the dialog's audio and video are authorized in both directions"),
    CLASS_KEPT("the component has been conversational, and does not drop to streaming"),
    CLASS_STREAMING("all of the dialog's audio and video is authorized one way only, the same way"),
    CLASS_MEDIA_TYPE("the class table's entry for the media type"),

    FILTER_MEDIA("the receiver's address and port"),
    FILTER_RTCP_NEXT_PORT("the receiver's address, and the port above its media port"),
    FILTER_RTCP_STATED("the receiver's a=rtcp"),
    FILTER_TCP_ACTIVE("any port of the receiver, which opens the TCP connection from a port of its own choosing"),
    FILTER_TCP_KEPT("any port of the receiver, which opened the TCP connection that is still in use"),
    FILTER_BUNDLE("the receiver's address and port for the first component of the BUNDLE group"),
    FILTER_ALTC("the receiver's a=altc in the address family of the sender"),
    FILTER_ICE_PLACEHOLDER("the receiver's previous address and port, as it now gives ICE's placeholder"),
    FILTER_KEPT_ADDRESS("the receiver's previous address, as it now gives a zero address"),
    NO_ADDRESS("the receiver has given only a zero address"),
    NO_RTCP_ELSEWHERE("a UE in a network receives only at its own address, and its a=rtcp names another"),
    NO_PORT("there is no port above the receiver's media port"),
    NOT_AUTHORIZED("media has not flowed this way since the component was added"),

    GATE_RELEASED("the session is released"),
    GATE_OVERRIDE("an operator has closed it"),
    GATE_ZERO_ADDRESS("the receiver gives a zero address"),
    GATE_EARLY_MEDIA_OFF("the call is not confirmed, and sluice.gates.early-media is closed"),
    GATE_EARLY_MEDIA_NOT_GIVEN("the call is not confirmed, and the dialog has no P-Early-Media"),
    GATE_EARLY_MEDIA_DENIED("the call is not confirmed, and the dialog's P-Early-Media does not allow it"),
    GATE_EARLY_MEDIA_OTHER_FORK("another fork has the same filter, and its P-Early-Media does not allow it"),
    GATE_EARLY_MEDIA_ALLOWED("early media is allowed, and nothing in the SDP closes it"),
    GATE_RTCP("RTCP stays open, on hold too"),
    GATE_TWO_WAY("TCP, multiplexed RTCP, ICE and DTLS need both directions, on hold too"),
    GATE_CURRENT("the sender sends and the receiver receives"),
    GATE_NOT_CURRENT("the sender does not send, or the receiver does not receive");

    private final String sentence;

    PolicyRule(String sentence) {
        this.sentence = sentence;
    }

    public String sentence() {
        return sentence;
    }
}
