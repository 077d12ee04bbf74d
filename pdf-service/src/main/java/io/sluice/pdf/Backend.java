package io.sluice.pdf;

import io.sluice.pdf.settings.PdfSettings;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.session.Timers;
import io.sluice.store.redis.Links;
import io.sluice.store.redis.Redis;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.Wakeups;
import java.time.Clock;

/** What all connections share. */
public record Backend(
        PdfSettings settings,
        Timers timers,
        Clock clock,
        Redis redis,
        SessionStore sessions,
        Links links,
        Wakeups wakeups,
        PdfMetrics metrics) {}
