package io.sluice.pdf;

import io.sluice.pdf.settings.PdfSettings;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.session.TimerDurations;
import io.sluice.store.redis.ChangeSubscriber;
import io.sluice.store.redis.ConnectionRegistry;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import java.time.Clock;

/** The settings, the parts of the store and the meters that all COPS connections share. */
public record PdfServices(
        PdfSettings settings,
        TimerDurations timers,
        Clock clock,
        StoreConnection redis,
        SessionStore sessions,
        ConnectionRegistry connections,
        ChangeSubscriber subscriber,
        PdfMetrics metrics) {}
