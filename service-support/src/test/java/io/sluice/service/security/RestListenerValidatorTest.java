package io.sluice.service.security;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.service.launch.Launcher;
import io.sluice.service.launch.ListenerSettings;
import io.sluice.service.launch.StartupException;
import io.sluice.testing.RestTlsFixture;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizerBeanPostProcessor;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.context.annotation.Import;

/** Starts the validator with its real settings and a web server's factory, but no server, so nothing listens. */
class RestListenerValidatorTest {
    private static final String EVERYWHERE = "--sluice.bind-address=0.0.0.0";

    @Import({
        SecurityConfiguration.class,
        TomcatServletWebServerFactory.class,
        WebServerFactoryCustomizerBeanPostProcessor.class
    })
    @ImportAutoConfiguration(SslAutoConfiguration.class)
    @EnableConfigurationProperties({ServerProperties.class, ListenerSettings.class})
    static class ValidatorOnlyConfiguration {}

    @ParameterizedTest
    @ValueSource(strings = {EVERYWHERE, "--server.address=192.0.2.1", "--server.address=::", "--server.address="})
    void listeningBeyondLoopbackWithNoCredentialsIsRefusedInOneSentence(String address) {
        assertThatThrownBy(() -> start(address))
                .isInstanceOf(StartupException.class)
                .hasMessageMatching(
                        "REST would listen on \\S+ without credentials: set sluice.api.keys, .* or sluice.allow-unauthenticated=true\\.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--sluice.api.keys=k1",
                "--sluice.api.keys[0]=k1",
                "--sluice.allow-unauthenticated=true",
                "--server.address=127.0.0.1",
                "--server.address=::1"
            })
    void keysTheOptOutOrALoopbackRestPortAreEnough(String setting) {
        assertThatCode(() -> start(EVERYWHERE, setting)).doesNotThrowAnyException();
    }

    @Test
    void tlsThatNeedsAClientCertificateCountsAsCredentials(@TempDir Path directory) throws Exception {
        List<String> mutual = new RestTlsFixture(directory).serverAdmitting("adapter");

        assertThatCode(() -> start(mutual, EVERYWHERE)).doesNotThrowAnyException();
    }

    @Test
    void tlsWithoutClientCertificatesDoesNotCount(@TempDir Path directory) {
        assertThatThrownBy(() -> start(new RestTlsFixture(directory).server(), EVERYWHERE))
                .hasMessageContaining("without credentials");
    }

    @Test
    void anOptionalClientCertificateDoesNotCount(@TempDir Path directory) throws Exception {
        List<String> optional = new RestTlsFixture(directory)
                .serverAdmitting("adapter").stream()
                        .map(setting -> setting.replace("=need", "=want"))
                        .toList();

        assertThatThrownBy(() -> start(optional, EVERYWHERE)).hasMessageContaining("without credentials");
    }

    @Test
    void mutualTlsThatIsSwitchedOffDoesNotCount(@TempDir Path directory) throws Exception {
        List<String> mutual = new RestTlsFixture(directory).serverAdmitting("adapter");

        assertThatThrownBy(() -> start(mutual, EVERYWHERE, "--server.ssl.enabled=false"))
                .hasMessageContaining("without credentials");
    }

    @ParameterizedTest
    @ValueSource(strings = {"=", "= ", "=hush,", "=hush,,k2", "[0]=", "=hush hush", "=hushé", "=${NO_SUCH_VARIABLE}"})
    void aBlankOrUnusableKeyIsRefusedWithoutBeingRepeated(String keys) {
        assertThatThrownBy(() -> start("--sluice.api.keys" + keys))
                .hasMessageStartingWith("sluice.api.keys has a")
                .hasMessageNotContaining("hush");
    }

    private static void start(String... settings) {
        start(List.of(), settings);
    }

    private static void start(List<String> tls, String... settings) {
        String[] arguments = Stream.concat(tls.stream(), Stream.of(settings)).toArray(String[]::new);
        Launcher.start(Launcher.application(ValidatorOnlyConfiguration.class).web(WebApplicationType.NONE), arguments)
                .close();
    }
}
