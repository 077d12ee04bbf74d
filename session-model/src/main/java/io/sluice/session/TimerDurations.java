package io.sluice.session;

import java.time.Duration;

/** How long a bearer outlasts its session, a component it carries, and its GGSN's connection (TS 29.207 5.2.1.3). */
public record TimerDurations(Duration sessionRelease, Duration mediaRemoval, Duration pepGrace) {}
