package io.sluice.pdf.handles;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Handle;
import io.sluice.pdf.decision.HandleFixture;
import io.sluice.session.Bearer;
import io.sluice.session.SessionKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StateSynchronizerTest extends ConnectionFixture {

    @BeforeEach
    void start() {
        synchronizer.start();
        assertThat(messages()).containsExactly("SSQ all");
    }

    @Test
    void olderConnectionsEndOnlyOnceEveryRepeatIsStored() {
        request(1);
        synchronizer.complete();
        assertThat(store.olderConnectionsEnded).isFalse();

        assertThat(messages()).containsExactly("authorize 1");
        assertThat(store.olderConnectionsEnded).isTrue();
    }

    @Test
    void onlyTheHandleThatFailedIsAskedForAgainAtGapsThatDoubleUpToEightSeconds() {
        activate(1);
        failRepeat(2);

        List<Integer> seconds = new ArrayList<>();
        for (int quarter = 0; quarter < 4 * 32; quarter++) {
            List<String> asked = tick();
            if (!asked.isEmpty()) {
                assertThat(asked).containsExactly("SSQ 2");
                seconds.add(quarter / 4);
                request(2);
                assertThat(messages()).containsExactly("error 2");
            }
        }

        assertThat(seconds).containsExactly(0, 1, 3, 7, 15, 23, 31);
        assertThat(store.olderConnectionsEnded).isFalse();
    }

    @Test
    void aRepeatThatSucceedsAtLastEndsTheResynchronization() {
        failRepeat(1);
        store.failure = null;

        assertThat(tick()).containsExactly("SSQ 1");
        activate(1);

        assertThat(store.olderConnectionsEnded).isTrue();
    }

    @Test
    void aBearerThatEndedWhileItsGgsnWasAwayDoesNotCountAsARefusal() {
        calls.negotiate("1", HandleFixture.audio(true));
        calls.sessions.put(SessionKey.of("1"), calls.session("1").release(clock.instant()));

        request(1);

        assertThat(messages()).containsExactly("refuse 1", "revoke 1");
        assertThat(meters.get("sluice.decisions").tag("outcome", "refuse").counters())
                .allMatch(counter -> counter.count() == 0);
        assertThat(meters.get("sluice.decisions")
                        .tag("outcome", "ended")
                        .counter()
                        .count())
                .isOne();
    }

    @Test
    void nothingIsAskedForWhileTheStoreIsAway() {
        failRepeat(1);
        store.reachable = false;

        assertThat(tick()).isEmpty();
    }

    @Test
    void aGgsnThatIgnoresTheSsqIsAskedAgain() {
        failRepeat(1);
        assertThat(tick()).containsExactly("SSQ 1");

        clock.advance(Duration.ofSeconds(1));

        assertThat(tick()).containsExactly("SSQ 1");
    }

    @Test
    void aFailedHandleThatIsDeletedIsNoLongerWaitedFor() {
        failRepeat(1);
        store.failure = null;
        delete(1);

        assertThat(tick()).isEmpty();
        assertThat(store.olderConnectionsEnded).isTrue();
    }

    @Test
    void manyFailedHandlesAreAskedForAWindowAtATime() {
        failWrites();
        IntStream.rangeClosed(1, 300).forEach(this::request);
        synchronizer.complete();
        assertThat(messages()).hasSize(300);
        store.failure = null;

        assertThat(tick()).hasSize(256).endsWith("SSQ 256");
        request(1);

        assertThat(messages()).containsExactlyInAnyOrder("authorize 1", "SSQ 257");
    }

    @Test
    void aNotificationDoesNotRemoveABearerWhoseRepeatWasStoredButNotAcknowledged() {
        activate(1);
        Bearer stored = calls.session("1").bearers().get(0);
        delete(1);
        messages();
        calls.sessions.put(SessionKey.of("1"), calls.session("1").with(stored));
        failRepeat(1);
        store.failure = null;

        dispatcher.recheck(Handle.of(1), SessionKey.of("1"));

        assertThat(messages()).isEmpty();
        assertThat(calls.session("1").bearers()).containsExactly(stored);
    }

    @Test
    void aGgsnThatNeverSendsSscIsStillAskedForItsFailedHandles() {
        failWrites();
        request(1);
        assertThat(messages()).containsExactly("error 1");
        assertThat(tick()).isEmpty();

        clock.advance(Duration.ofMinutes(2));

        assertThat(tick()).containsExactly("SSQ 1");
    }

    private void failRepeat(int handle) {
        failWrites();
        request(handle);
        synchronizer.complete();
        assertThat(messages()).containsExactly("error " + handle);
    }
}
