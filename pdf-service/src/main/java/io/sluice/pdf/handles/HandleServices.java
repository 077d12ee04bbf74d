package io.sluice.pdf.handles;

import io.sluice.pdf.settings.PdfSettings;
import io.sluice.pdf.telemetry.PdfMetrics;
import java.time.Clock;
import java.time.Duration;

/** Everything outside this package that the handles of one connection use. */
public record HandleServices(
        PepChannel channel,
        HandleStore store,
        PdfSettings settings,
        Duration pepGrace,
        Clock clock,
        PdfMetrics metrics) {}
