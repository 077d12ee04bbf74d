package io.sluice.adapter.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.sluice.adapter.admin.SessionFixture;
import io.sluice.adapter.rest.TestAdapter;
import io.sluice.session.BearerDemand;
import io.sluice.session.ConnectedGgsn;
import io.sluice.session.ConnectionId;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import io.sluice.testing.RedisProcess;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.assertj.core.api.ListAssert;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The page in a real browser, which logs in with the key as its password. Screenshots go to target/. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ConsoleIT {
    private static final String MARKUP = "<img src=x onerror=\"document.body.remove()\"><u>&amp;";

    private static final String UE_SDP = "v=0\nc=IN IP6 2001:db8:aaaa:bbbb::10\nm=audio 40000 RTP/AVP 0\n";
    private static final String FAR_SDP = "v=0\nc=IN IP6 2001:db8:cccc:dddd::20\nm=audio 60000 RTP/AVP 0\n";

    private static HeadlessBrowser browser;
    private static RedisProcess redis;
    private static TestAdapter adapter;
    private static SessionFixture sessions;

    @BeforeAll
    static void start(@TempDir Path profile) throws IOException {
        browser = new HeadlessBrowser(profile);
        redis = RedisProcess.start();
        adapter = new TestAdapter(
                List.of("--spring.data.redis.host=127.0.0.1", "--spring.data.redis.port=" + redis.port()),
                "--sluice.api.keys=" + SessionFixture.KEY,
                "--sluice.networks.office.addresses=10.45.0.0/24",
                "--sluice.networks.office.uplink=110000");
        sessions = new SessionFixture(adapter);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : new AutoCloseable[] {browser, adapter, redis}) {
            if (part != null) {
                part.close();
            }
        }
    }

    @Test
    @Order(2)
    void aNetworkShowsWhatIsBookedAgainstItsLimitsAndItsRefusals() throws IOException {
        for (String id : List.of("admitted", "refused")) {
            adapter.send(adapter.request("/v1/sessions/" + id + "/invite?side=originating&ue=10.45.0.2")
                    .header("Authorization", "Bearer " + SessionFixture.KEY)
                    .POST(HttpRequest.BodyPublishers.noBody()));
        }
        open("");

        awaitTexts(
                "#networks .minor",
                texts -> texts.containsExactly(
                        "calls 1", "↑ 100.8 kbit/s of 110 kbit/s", "↓ 100.8 kbit/s", "refused, network-full: 1"));
        browser.click("#records a");
        awaitTexts(
                "#media .alert",
                texts -> texts.singleElement()
                        .asString()
                        .startsWith("The call was refused: the network office may have 110000"));
        browser.screenshot(Path.of("target", "console-record.png"));
    }

    @Test
    @Order(1)
    void aCallAppearsAndIsFollowedLiveWithNoReload() throws IOException {
        open("");
        awaitTexts("nav .none", texts -> texts.containsExactly("No GGSN is connected.", "No sessions."));
        awaitTexts(
                "#absent code",
                texts -> texts.singleElement().asString().startsWith("./sluice demo --adapter http://127.0.0.1"));

        ConnectionId connection = sessions.connectGgsn(
                new ConnectedGgsn("ggsn1", "192.0.2.77", sessions.now(), "Model 7", 4, 16, 0), Duration.ofHours(1));
        String token = sessions.offerAndAnswer("live", "f81d4fae@192.0.2.10", "icid-1");
        awaitTexts(
                "#ggsns .entry",
                texts -> texts.singleElement().asString().contains("ggsn1", "bindings 4 · flows 16 · ICIDs ∞"));
        awaitTexts("#flows .badge", texts -> texts.containsExactly("closed", "closed", "closed", "closed"));

        sessions.activateBearer("live", connection);
        awaitTexts("#bearers tbody tr", texts -> texts.containsExactly("ggsn1 00000002 <1,1> <1,2> 0000a1b2 active"));
        sessions.post("live/confirm", "");
        awaitTexts("#flows .badge", texts -> texts.hasSize(4).containsOnly("open, not in force"));
        awaitTexts("#bearers .badge", texts -> texts.containsExactly("active", "not in force"));
        awaitTexts(
                "#explanation .alert",
                texts -> texts.singleElement().asString().contains("its GGSN has not been told yet"));
        sessions.write(
                "live",
                session -> session.withBearers(bearer -> bearer.withNotification(null))
                        .with(new LadderStep(sessions.now(), LadderStep.Kind.GATE_DECISION, "open 4")));

        awaitTexts(
                "#ladder .arrow",
                texts -> texts.containsExactly(
                        "offer SDP from UE",
                        "answer SDP from network",
                        "REQ authorization",
                        "DEC authorize class A ↑43.05 ↓31.5 kbit/s",
                        "RPT report success",
                        "bearer-authorized",
                        "confirm",
                        "via Redis",
                        "DEC gates open 4"));
        awaitTexts(
                "#flows tbody tr",
                texts -> texts.hasSize(4)
                        .startsWith(
                                "<1,1> A audio ↑ 41 kbit/s udp any → 198.51.100.20:6000 open",
                                "↓ 30 kbit/s udp any → 192.0.2.10:4000 open"));
        awaitTexts("#explanation .cite", texts -> texts.contains("b=AS:41 answer line 4 (network)"));
        awaitTexts("#events .badge", texts -> texts.containsExactly("bearer-authorized"));
        awaitTexts("#status", texts -> texts.containsExactly("live"));
        assertThat(adapter.send(adapter.request("/console/session?id=live")
                                .header("Authorization", "Bearer " + SessionFixture.KEY))
                        .response()
                        .body())
                .contains("f81d4fae")
                .doesNotContainIgnoringCase(token);
        assertThat(browser.errors()).isEmpty();
        browser.screenshot(Path.of("target", "console.png"));
    }

    @Test
    void markupInACallIdOrFromAGgsnStaysText() throws IOException {
        sessions.offerAndAnswer("markup", MARKUP, MARKUP);
        sessions.connectGgsn(
                new ConnectedGgsn(MARKUP, "192.0.2.78", sessions.now(), MARKUP, 0, 0, 0), Duration.ofHours(1));
        sessions.refuseBearer("markup", MARKUP, MARKUP);

        open("#session=markup");

        awaitTexts("#identity dd", texts -> texts.startsWith(MARKUP, MARKUP));
        for (String part : List.of("#sessions", "#ggsns", "#events", "#explanation")) {
            awaitTexts(part, texts -> texts.singleElement().asString().contains(MARKUP));
        }
        assertThat(browser.texts("nav img, nav u, main img, main u")).isEmpty();
        assertThat(browser.errors()).isEmpty();
        browser.screenshot(Path.of("target", "console-markup.png"));
    }

    @Test
    void aGatewaysReasonForARefusalIsShownAsText() throws IOException {
        sessions.offerAndAnswer("denied", "denied@example.net", "icid-denied");
        sessions.write(
                "denied",
                session -> BearerDemand.refused(
                        session.with(session.tagged().with(Session.GATEWAY_UE, "192.0.2.10")),
                        session.media().components(),
                        MARKUP,
                        sessions.now()));

        open("#session=denied");

        awaitTexts(
                "#media .alert",
                texts -> texts.containsExactly("Component 1 has no bearer: the gateway refused it: " + MARKUP + "."));
        awaitTexts("#events .badge", texts -> texts.containsExactly("gateway-refused", "session-ended"));
        assertThat(browser.errors()).isEmpty();
        browser.screenshot(Path.of("target", "console-denied.png"));
    }

    @Test
    void searchFindsASessionByAnyOfItsNamesAndAClickOpensIt() {
        String id = "a+b=c@host:1";
        String token = sessions.offerAndAnswer(id, "wanted@example.net", "icid-wanted");
        sessions.offerAndAnswer("other", "other@example.net", "icid-other");
        open("#session=other");

        for (String name : List.of(id, "wanted@example.net", "icid-wanted", token)) {
            browser.type("#search", "nobody");
            awaitTexts("#hint", texts -> texts.containsExactly("Nothing has exactly that name."));
            browser.type("#search", name);
            awaitTexts("#sessions b", texts -> texts.containsExactly(id));
        }
        browser.click("#sessions a");

        awaitTexts("#identity h2", texts -> texts.containsExactly(id));
    }

    @Test
    void theListShowsPartiesAsTextAndMarksTroubleAndEnterOpensWhatWasFound() {
        sessions.post(
                "parties/offer?from=ue&caller=sip:4711@example.net&callee=" + SessionFixture.urlEncode(MARKUP), UE_SDP);
        sessions.post("parties/answer?from=network", FAR_SDP);
        sessions.post("parties/confirm", "");
        open("#session=nobody");

        browser.type("#search", "4711\uE007");

        awaitTexts("#identity dd", texts -> texts.startsWith("sip:4711@example.net", MARKUP));
        awaitTexts(
                "#sessions b, #sessions .badge",
                texts -> texts.containsExactly("4711 → " + MARKUP, "trouble", "confirmed"));
        awaitTexts("#media .alert", texts -> texts.containsExactly("No GGSN has set up a bearer for the call."));
        assertThat(browser.texts("nav img, nav u, main img, main u")).isEmpty();
    }

    @Test
    void aRefreshOfTheListKeepsTheFocus() {
        sessions.offerAndAnswer("focused", "focused@example.net", "icid-focused");
        open("#session=focused");
        awaitTexts("#sessions b", texts -> texts.contains("focused"));
        browser.run("window.focused = document.querySelector('[aria-current=true]'); window.focused.focus()");

        sessions.offerAndAnswer("newer", "newer@example.net", "icid-newer");
        sessions.post("focused/release", "");

        awaitTexts("#sessions b", texts -> texts.contains("newer"));
        awaitTexts("[aria-current=true] .badge", texts -> texts.containsExactly("released"));
        assertThat(browser.run("return document.activeElement === window.focused")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void eachForkAndBearerIsNamedAReusedIdShowsOneCallAndAllFitsAPhone() throws IOException {
        sessions.offerAndAnswer("fork", "earlier@example.net", "icid-earlier");
        sessions.post("fork/release", "");
        Instant released = sessions.now();
        await().until(() -> sessions.now().isAfter(released));
        sessions.post("fork/offer?from=ue", UE_SDP);
        List.of("a", "b").forEach(tag -> sessions.post("fork/answer?from=network&dialog=" + tag, FAR_SDP));
        sessions.post("fork/confirm?dialog=b", "");
        sessions.activateBearer("fork");
        sessions.write(
                "fork",
                session -> session.with(new LadderStep(sessions.now(), LadderStep.Kind.GATE_DECISION, "open 4")
                                .about("00000002"))
                        .with(new LadderStep(sessions.now(), LadderStep.Kind.REQUEST, "").about("00000003")));
        browser.emulateWidth(390);
        try {
            open("#session=fork");

            awaitTexts(
                    "#ladder .arrow",
                    texts -> texts.startsWith(
                                    "offer SDP from UE",
                                    "answer SDP from network, dialog a",
                                    "answer SDP from network, dialog b",
                                    "confirm dialog b")
                            .contains("DEC gates open 4, bearer 00000002", "REQ authorization bearer 00000003"));
            awaitTexts(
                    "#explanation > p",
                    texts -> texts.startsWith("The call forked into 2 dialogs. Only b is left, and decides alone."));
            assertThat(browser.run("""
                    return [...document.querySelectorAll('main .badge, .nodes b, .arrow, .cite code')]
                        .filter(part => part.getBoundingClientRect().right > 390 || (part.matches('code') && part.getClientRects().length > 1))
                        .map(part => part.innerText)""")).as("off screen, or broken").isEmpty();
            browser.screenshot(Path.of("target", "console-phone.png"));
        } finally {
            browser.emulateWidth(0);
        }
    }

    @Test
    void withTheServerAwayAnotherCallIsNotShownUnderTheNewName() {
        sessions.offerAndAnswer("shown", "shown@example.net", "icid-shown");
        open("#session=shown");
        awaitTexts("#identity h2", texts -> texts.containsExactly("shown"));
        browser.setOffline(true);
        try {
            browser.run("location.hash = 'session=next'");

            awaitTexts(
                    "#status, #absent, #identity",
                    texts -> texts.containsExactly("not updating: Sluice does not answer", "Waiting for Sluice."));
        } finally {
            browser.setOffline(false);
        }
    }

    @Test
    void thePageMayLoadNothingFromElsewhereAndNothingInline() {
        TestAdapter.Reply page =
                adapter.send(adapter.request("/console").header("Authorization", "Bearer " + SessionFixture.KEY));

        assertThat(page.header("Content-Type")).startsWith("text/html");
        assertThat(page.header("Content-Security-Policy"))
                .startsWith("default-src 'none';")
                .contains("frame-ancestors 'none'")
                .doesNotContain("unsafe", "*", ":");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void thePageSaysWhenASessionIsGoneAndWhenRedisIsAway() {
        open("/#session=nobody");
        awaitTexts("#absent", texts -> texts.singleElement().asString().startsWith("There is no session nobody."));

        redis.kill();

        awaitTexts(
                "#status",
                texts -> texts.singleElement()
                        .asString()
                        .startsWith("not updating:")
                        .contains("Redis"));
        assertThat(adapter.send(adapter.request("/v1/sessions").header("Authorization", "Bearer " + SessionFixture.KEY))
                        .status())
                .isEqualTo(503);
    }

    private static void open(String rest) {
        browser.open("about:blank");
        browser.errors(); // Those of the last test.
        browser.open(adapter.request("/console")
                        .build()
                        .uri()
                        .toString()
                        .replace("//", "//operator:" + SessionFixture.KEY + "@")
                + rest);
    }

    private static void awaitTexts(String selector, Consumer<ListAssert<String>> expectation) {
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> expectation.accept(assertThat(browser.texts(selector))));
    }
}
