/** Who may use the REST port: API keys, client certificates, and the refusal to listen beyond loopback with neither. */
@NullMarked
package io.sluice.service.security;

import org.jspecify.annotations.NullMarked;
