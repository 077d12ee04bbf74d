package io.sluice.adapter;

import io.sluice.service.launch.Launcher;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;

/** The adapter as a process of its own. */
@EnableAutoConfiguration
@Import(AdapterConfiguration.class)
public final class AdapterApplication {
    private AdapterApplication() {}

    public static void main(String[] arguments) {
        Launcher.startOrExit(Launcher.application(AdapterApplication.class), arguments);
    }
}
