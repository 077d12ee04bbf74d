package io.sluice.standalone;

import io.sluice.testing.Checkout;

/** The files with the offer and the answer of a call between two real VoLTE handsets. */
final class HandsetSdp {
    static final String OFFER = file("offer");
    static final String ANSWER = file("answer");

    private HandsetSdp() {}

    private static String file(String kind) {
        return Checkout.shared("sdp/volte-samsung-to-qualcomm." + kind + ".sdp").toString();
    }
}
