package io.sluice.system.procedures;

import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestInstance;

/** Runs all the procedures against one pair of services, on whichever Redis a subclass provides. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class EveryProcedure {
    private Lab shared;

    /** Starts Redis and returns the settings that reach it. */
    abstract List<String> startRedis();

    abstract void stopRedis();

    @BeforeAll
    void start() {
        shared = new Lab(startRedis());
    }

    @AfterAll
    void stop() {
        shared.close();
        stopRedis();
    }

    @Nested
    class Connection extends Connecting {
        @Override
        Lab lab() {
            return shared;
        }
    }

    @Nested
    class Request extends Authorizing {
        @Override
        Lab lab() {
            return shared;
        }
    }

    @Nested
    class Modification extends Changing {
        @Override
        Lab lab() {
            return shared;
        }
    }

    @Nested
    class End extends Finishing {
        @Override
        Lab lab() {
            return shared;
        }
    }

    @Nested
    class Emulator extends Emulating {
        @Override
        Lab lab() {
            return shared;
        }
    }
}
