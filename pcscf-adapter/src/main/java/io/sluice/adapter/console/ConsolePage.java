package io.sluice.adapter.console;

import io.swagger.v3.oas.annotations.Hidden;
import java.net.URI;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaTypeFactory;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Serves the page and its files as they are in the jar. */
@Hidden
@RestController
final class ConsolePage {
    /** Nothing from elsewhere, nothing inline, no framing; and the browser refuses to parse any string as markup. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'; trusted-types 'none'";

    @GetMapping("/")
    ResponseEntity<Void> root() {
        return redirect("console");
    }

    @GetMapping("/console")
    ResponseEntity<Resource> page() {
        return file("index.html");
    }

    /** The page's links are relative, so that a proxy may put it under a prefix; they need it at one address. */
    @GetMapping("/console/")
    ResponseEntity<Void> withSlash() {
        return redirect("../console");
    }

    @GetMapping("/console/{name:[a-z]+\\.(?:js|css|svg)}")
    ResponseEntity<Resource> file(@PathVariable String name) {
        Resource file = new ClassPathResource(name, ConsolePage.class);
        if (!file.exists()) {
            return ResponseEntity.notFound().build();
        }
        return ResponseEntity.ok()
                .contentType(MediaTypeFactory.getMediaType(file).orElseThrow())
                .cacheControl(CacheControl.noCache())
                .header("Content-Security-Policy", POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "no-referrer")
                .body(file);
    }

    private static ResponseEntity<Void> redirect(String relative) {
        return ResponseEntity.status(HttpStatus.FOUND)
                .location(URI.create(relative))
                .build();
    }
}
