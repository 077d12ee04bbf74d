package io.sluice.adapter;

import io.sluice.service.launch.Launcher;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.annotation.Import;

/** The adapter as a process of its own. */
@EnableAutoConfiguration
@Import(AdapterConfiguration.class)
public final class AdapterApplication {
    private AdapterApplication() {}

    public static SpringApplicationBuilder application() {
        return Launcher.application(AdapterApplication.class).properties("spring.application.name=sluice-adapter");
    }

    public static void main(String[] arguments) {
        Launcher.startOrExit(application(), arguments);
    }
}
