package io.sluice.service.launch;

import java.util.Objects;

/** The version of Sluice. */
public final class Version {
    /** From the jar's manifest. Classes that run outside a jar have none. */
    public static final String CURRENT =
            Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unpackaged");

    private Version() {}
}
