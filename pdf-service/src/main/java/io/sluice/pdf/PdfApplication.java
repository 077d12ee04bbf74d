package io.sluice.pdf;

import io.sluice.store.boot.Launcher;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.annotation.Import;

/** The PDF alone, against the Redis of {@code spring.data.redis.*}. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration(
        // These are the adapter's, and on the class path when the standalone jar runs the PDF.
        excludeName = {
            "org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration",
            "org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration",
            "org.springframework.boot.security.autoconfigure.actuate.web.servlet.ManagementWebSecurityAutoConfiguration"
        })
@Import(PdfConfiguration.class)
public class PdfApplication {
    public static SpringApplicationBuilder application() {
        return Launcher.application(PdfApplication.class, "sluice-pdf.properties");
    }

    public static void main(String[] arguments) {
        Launcher.startOrExit(application(), arguments);
    }
}
