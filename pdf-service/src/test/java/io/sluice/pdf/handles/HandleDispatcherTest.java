package io.sluice.pdf.handles;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Handle;
import io.sluice.pdf.decision.HandleFixture;
import io.sluice.session.SessionKey;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HandleDispatcherTest extends ConnectionFixture {

    @Test
    void theConnectionIsFullWith1024InputsAndIdleOnceTheyAreDecided() {
        IntStream.range(1, 1024).forEach(this::request);
        assertThat(load.isFull()).isFalse();
        request(1024);
        assertThat(load.isFull()).isTrue();

        assertThat(messages()).hasSize(1024);
        assertThat(load.isIdle()).isTrue();
    }

    @Test
    void aDeleteWaitsForTheStoreWithoutBeingLoadAndARequestBehindItGetsAnError() {
        activate(1);
        failWrites();
        delete(1);
        request(1);
        assertThat(messages()).containsExactly("error 1");
        assertThat(load.isIdle()).isTrue();
        assertThat(tick()).isEmpty();
        assertThat(calls.session("1").bearers()).hasSize(1);

        store.failure = null;
        tick();

        assertThat(calls.session("1").bearers()).isEmpty();
        assertThat(load.isIdle()).isTrue();
    }

    @Test
    void aChangeDuringAnOutageIsSentAfterIt() {
        activate(1);
        failWrites();
        closeGates(1);
        assertThat(messages()).isEmpty();

        store.failure = null;

        assertThat(tick()).containsExactly("gates 1");
    }

    @Test
    void tooMuchOnAStalledHandleClosesTheConnection() {
        activate(1);
        failWrites();
        delete(1);
        messages();
        IntStream.range(1, 256).forEach(more -> report(1, true));
        assertThat(messages()).isEmpty();

        report(1, true);

        assertThat(messages()).containsExactly("Close");
    }

    @Test
    void aChangeThatCanNeverBeDecidedRevokesTheBearer() {
        activate(1);
        store.failure = new IllegalStateException("a fault of the PDF's own");

        closeGates(1);

        assertThat(messages()).containsExactly("revoke 1");
        assertThat(load.isIdle()).isTrue();
    }

    @Test
    void aBearerWhoseSessionIsGoneIsRevokedByTheNextCheck() {
        activate(1);
        activate(2);
        calls.sessions.remove(SessionKey.of("1"));

        dispatcher.recheckAll();

        assertThat(messages()).containsExactly("revoke 1");
    }

    private void closeGates(int handle) {
        calls.negotiate("" + handle, HandleFixture.audio(false));
        dispatcher.recheck(Handle.of(handle), SessionKey.of("" + handle));
    }
}
