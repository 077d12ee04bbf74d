package io.sluice.adapter.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.testing.SelfSignedCertificate;
import io.sluice.testing.TestClock;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;

/** A webhook whose certificate is from an authority of the operator's own. */
class WebhookTlsTest {
    private static final Duration AMPLE = Duration.ofSeconds(30);
    private static final SelfSignedCertificate IDENTITY = SelfSignedCertificate.of("pcscf.localhost");
    private static final PemSslStore KEYS = PemSslStore.of(List.of(IDENTITY.certificate()), IDENTITY.key());
    private static final SslBundle TRUST =
            SslBundle.of(new PemSslStoreBundle(null, PemSslStore.of(List.of(IDENTITY.certificate()), null)));

    @AutoClose
    private final FakeWebhook webhook = FakeWebhook.overTls(SslBundle.of(new PemSslStoreBundle(KEYS, null)));

    WebhookTlsTest() throws IOException {}

    @Test
    void isTrustedThroughTheBundle() {
        assertThat(post(webhook.url(), "private").succeeded()).isTrue();
    }

    @Test
    void isNotTrustedWithoutIt() {
        assertRefusedInTheHandshake(post(webhook.url(), null));
    }

    @Test
    void mustStillHaveTheNameInTheUrl() {
        assertRefusedInTheHandshake(post(webhook.url().replace("127.0.0.1", "localhost"), "private"));
    }

    @Test
    void aBundleForAPlainUrlIsAMistake() {
        assertThatThrownBy(() -> new WebhookSettings("http://127.0.0.1/", null, AMPLE, "private"))
                .hasMessageContaining("needs an https");
    }

    private void assertRefusedInTheHandshake(DeliveryAttempt attempt) {
        assertThat(attempt)
                .isEqualTo(new DeliveryAttempt(DeliveryAttempt.Outcome.UNREACHABLE, "SSLHandshakeException"));
        assertThat(webhook.posts).isEmpty();
    }

    private static DeliveryAttempt post(String url, String bundle) {
        return new WebhookClient(
                        new WebhookSettings(url, null, AMPLE, bundle),
                        new DefaultSslBundleRegistry("private", TRUST),
                        new TestClock())
                .post(new byte[0])
                .join();
    }
}
