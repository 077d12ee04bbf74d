package io.sluice.gateway.rest;

import io.sluice.gateway.bearer.GatewayMetrics;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** {@code /v1/status}: readiness on the port and with the key that an adapter uses. */
@RestController
public class StatusController {

    private final GatewayMetrics state;

    StatusController(GatewayMetrics state) {
        this.state = state;
    }

    @GetMapping("/v1/status")
    ResponseEntity<Void> status() {
        String fault = state.whyNotReady();
        if (fault != null) {
            throw new BadBearerRequestException(HttpStatus.SERVICE_UNAVAILABLE, fault);
        }
        return ResponseEntity.noContent().build();
    }
}
