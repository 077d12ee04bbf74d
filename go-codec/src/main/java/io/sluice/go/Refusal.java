package io.sluice.go;

/** Why the PDF refuses an authorization request (go3gppAuthReqFailDecReason). */
public enum Refusal {
    NO_CORRESPONDING_SESSION("noCorrespondingSession"),
    INVALID_BUNDLING("invalidBundling"),
    AUTHORIZATION_FAILURE("authorisationFailure");

    private final String pibName;

    Refusal(String pibName) {
        this.pibName = pibName;
    }

    /** The reason as the Go PIB spells it. */
    public String pibName() {
        return pibName;
    }
}
