package io.sluice.pdf;

import io.sluice.service.launch.Launcher;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.annotation.Import;

/** The PDF alone, against the Redis of {@code spring.data.redis.*}. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import(PdfConfiguration.class)
public class PdfApplication {
    public static SpringApplicationBuilder application() {
        return Launcher.application(PdfApplication.class, "sluice-pdf.properties");
    }

    public static void main(String[] arguments) {
        Launcher.startOrExit(application(), arguments);
    }
}
