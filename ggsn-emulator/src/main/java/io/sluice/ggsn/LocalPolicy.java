package io.sluice.ggsn;

import io.sluice.go.Binding;
import io.sluice.go.MalformedTokenException;
import io.sluice.go.Token;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the operator has configured for the APN, and the GGSN decides without a PDF (TS 29.207 4.3.1.5).
 *
 * @param withoutBindings the limit for a context with no binding information; null to reject such contexts
 */
record LocalPolicy(boolean goEnabled, @Nullable QosLimit withoutBindings, ExcessQos excess) {
    /** A COPS object holds under 64 KiB, headers included. */
    private static final int MAX_TOKEN_BYTES = 65_000;

    /** The limit when Go is disabled and no limit is configured: the most that a UMTS bearer can be given. */
    private static final QosLimit UNLIMITED =
            new QosLimit(TrafficClass.CONVERSATIONAL, new BitRates(256_000_000, 256_000_000));

    QosLimit limitWithoutBindings() throws RejectedException {
        if (withoutBindings != null) {
            return withoutBindings;
        }
        if (goEnabled) {
            throw Rejection.MISSING_BINDING_INFORMATION.because("the local policy requires it");
        }
        return UNLIMITED;
    }

    /** The PDF named by the first token that names one. */
    String pdfOf(List<Binding> bindings) throws RejectedException {
        if (!goEnabled) {
            throw Rejection.BINDING_INFORMATION_NOT_ALLOWED.because("the Go interface is disabled");
        }
        for (Binding binding : bindings) {
            if (binding.token().length() > MAX_TOKEN_BYTES) {
                throw Rejection.INVALID_BINDING_INFORMATION.because(
                        "a token is longer than " + MAX_TOKEN_BYTES + " bytes");
            }
        }
        String cause = "";
        for (Binding binding : bindings) {
            try {
                return Token.parse(binding.token()).pdfName();
            } catch (MalformedTokenException e) {
                cause = ": " + e.getMessage();
            }
        }
        throw Rejection.INVALID_BINDING_INFORMATION.because("no token names a PDF" + cause);
    }
}
